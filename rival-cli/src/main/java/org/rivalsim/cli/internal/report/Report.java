package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rivalsim.cli.internal.admin.RunStatus;
import org.rivalsim.cli.internal.output.Assets;
import org.rivalsim.cli.internal.output.JsonText;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.timeline.Timeline;
import org.rivalsim.internal.stats.Facilities;
import org.rivalsim.internal.stats.Headlines;
import org.rivalsim.spi.ModelMap;
import org.rivalsim.stats.Statistics;

/**
 * The HTML report of a finished run.
 *
 * @param history samples of the live run, oldest first; empty if it was short or not followed
 * @param command the words that repeat the run
 */
public record Report(
    RunSummary summary, List<RunStatus> history, List<String> command, Timeline timeline) {
  private static final int MIN_SAMPLES = 3;
  private static final int MAX_BRIEF = 160;

  /**
   * The model's own results come first, and the engine last. A map of congestion, if there is one,
   * takes the place of the map of load.
   */
  String html(Html congestion, ObjectFigures objects) {
    StatisticResults statistics = summary.statisticResults();
    ResourceUse resources = ResourceUse.of(summary, objects);
    var plots = new StatisticPlots(summary.runs().get(0).statistics());
    String ofFirst = summary.runs().size() > 1 ? "of the first replication" : "";
    List<PeriodResults> lists = periods();
    return Html.page(
        summary.scenario().model(),
        summary.setup() + briefParameters(),
        List.of(
            Overview.html(summary, resources),
            Html.warnings(summary.warnings()),
            composedResults(statistics),
            GanttChart.of(timeline),
            congestion,
            lists.isEmpty()
                ? Html.charts("Over time", ofFirst, plots.overTime())
                : Html.charts(
                    "By period",
                    summary.runs().size() > 1 ? intervalsNote() : "",
                    ResultPlots.byPeriod(lists)),
            Html.charts("Distributions", ofFirst, plots.distributions()),
            tables("Statistics", intervalsNote(), statistics.ownTables().stream()),
            tables(
                "Resources and stores",
                "recorded unasked",
                Stream.concat(statistics.facilityTables().stream(), resources.bySite().stream())),
            tables("By object", objects.note(), objectTables(statistics, objects).stream()),
            congestion.equals(Html.NONE) ? map() : Html.NONE,
            repeat(),
            summary.isSequential() ? Html.NONE : engine()));
  }

  /** The parameters if they fit on a line, as those of most models do. */
  private String briefParameters() {
    String all =
        Text.rows(summary.scenario().parameters().toMap()).stream()
            .map(row -> row.get(0) + " = " + row.get(1))
            .collect(Collectors.joining(", "));
    return all.isEmpty() || all.length() > MAX_BRIEF ? "" : "; " + all;
  }

  /** A model that composes its results has chosen what to say of its objects, but for sites. */
  private static List<Table> objectTables(StatisticResults statistics, ObjectFigures objects) {
    return statistics.isEmpty() && !objects.hasSites() ? List.of() : objects.tables();
  }

  /** The model's own series come first, and those of single objects after the totals. */
  private List<PeriodResults> periods() {
    Set<String> names = Headlines.names(summary.runs().get(0).statistics());
    Comparator<String> order =
        Comparator.comparing((String name) -> name.endsWith(".capacity"))
            .thenComparing(name -> name.contains("/"))
            .thenComparing(
                name ->
                    Facilities.ownerOf(name.substring(name.indexOf('/') + 1), names).isPresent());
    return PeriodResults.in(summary.results(), summary.figures()).stream()
        .sorted(Comparator.comparing(list -> list.statistic().orElse(""), order))
        .toList();
  }

  private Html composedResults(StatisticResults statistics) {
    List<Table> tables = new ResultTables(statistics.others(), summary.figures()).all();
    return tables.isEmpty()
        ? Html.NONE
        : Html.section(
            "Results",
            intervalsNote(),
            Html.of("<div class=\"plots\">{}</div>", ResultPlots.ofResults(summary)),
            Html.of("{}", tables.stream().map(Table::html).toList()));
  }

  private static Html tables(String title, String note, Stream<Table> tables) {
    return Html.sectionOf(title, note, tables.map(Table::html).toList());
  }

  private String intervalsNote() {
    if (!summary.intervals().isEmpty()) {
      return "means and 95% intervals across replications";
    }
    boolean any = summary.figures().values().stream().anyMatch(Estimate::hasInterval);
    return any ? "95% intervals by batch means" : "";
  }

  private Html map() {
    if (!(summary.scenario().simulation().model() instanceof ModelMap.Source source)) {
      return Html.NONE;
    }
    ModelMap map = source.map();
    List<Long> load = map.segments().stream().map(this::load).toList();
    if (load.stream().allMatch(count -> count == 0)) {
      return Html.NONE;
    }
    var lines = map.segments().stream().map(s -> Map.of("from", s.from(), "to", s.to())).toList();
    return Html.section(
        "Map",
        "committed load",
        Html.of(
            """
            <canvas id="map" role="img" aria-label="The map, coloured by load" data-map="{}"></canvas>
            <div class="legend"><span>{}</span><i></i><span>{}</span></div>
            <script>{}
            const canvas = document.getElementById('map');
            const map = JSON.parse(canvas.dataset.map);
            new ResizeObserver(() => drawMap(canvas, map, map.load)).observe(canvas);
            </script>""",
            JsonText.compact(Map.of("points", map.points(), "segments", lines, "load", load)),
            Text.of(Collections.min(load)),
            Text.of(Collections.max(load)),
            new Html(Assets.text("map.js"))));
  }

  private long load(ModelMap.Segment segment) {
    Statistics statistics = summary.runs().get(0).statistics();
    return segment.counter().isEmpty() || !statistics.objects().contains(segment.object())
        ? 0
        : statistics.of(segment.object()).counter(segment.counter()).total();
  }

  private Html engine() {
    var plots = new ArrayList<Html>();
    if (history.size() >= MIN_SAMPLES) {
      plots.add(overTime("GVT", "blue", (before, now) -> now.gvt()));
      plots.add(
          overTime(
              "Committed a second",
              "blue",
              (a, b) -> perSecond(b.events().committed() - a.events().committed(), a, b)));
    }
    if (history.size() >= MIN_SAMPLES && summary.events().rolledBack() > 0) {
      plots.add(
          overTime(
              "Rolled back a second",
              "orange",
              (a, b) -> perSecond(b.events().rolledBack() - a.events().rolledBack(), a, b)));
    }
    var counts = new ArrayList<String>();
    summary
        .engineCounts()
        .forEach((name, count) -> counts.add(Labels.of(name) + " " + Text.of(count)));
    return Html.section(
        "Engine",
        summary.engine(),
        Html.of("<div class=\"plots\">{}</div>", plots),
        new Table("", summary.countRows()).html(),
        Html.of("<p class=\"soft\">{}</p>", String.join(" · ", counts)),
        Html.of("<h3>Advice</h3>"),
        Html.bullets(Advice.from(summary.longest(), summary.scenario().sync())));
  }

  private static double perSecond(long count, RunStatus from, RunStatus to) {
    return Math.max(0, count) / Math.max(1e-3, to.seconds() - from.seconds());
  }

  private Html overTime(
      String title, String colour, ToDoubleBiFunction<RunStatus, RunStatus> value) {
    var points = new ArrayList<Plots.Point>();
    for (int i = 1; i < history.size(); i++) {
      RunStatus now = history.get(i);
      points.add(new Plots.Point(now.seconds(), value.applyAsDouble(history.get(i - 1), now)));
    }
    points.removeIf(point -> !Double.isFinite(point.y()));
    return Plots.line(title, colour, points);
  }

  private Html repeat() {
    var rows = new ArrayList<>(List.of(List.of("Parameter", "Value")));
    rows.addAll(Text.rows(summary.scenario().parameters().toMap()));
    return Html.section(
        "Repeat this run",
        "",
        Html.of("<pre>{}</pre>", Text.command(command)),
        Html.of(
            "<p>It gives the digest <code>{}</code>. The run took {}.</p>",
            summary.digest(),
            summary.speed()),
        rows.size() == 1 ? Html.NONE : new Table("Parameters", rows).folded());
  }
}
