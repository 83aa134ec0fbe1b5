package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cli.internal.output.CsvFile;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.stats.PathMap;
import org.rivalsim.internal.stats.ResultTree;
import org.rivalsim.internal.stats.SeriesPeriods;
import org.rivalsim.internal.stats.Values;

/**
 * One list of results by period.
 *
 * @param path where the list lies among the results
 * @param estimates those of all results, by path
 */
record PeriodResults(String path, List<?> periods, Map<String, Estimate> estimates) {
  static final List<String> COLUMNS =
      List.of("series", "from", "to", "label", "result", "value", "low95", "high95");
  private static final String LABEL = "label";
  private static final int MOST_TICKS = 7;

  /** Finds every list of periods among the results. */
  static List<PeriodResults> in(Map<String, Object> results, Map<String, Estimate> estimates) {
    var found = new ArrayList<PeriodResults>();
    find("", results, estimates, found);
    return found;
  }

  private static void find(
      String path,
      @Nullable Object value,
      Map<String, Estimate> estimates,
      List<PeriodResults> found) {
    if (value instanceof List<?> list && ResultTree.isPeriods(list)) {
      found.add(new PeriodResults(path, list, estimates));
    } else if (value instanceof List<?> list) {
      for (int i = 0; i < list.size(); i++) {
        find(ResultTables.join(path, i), list.get(i), estimates, found);
      }
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, child) -> find(ResultTables.join(path, key), child, estimates, found));
    }
  }

  /** The estimates that lie in none of the lists. */
  static Map<String, Estimate> outside(List<PeriodResults> lists, PathMap<Estimate> all) {
    var rest = new LinkedHashMap<>(all.stored());
    for (PeriodResults list : lists) {
      Values.flatten(Map.of(list.path, list.periods)).stored().keySet().forEach(rest::remove);
    }
    return rest;
  }

  /** The names of the numbers that the periods hold, besides their times. */
  List<String> figures() {
    if (periods instanceof SeriesPeriods series) {
      boolean any = IntStream.range(0, series.size()).anyMatch(i -> !Double.isNaN(series.value(i)));
      return any ? List.of(series.figure()) : List.of();
    }
    var names = new LinkedHashSet<String>();
    for (int i = 0; i < periods.size(); i++) {
      for (String name : Values.flatten(periods.get(i)).keySet()) {
        if (estimate(i, name).value() instanceof Number) {
          names.add(name);
        }
      }
    }
    names.removeAll(List.of(ResultTree.FROM, ResultTree.TO));
    return List.copyOf(names);
  }

  /** The path that the figure has for the whole run: {@code a.wait} for {@code a.periods}. */
  String pathOf(String figure) {
    return ResultTables.join(path.replaceFirst("(^|\\.)periods$", ""), figure);
  }

  /** The name of the statistic, if this is one of the series that the run was asked for. */
  Optional<String> statistic() {
    return periods instanceof SeriesPeriods
        ? Optional.of(path.substring(path.indexOf('.') + 1))
        : Optional.empty();
  }

  String title(String figure) {
    return statistic()
        .map(name -> name + (figure.equals("total") ? ": count in each step" : ": mean"))
        .orElseGet(() -> Labels.ofPath(pathOf(figure)));
  }

  /** The figure at the middle of each period, or of as many as a plot can show. */
  Chart.Line line(String label, String figure) {
    var points = new ArrayList<Chart.Point>();
    for (int i : drawn(figure)) {
      Estimate one = estimate(i, figure);
      points.add(new Chart.Point((from(i) + to(i)) / 2, one.number(), one.interval()));
    }
    return new Chart.Line(label, Chart.thinned(points));
  }

  /**
   * The warm-up and the end of the run may cut a period short. Such a period is left out, since
   * what it counted would look like a fall. A series of means keeps one of half the length or more.
   */
  private List<Integer> drawn(String figure) {
    boolean means = periods instanceof SeriesPeriods && figure.equals("mean");
    double least = usualLength() * (means ? 0.5 : 0.99);
    return IntStream.range(0, periods.size()).filter(i -> length(i) >= least).boxed().toList();
  }

  /** The length of all periods but the first and last, or 0 if they differ. */
  private double usualLength() {
    if (periods instanceof SeriesPeriods && periods.size() == 2) {
      return Math.max(length(0), length(1));
    } else if (periods.size() < 3) {
      return 0;
    }
    double usual = length(1);
    // The one period between two others shows no rule, unless the first is as long.
    int first = periods.size() == 3 && !(periods instanceof SeriesPeriods) ? 0 : 1;
    return IntStream.range(first, periods.size() - 1)
            .allMatch(i -> Math.abs(length(i) - usual) <= usual / 100)
        ? usual
        : 0;
  }

  private double length(int period) {
    return to(period) - from(period);
  }

  /** Says when the figure is highest; empty if it never varies. */
  String peak(String figure) {
    double[] values =
        IntStream.range(0, periods.size()).mapToDouble(i -> estimate(i, figure).number()).toArray();
    Comparator<Integer> byValue = Comparator.comparingDouble(i -> values[i]);
    List<Integer> defined = drawn(figure).stream().filter(i -> !Double.isNaN(values[i])).toList();
    if (defined.isEmpty()
        || defined.stream().allMatch(i -> byValue.compare(i, defined.get(0)) == 0)) {
      return "";
    }
    int top = defined.stream().max(byValue).orElseThrow();
    String end = top + 1 < periods.size() ? start(top + 1) : "the end";
    return "peaks at %s, from %s to %s"
        .formatted(Rounding.brief(estimate(top, figure)), start(top), end);
  }

  Chart.Axis axis() {
    double end = to(periods.size() - 1);
    if (!(label(0) instanceof String)) {
      return Chart.Axis.over("model time", from(0), end);
    }
    int every = (periods.size() + MOST_TICKS - 1) / MOST_TICKS;
    var ticks = new ArrayList<Chart.Tick>();
    for (int i = 0; i < periods.size(); i += every) {
      ticks.add(new Chart.Tick(from(i), start(i)));
    }
    return new Chart.Axis("", from(0), end, ticks);
  }

  /** Writes a row for each figure of each period, after some leading cells. */
  void write(CsvFile csv, List<Object> leading) {
    List<String> figures = figures();
    for (int i = 0; i < periods.size(); i++) {
      for (String figure : figures) {
        Estimate one = estimate(i, figure);
        var row = new ArrayList<@Nullable Object>(leading);
        row.addAll(Arrays.asList(path, from(i), to(i), label(i), figure, one.value()));
        row.addAll(List.of(one.interval().low(), one.interval().high()));
        csv.row(row);
      }
    }
  }

  private Estimate estimate(int period, String figure) {
    return estimates.getOrDefault(path + "." + period + "." + figure, Estimate.MISSING);
  }

  private @Nullable Object label(int period) {
    return ((Map<?, ?>) periods.get(period)).get(LABEL);
  }

  private String start(int period) {
    return label(period) instanceof String label ? label : Text.of(from(period));
  }

  private double from(int period) {
    return ResultTree.end(periods.get(period), ResultTree.FROM);
  }

  private double to(int period) {
    return ResultTree.end(periods.get(period), ResultTree.TO);
  }
}
