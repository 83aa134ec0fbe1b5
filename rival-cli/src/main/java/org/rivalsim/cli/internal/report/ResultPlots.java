package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rivalsim.internal.stats.Values;
import org.rivalsim.stats.Interval;

/** Chooses what to plot for a model of which nothing is known but the shape of its results. */
final class ResultPlots {
  private static final int MAX_PLOTS = 12;
  private static final int MAX_BARS = 16;
  private static final Pattern MEMBER = Pattern.compile("([^.]+)\\.(.+)\\.periods");

  private ResultPlots() {}

  /** Compares like with like: {@code stations.a.wait} and {@code stations.b.wait} share a plot. */
  static List<Html> ofResults(RunSummary summary) {
    var plots = new LinkedHashMap<String, List<Plots.Bar>>();
    Map<String, Estimate> all = summary.figures();
    summary
        .statisticResults()
        .others()
        .forEach(
            (section, value) -> {
              if (value instanceof Map<?, ?> members) {
                members.forEach((name, figures) -> add(all, section, "" + name, figures, plots));
              }
            });
    return plots.entrySet().stream()
        .filter(plot -> plot.getValue().size() > 1 && plot.getValue().size() <= MAX_BARS)
        .filter(plot -> plot.getValue().stream().anyMatch(bar -> bar.value() != 0))
        .limit(MAX_PLOTS)
        .map(plot -> Plots.bars(plot.getKey(), plot.getValue(), 0))
        .toList();
  }

  private static void add(
      Map<String, Estimate> all,
      String section,
      String member,
      Object figures,
      Map<String, List<Plots.Bar>> plots) {
    if (Values.open(figures) instanceof Map<?, ?> byName) {
      byName.forEach(
          (figure, value) -> {
            Estimate found = all.get(section + "." + member + "." + figure);
            if (found != null
                && value instanceof Number number
                && Double.isFinite(number.doubleValue())) {
              plots
                  .computeIfAbsent(
                      Labels.ofPath(section + "." + figure), title -> new ArrayList<>())
                  .add(bar(member, number.doubleValue(), found.interval()));
            }
          });
    }
  }

  /** A plot for each figure by period. Lists that are siblings, as of stations, share it. */
  static List<Html> byPeriod(List<PeriodResults> lists) {
    var lines = new LinkedHashMap<String, List<Chart.Line>>();
    var axes = new HashMap<String, Chart.Axis>();
    for (PeriodResults list : lists) {
      Matcher member = MEMBER.matcher(list.path());
      for (String figure : list.figures()) {
        String title =
            member.matches() ? Labels.ofPath(member.group(1) + "." + figure) : list.title(figure);
        if (lines.size() == 2 * MAX_PLOTS && !lines.containsKey(title)) {
          continue;
        }
        Chart.Line line = list.line(member.matches() ? member.group(2) : "", figure);
        if (line.points().stream().anyMatch(point -> Math.abs(point.y()) > 0)) {
          lines
              .computeIfAbsent(title, unused -> new ArrayList<>())
              .add(line.with(list.peak(figure)));
          axes.putIfAbsent(title, list.axis());
        }
      }
    }
    return lines.entrySet().stream()
        .map(
            plot ->
                Chart.of(
                    plot.getKey(),
                    Objects.requireNonNull(axes.get(plot.getKey())),
                    Chart.Style.CURVE,
                    plot.getValue()))
        .toList();
  }

  private static Plots.Bar bar(String label, double value, Interval interval) {
    return new Plots.Bar(label, value, interval.low(), interval.high());
  }
}
