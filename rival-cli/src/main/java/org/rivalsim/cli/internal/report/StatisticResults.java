package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.stats.Facilities;

/**
 * The results that are whole statistics, as they are unless a model composes its own. They are
 * known by their keys, since only results come from replications and experiments.
 */
final class StatisticResults {
  private static final int LONGEST_BAR = 40;

  /** The kinds, in the order in which they are shown. */
  enum Kind {
    TALLY("Observed values", "mean", "count", "count mean standardDeviation min p50 p95 p99 max"),
    LEVEL("Levels, weighted by time", "mean", "last", "mean min max last"),
    COUNTER("Counters", "total", "rate", "total rate"),
    HISTOGRAM("", "", "counts", "from to below counts above");

    private final String title;

    /** The figure that stands for the statistic. */
    final String headline;

    private final String alwaysThere;
    private final String keys;

    Kind(String title, String headline, String alwaysThere, String keys) {
      this.title = title;
      this.headline = headline;
      this.alwaysThere = alwaysThere;
      this.keys = keys;
    }

    private List<String> figures() {
      return List.of(keys.split(" "));
    }

    private boolean describes(@Nullable Object value) {
      List<String> figures = figures();
      return value instanceof Map<?, ?> map
          && map.containsKey(alwaysThere)
          && (this != HISTOGRAM || map.keySet().equals(Set.copyOf(figures)))
          && map.keySet().stream()
              .allMatch(key -> figures.contains(key) || key.equals("low") || key.equals("high"));
    }
  }

  /** A column of a table, and what follows the row's name in the path of its figure. */
  private record Column(String heading, String ending) {}

  private static final List<String> FACILITY_TITLES =
      List.of("Resources", "Stores and containers", "Other waits");

  private static final List<Column> OF_FACILITIES =
      List.of(
          new Column("units", ".capacity.mean"),
          new Column("mean level", ".level.mean"),
          new Column("utilization", ".utilization.mean"),
          new Column("served", ".wait.count"),
          new Column("mean wait", ".wait.mean"),
          new Column("p95 wait", ".wait.p95"),
          new Column("mean line", ".line.mean"),
          new Column("gave up", ".gaveUp.total"),
          new Column("preempted", ".preempted.total"),
          new Column("mean wait to put", ".room.wait.mean"),
          new Column("mean line to put", ".room.line.mean"),
          new Column("gave up putting", ".room.gaveUp.total"));

  private final Map<String, Object> results;
  private final Map<String, Estimate> estimates;
  private final Map<String, Kind> kinds = new LinkedHashMap<>();

  StatisticResults(Map<String, Object> results, Map<String, Estimate> estimates) {
    this.results = results;
    this.estimates = estimates;
    results.forEach(
        (name, value) ->
            Stream.of(Kind.values())
                .filter(kind -> kind.describes(value))
                .findFirst()
                .ifPresent(kind -> kinds.put(name, kind)));
  }

  boolean isEmpty() {
    return kinds.isEmpty();
  }

  /** The results that are no statistics. */
  Map<String, Object> others() {
    var others = new LinkedHashMap<>(results);
    others.keySet().removeAll(kinds.keySet());
    return others;
  }

  /** The statistics of one kind that no facility recorded. */
  List<String> own(Kind kind) {
    return kinds.keySet().stream()
        .filter(name -> kinds.get(name) == kind && facilityOf(name).isEmpty())
        .toList();
  }

  List<String> facilities() {
    return kinds.keySet().stream().flatMap(name -> facilityOf(name).stream()).distinct().toList();
  }

  private Optional<String> facilityOf(String statistic) {
    return Facilities.ownerOf(statistic, kinds.keySet());
  }

  Optional<Kind> kindOf(String name) {
    return Optional.ofNullable(kinds.get(name));
  }

  /** Whether the path is that of a figure which a facility recorded. */
  boolean isAutomatic(String path) {
    return facilityOf(statisticOf(path)).isPresent();
  }

  /** Whether the path is that of a statistic's figure other than its mean or total. */
  boolean isDetail(String path) {
    String name = statisticOf(path);
    return kindOf(name).filter(kind -> !path.equals(name + "." + kind.headline)).isPresent();
  }

  private static String statisticOf(String path) {
    String figure = path.replaceFirst("\\.counts\\.\\d+$", ".counts");
    return figure.substring(0, Math.max(0, figure.lastIndexOf('.')));
  }

  Estimate estimate(String path) {
    return estimates.getOrDefault(path, Estimate.MISSING);
  }

  List<Table> ownTables() {
    var tables = new ArrayList<Table>();
    for (Kind kind : List.of(Kind.TALLY, Kind.LEVEL, Kind.COUNTER)) {
      List<Column> columns =
          kind.figures().stream()
              .map(
                  key ->
                      new Column(
                          key.equals("rate") ? "per unit of time" : Labels.of(key), "." + key))
              .toList();
      table(kind.title, own(kind), columns, one -> one.value() != null).ifPresent(tables::add);
    }
    return tables;
  }

  /** A row for each facility, without the columns in which nothing happened. */
  List<Table> facilityTables() {
    boolean summed =
        facilities().stream().anyMatch(name -> estimate(name + ".utilization.count").number() > 1);
    String scope = summed ? ", all sites together" : "";
    var tables = new ArrayList<Table>();
    for (String title : FACILITY_TITLES) {
      List<String> names = facilities().stream().filter(n -> titleOf(n).equals(title)).toList();
      table(title + scope, names, OF_FACILITIES, one -> Math.abs(one.number()) > 0)
          .ifPresent(tables::add);
    }
    return tables;
  }

  private String titleOf(String facility) {
    return FACILITY_TITLES.get(
        kinds.containsKey(facility + ".busy") ? 0 : kinds.containsKey(facility + ".level") ? 1 : 2);
  }

  private Optional<Table> table(
      String title, List<String> names, List<Column> all, Predicate<Estimate> tells) {
    List<Column> columns =
        all.stream()
            .filter(column -> names.stream().anyMatch(n -> tells.test(estimate(n + column.ending))))
            .toList();
    var rows = new ArrayList<List<String>>();
    rows.add(Table.joined(List.of(""), columns.stream().map(Column::heading).toList()));
    for (String name : names) {
      rows.add(Table.joined(List.of(name), columns.stream().map(c -> cell(name, c)).toList()));
    }
    return columns.isEmpty() ? Optional.empty() : Optional.of(new Table(title, rows));
  }

  private String cell(String name, Column column) {
    Estimate figure = estimate(name + column.ending);
    if (column.heading.equals("utilization")) {
      return Rounding.percent(figure);
    }
    // A counter that never counted is not among the results.
    return figure.value() == null && column.ending.endsWith(".total")
        ? "0"
        : Rounding.brief(figure);
  }

  /** Each histogram with bars of text, for the terminal. */
  List<Table> histograms() {
    return own(Kind.HISTOGRAM).stream().map(this::histogram).toList();
  }

  private Table histogram(String name) {
    double from = estimate(name + ".from").number();
    double to = estimate(name + ".to").number();
    var counts = new ArrayList<Double>();
    while (estimates.containsKey(name + ".counts." + counts.size())) {
      counts.add(estimate(name + ".counts." + counts.size()).number());
    }
    var bins = new LinkedHashMap<String, Double>();
    bins.put("below " + Text.of(from), estimate(name + ".below").number());
    bins.values().removeIf(count -> count == 0);
    double width = (to - from) / counts.size();
    int each = (counts.size() + LONGEST_BAR - 1) / LONGEST_BAR;
    for (int first = 0; first < counts.size(); first += each) {
      int end = Math.min(counts.size(), first + each);
      bins.merge(
          Text.of(from + first * width) + " to " + Text.of(from + end * width),
          counts.subList(first, end).stream().mapToDouble(count -> count).sum(),
          Double::sum);
    }
    if (estimate(name + ".above").number() > 0) {
      bins.put(Text.of(to) + " and above", estimate(name + ".above").number());
    }
    double most = bins.values().stream().mapToDouble(count -> count).max().orElse(0);
    var rows = new ArrayList<>(List.of(List.of("", "", "count")));
    bins.forEach(
        (bin, count) ->
            rows.add(
                List.of(
                    bin,
                    "#".repeat((int) Math.round(LONGEST_BAR * count / most)),
                    Text.of(count))));
    return new Table("Histogram of " + name, rows, 2, 0);
  }
}
