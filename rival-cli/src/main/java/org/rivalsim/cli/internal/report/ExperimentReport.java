package org.rivalsim.cli.internal.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.experiment.ResultNames;

/**
 * The HTML report of an experiment.
 *
 * @param periods for each scenario, its lists of results by period
 */
record ExperimentReport(ExperimentSummary summary, List<List<PeriodResults>> periods) {
  private static final int MAX_PERIOD_PLOTS = 12;
  private static final int MAX_COLUMNS = 12;

  /** One figure of one list of periods. */
  private record Curve(String list, String figure) {}

  String html(List<String> command) {
    List<String> verdict = summary.verdict();
    String intervals = "means with 95% intervals across replications";
    return Html.page(
        summary.model() + " experiment",
        summary.setup(),
        List.of(
            verdict.isEmpty()
                ? Html.NONE
                : Html.of(
                    "<section class=\"verdict\"><h2>{}</h2><p class=\"soft\">{}</p></section>",
                    verdict.get(0),
                    String.join(" ", verdict.subList(1, verdict.size()))),
            summary
                .branching()
                .map(text -> Html.of("<p class=\"soft\">{}</p>", text))
                .orElse(Html.NONE),
            Html.warnings(summary.warnings()),
            Html.section(
                "Results",
                intervals + "; differences are paired",
                Html.of(
                    "<div class=\"charts wide\">{}</div>",
                    summary.shown.stream().map(this::result).toList())),
            Html.charts("By period", intervals, byPeriod()),
            everyResult(),
            Html.section(
                "Repeat this experiment", "", Html.of("<pre>{}</pre>", Text.command(command)))));
  }

  private Html result(String path) {
    Html table = summary.table(path, summary.size() == 1 ? Labels.ofPath(path) : "").html();
    return Html.of("<div>{}{}</div>", summary.size() == 1 ? Html.NONE : plot(path), table);
  }

  /** The factor with the most values runs across, and the others choose the line. */
  private Html plot(String path) {
    String across =
        summary.factors().stream()
            .max(Comparator.comparingInt(name -> values(name).size()))
            .orElseThrow();
    List<String> values = values(across);
    boolean numeric = values.stream().allMatch(value -> Double.isFinite(number(value)));
    var lines = new LinkedHashMap<String, List<Chart.Point>>();
    for (int at = 0; at < summary.size(); at++) {
      var others = new LinkedHashMap<>(summary.parameters(at));
      String value = Objects.requireNonNull(others.remove(across));
      Estimate estimate = summary.estimate(at, path);
      lines
          .computeIfAbsent(summary.label(others), unused -> new ArrayList<>())
          .add(
              new Chart.Point(
                  numeric ? number(value) : values.indexOf(value),
                  estimate.number(),
                  estimate.interval()));
    }
    lines.values().forEach(points -> points.sort(Comparator.comparingDouble(Chart.Point::x)));
    return Chart.of(
        Labels.ofPath(path),
        numeric ? numericAxis(across, values) : Chart.Axis.of(across, values),
        numeric ? Chart.Style.JOINED : Chart.Style.APART,
        lines.entrySet().stream()
            .map(line -> new Chart.Line(line.getKey(), line.getValue()))
            .toList());
  }

  private static Chart.Axis numericAxis(String title, List<String> values) {
    var range = values.stream().mapToDouble(ExperimentReport::number).summaryStatistics();
    double margin = (range.getMax() - range.getMin()) / 20;
    var axis = Chart.Axis.over(title, range.getMin() - margin, range.getMax() + margin);
    return values.size() > axis.ticks().size() + 2
        ? axis
        : new Chart.Axis(
            title,
            axis.low(),
            axis.high(),
            values.stream().map(value -> new Chart.Tick(number(value), value)).toList());
  }

  private List<String> values(String factor) {
    return IntStream.range(0, summary.size())
        .mapToObj(at -> Objects.requireNonNull(summary.parameters(at).get(factor)))
        .distinct()
        .toList();
  }

  private static double number(String text) {
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }

  /** A plot for each figure, with a line for each scenario. The shown results' own come first. */
  private List<Html> byPeriod() {
    var examples = new LinkedHashMap<Curve, PeriodResults>();
    for (PeriodResults list : periods.stream().flatMap(List::stream).toList()) {
      for (String figure : list.figures()) {
        if (list.line("", figure).points().stream().anyMatch(point -> Math.abs(point.y()) > 0)) {
          examples.merge(
              new Curve(list.path(), figure),
              list,
              (a, b) -> b.periods().size() > a.periods().size() ? b : a);
        }
      }
    }
    return examples.entrySet().stream()
        .sorted(Comparator.comparingInt(one -> rank(one.getValue(), one.getKey().figure)))
        .limit(MAX_PERIOD_PLOTS)
        .map(
            one ->
                Chart.of(
                    one.getValue().title(one.getKey().figure),
                    one.getValue().axis(),
                    Chart.Style.CURVE,
                    lines(one.getKey())))
        .toList();
  }

  private int rank(PeriodResults list, String figure) {
    String path = list.statistic().map(name -> name + "." + figure).orElse(list.pathOf(figure));
    int at = summary.shown.indexOf(path);
    return at >= 0 ? at : summary.shown.size();
  }

  /** Where there are too many to draw, the best takes the last place. */
  private List<Chart.Line> lines(Curve curve) {
    var order = new ArrayList<>(IntStream.range(0, summary.size()).boxed().toList());
    summary
        .best()
        .filter(best -> best >= Chart.MAX_LINES)
        .ifPresent(best -> order.add(Chart.MAX_LINES - 1, order.remove((int) best)));
    var lines = new ArrayList<Chart.Line>();
    for (int at : order) {
      periods.get(at).stream()
          .filter(list -> list.path().equals(curve.list))
          .forEach(
              list ->
                  lines.add(
                      list.line(summary.label(at), curve.figure).with(list.peak(curve.figure))));
    }
    return lines;
  }

  private Html everyResult() {
    int columns = Math.min(summary.size(), MAX_COLUMNS);
    var rows = new ArrayList<List<String>>();
    rows.add(
        Stream.concat(Stream.of("Result"), IntStream.range(0, columns).mapToObj(summary::label))
            .toList());
    for (String path : ResultNames.overall(summary.aggregates)) {
      Stream<String> cells =
          IntStream.range(0, columns).mapToObj(at -> Rounding.brief(summary.estimate(at, path)));
      rows.add(Stream.concat(Stream.of(path), cells).toList());
    }
    String note =
        columns < summary.size()
            ? "of the first " + columns + " scenarios; results.csv has them all"
            : "";
    return Html.section(
        "Every result", note, new Table("By the names that --result takes", rows).folded());
  }
}
