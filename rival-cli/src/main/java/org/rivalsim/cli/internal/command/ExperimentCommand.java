package org.rivalsim.cli.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.admin.RunMonitor;
import org.rivalsim.cli.internal.experiment.ExperimentNodes;
import org.rivalsim.cli.internal.experiment.Journal;
import org.rivalsim.cli.internal.output.OutDirectory;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.report.ExperimentFiles;
import org.rivalsim.cli.internal.report.ExperimentSummary;
import org.rivalsim.cli.internal.report.NameCheck;
import org.rivalsim.cli.internal.scenario.BranchPoint;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cli.internal.scenario.WarmupChoice;
import org.rivalsim.internal.experiment.ExperimentRun;
import org.rivalsim.internal.experiment.Grid;
import org.rivalsim.internal.experiment.Observation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "experiment",
    description = {
      "Compare designs: run a grid of scenarios with common random numbers.",
      "Each has 10 replications unless told otherwise."
    })
public final class ExperimentCommand implements Callable<Integer> {
  @Mixin private GridOptions grid = new GridOptions();
  @Mixin private BranchOptions branching = new BranchOptions();
  @Mixin private GoalOptions goals = new GoalOptions();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Write CSV files and the report. The same command goes on from there if interrupted.")
  private @Nullable Path out;

  @Mixin private AdminOptions admin = new AdminOptions();
  @Mixin private ScenarioOptions options = new ScenarioOptions();
  @Mixin private Console console = new Console();

  private WarmupChoice warmup = WarmupChoice.GIVEN;
  private @Nullable BranchPoint branch;

  @Override
  public Integer call() {
    List<Map<String, String>> points = grid.scenarios();
    goals.check();
    List<Scenario> loaded = points.stream().map(this::load).toList();
    BranchPoint point = branching.check(points, loaded, this::load);
    // Runs that branch all begin as the base does.
    warmup =
        options.chooseWarmup(
            point == null ? loaded : List.of(point.base()),
            at -> Grid.describe(points.get(at)),
            console.err());
    branch =
        point == null
            ? null
            : new BranchPoint(point.time(), warmup.applyTo(point.base()), point.before());
    List<Scenario> scenarios = loaded.stream().map(warmup::applyTo).toList();
    List<Path> inputs =
        BranchPoint.withBase(scenarios, branch).stream()
            .flatMap(one -> one.inputs().stream())
            .distinct()
            .toList();
    try (OutDirectory directory = out == null ? null : new OutDirectory(out, inputs)) {
      ExperimentFiles files = directory == null ? null : new ExperimentFiles(directory);
      var restored = new ArrayList<Observation>();
      try (Journal journal =
              directory == null ? null : new Journal(directory, scenarios, branch, restored::add);
          var nodes = new ExperimentNodes(scenarios, branch)) {
        ExperimentSummary summary = run(points, scenarios, nodes, journal, restored);
        console.answer(summary.toMap(), summary::print);
        if (files != null) {
          console
              .err()
              .println("Report: " + files.write(summary, NodeOptions.removeFrom(console.words())));
        }
        // With a name misspelt, the journal stays, so that the corrected command is quick.
        summary.requireNamedResults();
        if (journal != null) {
          journal.delete();
        }
      }
    }
    return ExitStatus.DONE;
  }

  private ExperimentSummary run(
      List<Map<String, String>> points,
      List<Scenario> scenarios,
      ExperimentNodes nodes,
      @Nullable Journal journal,
      List<Observation> restored) {
    int least = scenarios.stream().mapToInt(Scenario::replications).max().orElseThrow();
    announce(scenarios, least, journal);
    try (var monitor =
        new RunMonitor(scenarios.get(0), least * scenarios.size(), admin.open(), console.err())) {
      var names = new NameCheck(goals.goal(), scenarios.size());
      ExperimentRun.Listener listener =
          (observation, done, planned) -> {
            if (journal != null) {
              journal.append(observation);
            }
            names
                .add(observation)
                .forEach(slip -> console.err().println("Warning: " + Text.printable(slip)));
            monitor.runDone(done, planned, observation.events(), "runs");
          };
      var run = new ExperimentRun(points, nodes.runnersHere(), listener, branch != null);
      restored.forEach(run::add);
      try {
        nodes.start(run);
        ExperimentRun.Findings findings =
            run.run(least, goals.precisions(), goals.maxReplications());
        nodes.finish().ifPresent(console.err()::println);
        var summary =
            new ExperimentSummary(scenarios.get(0), findings, goals.goal(), warmup, branch);
        monitor.finish("summary", summary.toMap());
        return summary;
      } catch (RuntimeException e) {
        nodes.fail(e);
        monitor.finish("error", String.valueOf(e.getMessage()));
        throw e;
      }
    }
  }

  private Scenario load(Map<String, String> point) {
    try {
      return options.load(options.flags(), grid.variant(point), true);
    } catch (InputException e) {
      throw point.isEmpty()
          ? e
          : new InputException(
              e.getMessage() + "\n(in the scenario " + Grid.describe(point) + ")", e);
    }
  }

  private void announce(List<Scenario> scenarios, int replications, @Nullable Journal journal) {
    console
        .err()
        .printf(
            "Running %s: %s of %s%n",
            Text.printable(scenarios.get(0).model()),
            Text.count(scenarios.size(), "scenario"),
            Text.count(replications, "replication"));
    if (journal != null && journal.restored() > 0) {
      console.err().println("Going on after " + Text.count(journal.restored(), "finished run"));
    }
  }
}
