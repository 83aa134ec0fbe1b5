package org.rivalsim.cli.internal.command;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.admin.RunMonitor;
import org.rivalsim.cli.internal.experiment.Journal;
import org.rivalsim.cli.internal.experiment.WorkerJvms;
import org.rivalsim.cli.internal.output.OutDirectory;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.report.ExperimentFiles;
import org.rivalsim.cli.internal.report.ExperimentSummary;
import org.rivalsim.cli.internal.report.NameCheck;
import org.rivalsim.cli.internal.scenario.Engines;
import org.rivalsim.cli.internal.scenario.RunListener;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.internal.experiment.ExperimentRun;
import org.rivalsim.internal.experiment.Grid;
import org.rivalsim.internal.experiment.Observation;
import org.rivalsim.internal.experiment.Task;
import picocli.CommandLine;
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

  /** The start of a further JVM of {@code --nodes}, which gets the options of its parent. */
  public static void main(String[] args) {
    PrintStream answers = System.out;
    System.setOut(System.err);
    try {
      var command = new ExperimentCommand();
      new CommandLine(command)
          .setExpandAtFiles(false)
          .setOverwrittenOptionsAllowed(true)
          .parseArgs(args);
      WorkerJvms.serve(runner(command.load(command.grid.scenarios())), answers);
    } catch (IOException | RuntimeException e) {
      System.err.println("rival: a worker of the experiment failed: " + e);
    } finally {
      Runtime.getRuntime().halt(ExitStatus.FAILED);
    }
  }

  @Override
  public Integer call() {
    List<Map<String, String>> points = grid.scenarios();
    goals.check();
    List<Scenario> scenarios = load(points);
    List<Path> inputs =
        scenarios.stream().flatMap(one -> one.inputs().stream()).distinct().toList();
    try (OutDirectory directory = out == null ? null : new OutDirectory(out, inputs)) {
      ExperimentFiles files = directory == null ? null : new ExperimentFiles(directory);
      var restored = new ArrayList<Observation>();
      try (Journal journal =
          directory == null ? null : new Journal(directory, scenarios, restored::add)) {
        ExperimentSummary summary = run(points, scenarios, journal, restored);
        console.answer(summary.toMap(), summary::print);
        if (files != null) {
          console.err().println("Report: " + files.write(summary, console.words()));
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
      @Nullable Journal journal,
      List<Observation> restored) {
    int least = scenarios.stream().mapToInt(Scenario::replications).max().orElseThrow();
    announce(scenarios, least, journal);
    try (var monitor =
            new RunMonitor(
                scenarios.get(0), least * scenarios.size(), admin.open(), console.err());
        var jvms = new WorkerJvms()) {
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
      var run = new ExperimentRun(points, runners(scenarios, jvms), listener);
      restored.forEach(run::add);
      try {
        ExperimentRun.Findings findings =
            run.run(least, goals.precisions(), goals.maxReplications());
        var summary = new ExperimentSummary(scenarios.get(0), findings, goals.goal());
        monitor.finish("summary", summary.toMap());
        return summary;
      } catch (RuntimeException e) {
        monitor.finish("error", String.valueOf(e.getMessage()));
        throw e;
      }
    }
  }

  private List<Scenario> load(List<Map<String, String>> points) {
    var scenarios = new ArrayList<Scenario>();
    for (Map<String, String> point : points) {
      try {
        scenarios.add(options.load(options.flags(), grid.variant(point), true));
      } catch (InputException e) {
        throw point.isEmpty()
            ? e
            : new InputException(
                e.getMessage() + "\n(in the scenario " + Grid.describe(point) + ")", e);
      }
    }
    if (scenarios.get(0).nodes().listen() != null) {
      throw new InputException("--listen: an experiment starts its own nodes, on this machine");
    }
    return scenarios;
  }

  private static Task.Runner runner(List<Scenario> scenarios) {
    List<Engine> engines =
        scenarios.stream()
            .map(one -> Engines.choose(one.with(one.nodes().alone()), RunListener.NONE))
            .toList();
    return task ->
        task.run(scenarios.get(task.scenario()).simulation(), engines.get(task.scenario()));
  }

  private List<Task.Runner> runners(List<Scenario> scenarios, WorkerJvms jvms) {
    Scenario first = scenarios.get(0);
    // A parallel engine uses every worker already.
    int each = first.sync().protocol().equals(Engines.SEQUENTIAL) ? first.sync().workers() : 1;
    var runners = new ArrayList<>(Collections.nCopies(each, runner(scenarios)));
    List<String> words = console.words();
    List<String> arguments = words.subList(words.indexOf("experiment") + 1, words.size());
    for (int node = 1; node < first.nodes().count(); node++) {
      runners.addAll(Collections.nCopies(each, jvms.start(ExperimentCommand.class, arguments)));
    }
    return runners;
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
