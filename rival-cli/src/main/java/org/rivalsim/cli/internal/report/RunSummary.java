package org.rivalsim.cli.internal.report;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rivalsim.EventCounts;
import org.rivalsim.Result;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.Engines;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cli.internal.scenario.TuningKeys;
import org.rivalsim.cli.internal.scenario.WarmupChoice;
import org.rivalsim.internal.stats.Coverage;
import org.rivalsim.internal.stats.ResultTree;
import org.rivalsim.internal.stats.RunWarnings;
import org.rivalsim.stats.Interval;
import org.rivalsim.stats.Replications;

/**
 * What a run, or a set of replications, came to: for scripts and for the terminal.
 *
 * @param runs one for each replication
 * @param results the model's own, or their means over the replications
 * @param intervals across the replications, by dotted path; empty for a single run
 */
public record RunSummary(
    Scenario scenario,
    List<Result> runs,
    String digest,
    double wallSeconds,
    Map<String, Object> results,
    Map<String, Interval> intervals,
    List<Map<String, Object>> resultsByRun,
    List<String> furtherWarnings,
    WarmupChoice warmup) {
  private static final int BUSIEST_PRINTED = 5;

  public static RunSummary of(Scenario scenario, Result run) {
    Map<String, Object> results = ResultTree.of(run);
    return new RunSummary(
        scenario,
        List.of(run),
        run.digest(),
        run.wallSeconds(),
        results,
        Map.of(),
        List.of(results),
        List.of(),
        WarmupChoice.GIVEN);
  }

  public static RunSummary of(Scenario scenario, Replications all, double wallSeconds) {
    return new RunSummary(
        scenario,
        all.runs(),
        all.digest(),
        wallSeconds,
        all.means(),
        all.intervals(),
        all.results(),
        all.warnings(),
        WarmupChoice.GIVEN);
  }

  /** This, with the warnings about the files that {@link ResultFiles} will write. */
  public RunSummary withFileWarnings() {
    return withWarnings(CongestionMap.warning(this).stream().toList());
  }

  public RunSummary withWarnings(List<String> more) {
    List<String> all = Stream.concat(furtherWarnings.stream(), more.stream()).toList();
    return new RunSummary(
        scenario, runs, digest, wallSeconds, results, intervals, resultsByRun, all, warmup);
  }

  public RunSummary with(WarmupChoice chosen) {
    return new RunSummary(
        scenario,
        runs,
        digest,
        wallSeconds,
        results,
        intervals,
        resultsByRun,
        furtherWarnings,
        chosen);
  }

  public EventCounts events() {
    return runs.stream().map(Result::events).reduce(EventCounts.NONE, EventCounts::plus);
  }

  Map<String, EventCounts> groups() {
    var groups = new LinkedHashMap<String, EventCounts>();
    runs.forEach(run -> run.groups().forEach((k, v) -> groups.merge(k, v, EventCounts::plus)));
    return groups;
  }

  Map<String, Long> engineCounts() {
    var counts = new TreeMap<String, Long>();
    runs.forEach(run -> run.engineCounts().forEach((k, v) -> counts.merge(k, v, Long::sum)));
    return counts;
  }

  List<String> warnings() {
    Stream<String> idleGroups =
        groups().entrySet().stream()
            .filter(group -> !group.getKey().equals("*") && group.getValue().committed() == 0)
            .map(
                group -> "Group '" + group.getKey() + "' had no events. Does it match any object?");
    Stream<String> ofRuns = runs.stream().flatMap(run -> run.warnings().stream());
    Stream<String> all =
        Stream.of(warmup.warnings().stream(), ofRuns, furtherWarnings.stream(), idleGroups)
            .flatMap(warnings -> warnings);
    return runs.size() == 1
        ? all.distinct().toList()
        : RunWarnings.ofReplications(all, Coverage.of(runs));
  }

  double eventsPerSecond() {
    return wallSeconds > 0 ? (double) events().committed() / wallSeconds : 0;
  }

  /** The replication that ran longest in model time, whose ending stands for all. */
  public Result longest() {
    return runs.stream().reduce((a, b) -> b.endTime() > a.endTime() ? b : a).orElseThrow();
  }

  /** What was simulated, as in "ran to 480, after a warm-up of 60; seed 1". */
  String setup() {
    Result run = longest();
    String end = Text.of(run.endTime());
    String ending =
        switch (run.stopReason()) {
          case UNTIL -> "ran to time " + end;
          case DRAINED -> "ran until nothing was left, at time " + end;
          case STOPPED -> "was stopped early, at time " + end;
        };
    return (runs.size() > 1 ? runs.size() + " replications " : "")
        + (runs.size() > 1 ? ending.replace("was ", "were ") : ending)
        + warmup.describe(run.warmup())
        + "; seed "
        + scenario.simulation().seed()
        + (run.inputs().isEmpty()
            ? ""
            : "; " + Text.count(run.inputs().size(), "input") + " from outside");
  }

  /** A run on the sequential engine has nothing to tell of synchronisation. */
  boolean isSequential() {
    return scenario.sync().protocol().equals(Engines.SEQUENTIAL);
  }

  String engine() {
    int nodes = scenario.nodes().count();
    return scenario.sync() + (nodes > 1 ? " on each of " + nodes + " nodes" : "");
  }

  String speed() {
    return "%s s for %s events, %s a second"
        .formatted(
            Plots.brief(wallSeconds),
            Plots.brief((double) events().committed()),
            Plots.brief(eventsPerSecond()));
  }

  public Map<String, Object> toMap() {
    Map<String, Object> sync = TuningKeys.toMap(scenario.sync().tuning());
    sync.put("hosting", Text.name(scenario.sync().hosting()));
    sync.put("workers", scenario.sync().workers());
    sync.put("nodes", scenario.nodes().count());
    var map = new LinkedHashMap<String, Object>();
    map.put("model", scenario.model());
    map.put("seed", scenario.simulation().seed());
    map.put("sync", sync);
    map.put("stopReason", Text.name(longest().stopReason()));
    map.put("endTime", longest().endTime());
    map.put("warmup", scenario.simulation().warmup());
    if (!warmup.reason().isEmpty()) {
      map.put("warmupChoice", warmup.reason());
    }
    if (!longest().inputs().isEmpty()) {
      map.put("inputs", longest().inputs().size());
    }
    map.put("digest", digest);
    map.put("events", events());
    map.put("groups", groups());
    map.put("engine", engineCounts());
    longest().engineChoice().ifPresent(choice -> map.put("engineChoice", choice));
    map.put("wallSeconds", wallSeconds);
    map.put("eventsPerSecond", eventsPerSecond());
    map.put("results", results);
    if (runs.size() > 1) {
      map.put("replications", runs.size());
      map.put("intervals", intervals);
    }
    map.put("warnings", warnings());
    return map;
  }

  public void print(PrintWriter out) {
    out.println(Text.printable(scenario.model() + ": " + setup()));
    StatisticResults statistics = statisticResults();
    var composed = new ResultTables(statistics.others(), figures());
    composed.all().forEach(table -> table.print(out));
    statistics.ownTables().forEach(table -> table.print(out));
    statistics.histograms().forEach(table -> table.print(out));
    statistics.facilityTables().forEach(table -> table.print(out));
    ResourceUse resources = ResourceUse.of(this, new ObjectFigures(runs));
    resources.bySite().ifPresent(table -> table.first(BUSIEST_PRINTED).print(out));
    resources.bottleneck().ifPresent(found -> out.println("\n" + Text.printable(found.toString())));
    if (composed.hasPeriods()) {
      out.println("\nResults by period are under --json or --out.");
    }
    printEngine(out);
    warnings().forEach(warning -> out.println("\nWarning: " + Text.printable(warning)));
  }

  private void printEngine(PrintWriter out) {
    out.println("\nRun");
    var rows = new ArrayList<>(List.of(List.of("Digest", digest), List.of("Took", speed())));
    if (isSequential()) {
      Text.table(out, 2, rows);
      return;
    }
    rows.add(List.of("Engine", engine()));
    longest().engineChoice().ifPresent(choice -> rows.add(List.of("Chose", choice)));
    Text.table(out, 2, rows);
    out.println();
    Text.table(out, 1, countRows());
    Map<String, Long> engine = engineCounts();
    if (engine.containsKey("iterations")) {
      out.printf(
          "  %s iterations over %s intervals; %s requests recomputed%n",
          Text.of(engine.get("iterations")),
          Text.of(engine.get("intervals")),
          Text.of(engine.get("recomputed")));
    }
  }

  StatisticResults statisticResults() {
    return new StatisticResults(results, figures());
  }

  /** A heading, the counts of each group, and those of the whole run. */
  List<List<String>> countRows() {
    var rows = new ArrayList<List<String>>();
    rows.add(List.of("Events", "Committed", "Rolled back", "Anti-messages", "Null messages"));
    if (!scenario.sync().groups().isEmpty()) {
      Map<String, EventCounts> groups = groups();
      EventCounts others = groups.remove("*");
      groups.forEach((match, counts) -> rows.add(countRow(match, counts)));
      if (others != null && !others.equals(EventCounts.NONE)) {
        rows.add(countRow("others", others));
      }
    }
    rows.add(countRow("total", events()));
    return rows;
  }

  private static List<String> countRow(String name, EventCounts counts) {
    return List.of(
        name,
        Text.of(counts.committed()),
        Text.of(counts.rolledBack()),
        Text.of(counts.antiMessages()),
        Text.of(counts.nullMessages()));
  }

  Map<String, Estimate> figures() {
    return Estimate.all(results, intervals);
  }
}
