package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.rivalsim.Result;
import org.rivalsim.cli.internal.output.CsvFile;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.stats.Facilities;
import org.rivalsim.internal.stats.Headlines;
import org.rivalsim.stats.Statistics;

/** One figure of each statistic for each declared object, as a mean over the replications. */
final class ObjectFigures {
  private static final int MOST_OBJECTS = 20_000;

  /** Objects times replications. Further replications are left out. */
  private static final int MOST_READ = 200_000;

  private static final int MOST_COLUMNS = 12;

  /** The sum over replications, and how many of them had a value. */
  private record Sum(double value, int runs) {
    Sum plus(Sum other) {
      return new Sum(value + other.value, runs + other.runs);
    }
  }

  private final Map<String, Headlines.Kind> kinds = new TreeMap<>();

  /** By statistic, and then by object in the order of declaration. */
  private final Map<String, Map<String, Double>> figures = new TreeMap<>();

  private final List<String> objects;
  private final String note;

  ObjectFigures(List<Result> all) {
    int count = all.get(0).statistics().objects().size();
    List<Result> runs =
        all.subList(0, count > MOST_OBJECTS ? 0 : Math.min(all.size(), MOST_READ / (count + 1)));
    objects = runs.stream().flatMap(run -> run.statistics().objects().stream()).distinct().toList();
    note = all.size() == 1 ? "" : "means of " + Text.count(runs.size(), "replication");
    var sums = new TreeMap<String, Map<String, Sum>>();
    runs.forEach(run -> add(run.statistics(), sums));
    sums.forEach(
        (name, byObject) -> {
          // A run in which a tally is empty has no mean, but a counter or level is 0 there.
          boolean tally = kinds.get(name) == Headlines.Kind.TALLY;
          var means = new LinkedHashMap<String, Double>();
          byObject.forEach(
              (object, sum) -> means.put(object, sum.value / (tally ? sum.runs : runs.size())));
          figures.put(name, means);
        });
  }

  private void add(Statistics statistics, Map<String, Map<String, Sum>> sums) {
    for (String object : statistics.objects()) {
      Headlines.of(statistics.of(object))
          .forEach(
              (name, headline) -> {
                if (!name.contains("/") && !Double.isNaN(headline.value())) {
                  kinds.put(name, headline.kind());
                  sums.computeIfAbsent(name, unused -> new LinkedHashMap<>())
                      .merge(object, new Sum(headline.value(), 1), Sum::plus);
                }
              });
    }
  }

  Set<String> names() {
    return figures.keySet();
  }

  /** The figure of each object that recorded the statistic. */
  Map<String, Double> of(String name) {
    return figures.getOrDefault(name, Map.of());
  }

  boolean areSeveral() {
    return objects.size() > 1 && !figures.isEmpty();
  }

  boolean hasSites() {
    return names().stream().anyMatch(name -> !Facilities.isOwn(name, names()));
  }

  String note() {
    return note;
  }

  /** How the model's own statistics spread over the objects that share them, and each object's. */
  List<Table> tables() {
    List<String> shared =
        names().stream().filter(n -> Facilities.isOwn(n, names()) && of(n).size() > 1).toList();
    if (shared.isEmpty()) {
      return List.of();
    }
    var spread = new ArrayList<List<String>>();
    spread.add(List.of("", "highest at", "highest", "median", "lowest", "objects"));
    for (String name : shared) {
      List<Map.Entry<String, Double>> sorted =
          of(name).entrySet().stream()
              .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
              .toList();
      spread.add(
          List.of(
              label(name),
              sorted.get(0).getKey(),
              Rounding.brief(sorted.get(0).getValue()),
              Rounding.brief(sorted.get(sorted.size() / 2).getValue()),
              Rounding.brief(sorted.get(sorted.size() - 1).getValue()),
              Text.of(sorted.size())));
    }
    List<String> columns = shared.subList(0, Math.min(shared.size(), MOST_COLUMNS));
    var each = new ArrayList<List<String>>();
    each.add(Table.joined(List.of(""), columns.stream().map(this::label).toList()));
    for (String object : objects) {
      if (columns.stream().anyMatch(name -> of(name).containsKey(object))) {
        List<String> cells =
            columns.stream()
                .map(name -> Rounding.brief(of(name).getOrDefault(object, Double.NaN)))
                .toList();
        each.add(Table.joined(List.of(object), cells));
      }
    }
    return List.of(
        new Table("Among the objects that recorded each statistic", spread, 2, 0),
        new Table("Each object", each));
  }

  void write(CsvFile csv) {
    csv.row("object", "name", "figure", "value");
    figures.forEach(
        (name, byObject) ->
            byObject.forEach((object, value) -> csv.row(object, name, figure(name), value)));
  }

  private String label(String name) {
    return name + ": " + figure(name);
  }

  private String figure(String name) {
    return kinds.getOrDefault(name, Headlines.Kind.TALLY).figure();
  }
}
