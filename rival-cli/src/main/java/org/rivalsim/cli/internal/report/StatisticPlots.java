package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.stats.Density;
import org.rivalsim.internal.stats.Facilities;
import org.rivalsim.internal.stats.Headlines;
import org.rivalsim.stats.Bins;
import org.rivalsim.stats.Histogram;
import org.rivalsim.stats.SeriesPoint;
import org.rivalsim.stats.Statistics;
import org.rivalsim.stats.Tally;

/** Plots the model's own statistics of one run or, if it has none, the waits and lines. */
final class StatisticPlots {
  private static final int MAX_PLOTS = 9;
  private static final int MAX_COLUMNS = 100;

  private final Statistics statistics;
  private final Set<String> names;
  private final boolean anyOwn;

  StatisticPlots(Statistics statistics) {
    this.statistics = statistics;
    names = Headlines.names(statistics);
    anyOwn = names.stream().anyMatch(name -> Facilities.isOwn(name, names));
  }

  List<Html> distributions() {
    var plots = new ArrayList<Html>();
    Map<String, Histogram> histograms = statistics.histograms();
    chosen(histograms.keySet())
        .forEach(name -> plots.add(histogram(name, Objects.requireNonNull(histograms.get(name)))));
    for (String name : chosen(statistics.tallies().keySet())) {
      Tally tally = statistics.tally(name);
      Density.of(tally).ifPresent(density -> plots.add(histogram(name, tally, density)));
    }
    return plots;
  }

  List<Html> overTime() {
    var plots = new ArrayList<Html>();
    for (String name : chosen(statistics.tallies().keySet())) {
      plots.add(series(name + ": mean", statistics.series(name), false));
    }
    for (String name : chosen(statistics.levels().keySet())) {
      plots.add(series(name, statistics.series(name), false));
    }
    for (String name : chosen(statistics.counters().keySet())) {
      plots.add(series(name + ": per unit of time", statistics.series(name), true));
    }
    plots.removeIf(Html.NONE::equals);
    return plots;
  }

  /** Among many, the shortest names are the likeliest to be about the whole model. */
  private List<String> chosen(Set<String> ofOneKind) {
    return ofOneKind.stream()
        .filter(
            name ->
                anyOwn
                    ? Facilities.isOwn(name, names)
                    : name.endsWith(".wait") || name.endsWith(".line"))
        .sorted(Comparator.comparingInt(String::length))
        .limit(MAX_PLOTS)
        .sorted()
        .toList();
  }

  /** A last step that the end cut to less than half is left out: it is mostly noise. */
  private static Html series(String title, List<SeriesPoint> series, boolean perTime) {
    List<Chart.Point> points =
        series.stream()
            .filter(step -> length(step) >= length(series.get(0)) / 2)
            .map(
                step ->
                    new Chart.Point(
                        (step.from() + step.to()) / 2,
                        perTime ? step.value() / length(step) : step.value(),
                        Estimate.NONE))
            .toList();
    if (points.stream().filter(point -> Double.isFinite(point.y())).count() < 2
        || points.stream().noneMatch(point -> Math.abs(point.y()) > 0)) {
      return Html.NONE;
    }
    var time =
        Chart.Axis.over("model time", series.get(0).from(), series.get(series.size() - 1).to());
    return Chart.of(title, time, Chart.Style.CURVE, List.of(new Chart.Line("", points)));
  }

  private static double length(SeriesPoint step) {
    return step.to() - step.from();
  }

  private static Html histogram(String name, Tally tally, Density density) {
    String note =
        "median %s, 95%% up to %s, max %s"
            .formatted(
                Plots.brief(tally.percentile(50)),
                Plots.brief(tally.percentile(95)),
                Plots.brief(tally.max()));
    List<Double> percent = density.shares().stream().map(share -> 100 * share).toList();
    return columns(name + ": % of values", name, density.from(), density.width(), percent, note);
  }

  /** Very many bins share columns. */
  private static Html histogram(String name, Histogram histogram) {
    List<Long> counts = histogram.counts();
    int each = (counts.size() + MAX_COLUMNS - 1) / MAX_COLUMNS;
    var heights = new ArrayList<Double>();
    for (int from = 0; from < counts.size(); from += each) {
      List<Long> bins = counts.subList(from, Math.min(counts.size(), from + each));
      heights.add(bins.stream().mapToDouble(Long::doubleValue).sum());
    }
    Bins bins = histogram.bins();
    String note =
        histogram.below() + histogram.above() == 0
            ? ""
            : "%s below the bins, and %s above"
                .formatted(Text.of(histogram.below()), Text.of(histogram.above()));
    double width = (bins.high() - bins.low()) / bins.count() * each;
    return columns(name + ": count", name, bins.low(), width, heights, note);
  }

  private static Html columns(
      String title, String name, double from, double width, List<Double> heights, String note) {
    List<Chart.Point> tops =
        IntStream.range(0, heights.size())
            .mapToObj(i -> new Chart.Point(from + (i + 0.5) * width, heights.get(i), Estimate.NONE))
            .toList();
    return Chart.of(
        title,
        Chart.Axis.over(name, from, from + heights.size() * width),
        Chart.Style.COLUMNS,
        List.of(new Chart.Line("", note, tops)));
  }
}
