package org.rivalsim.cli.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.StopReason;
import org.rivalsim.cli.internal.admin.RunMonitor;
import org.rivalsim.cli.internal.input.InputFile;
import org.rivalsim.cli.internal.input.Replay;
import org.rivalsim.cli.internal.output.ChannelFiles;
import org.rivalsim.cli.internal.output.OutDirectory;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.report.Report;
import org.rivalsim.cli.internal.report.ResultFiles;
import org.rivalsim.cli.internal.report.RunSummary;
import org.rivalsim.cli.internal.scenario.Engines;
import org.rivalsim.cli.internal.scenario.Pacing;
import org.rivalsim.cli.internal.scenario.RunListener;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cli.internal.scenario.WarmupChoice;
import org.rivalsim.cli.internal.timeline.Recording;
import org.rivalsim.cli.internal.timeline.Timeline;
import org.rivalsim.parallel.SuspendedException;
import org.rivalsim.stats.Replications;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run a model.")
public final class RunCommand implements Callable<Integer> {
  @Mixin private ScenarioOptions options = new ScenarioOptions();

  @Mixin private PaceOption pace = new PaceOption();

  @Option(
      names = "--replay",
      paramLabel = "FILE",
      description = "Send the model the inputs that a run has recorded in its inputs.jsonl.")
  private @Nullable Path replayed;

  @Mixin private AdminOptions admin = new AdminOptions();

  @Option(names = "--out", paramLabel = "DIR", description = "Write CSV files and the report.")
  private @Nullable Path out;

  @Mixin private TraceOptions tracing = new TraceOptions();
  @Mixin private CheckpointOptions checkpoints = new CheckpointOptions();
  @Mixin private Console console = new Console();

  private WarmupChoice warmup = WarmupChoice.GIVEN;
  private Pacing pacing = Pacing.NONE;
  private @Nullable Replay replay;

  RunCommand() {}

  /** For a command that has its scenario from elsewhere. */
  RunCommand(PaceOption pace, AdminOptions admin, @Nullable Path out, Console console) {
    this.pace = pace;
    this.admin = admin;
    this.out = out;
    this.console = console;
  }

  @Override
  public Integer call() {
    Scenario scenario =
        Engines.forDebugger(checkpoints.applyTo(withInputs(withWarmup(options.load())), out));
    return scenario.nodes().checkpoints() == null
        ? execute(scenario, RunListener.NONE)
        : executeResumable(scenario, checkpoints.resuming(console.words()));
  }

  /** After the warm-up is chosen, since the recorded run chose its own without the inputs. */
  private Scenario withInputs(Scenario scenario) {
    if (replayed == null) {
      return scenario;
    }
    Engines.requireOneTimeline(scenario, "--replay");
    replay = new Replay(replayed, scenario.simulation());
    return scenario.with(replay.simulation()).reading(replayed);
  }

  private Scenario withWarmup(Scenario loaded) {
    Optional<Double> saved = options.hasAutoWarmup() ? checkpoints.savedWarmup() : Optional.empty();
    if (saved.isPresent()) {
      return loaded.with(loaded.simulation().warmup(saved.get()));
    }
    warmup = options.chooseWarmup(List.of(loaded), at -> "", console.err());
    return warmup.applyTo(loaded);
  }

  int executeResumable(Scenario scenario, List<String> commandToGoOn) {
    try (var signals = new SuspendOnSignal(commandToGoOn, console.err())) {
      try {
        return execute(scenario, signals);
      } catch (SuspendedException end) {
        return signals.suspended(end);
      }
    }
  }

  private int execute(Scenario scenario, RunListener listener) {
    tracing.check(scenario, out != null);
    pacing = pace.read(scenario, admin);
    try (OutDirectory directory = out == null ? null : new OutDirectory(out, scenario.inputs());
        Recording recording = tracing.open(directory, console)) {
      ResultFiles files = directory == null ? null : new ResultFiles(directory, console.words());
      return execute(
          scenario.with(recording.of(scenario.simulation())), listener, files, recording);
    }
  }

  private int execute(
      Scenario scenario, RunListener listener, @Nullable ResultFiles files, Recording recording) {
    double until = scenario.simulation().until();
    String end =
        Double.isFinite(until) ? Text.exact(until) : "nothing is left; --until sets an end";
    console.err().println("Running " + Text.printable(scenario.model()) + " until " + end);

    int runs = scenario.replications() > 1 ? scenario.replications() : 0;
    InputFile inputs = files == null ? null : files.inputs();
    try (var monitor =
        new RunMonitor(scenario, runs, pacing, inputs, admin.open(), console.err())) {
      RunSummary summary = follow(scenario, monitor, listener, files);
      console.answer(summary.toMap(), summary::print);
      Timeline timeline = recording.finish(summary.longest().endTime());
      if (files != null) {
        var report = new Report(summary, monitor.history(), again(summary), timeline);
        console.err().println("Report: " + files.write(summary, report));
      }
    }
    return ExitStatus.DONE;
  }

  private RunSummary follow(
      Scenario scenario, RunMonitor monitor, RunListener listener, @Nullable ResultFiles files) {
    try {
      RunSummary summary =
          scenario.replications() == 1
              ? RunSummary.of(
                  scenario,
                  run(
                      scenario.simulation(),
                      Engines.choose(scenario, listener.and(monitor), pacing),
                      files,
                      ""))
              : replicate(scenario, monitor, files);
      if (scenario.replications() == 1) {
        monitor.ended(summary.longest());
      }
      summary = replay == null ? summary : summary.withWarnings(replay.warnings(summary.longest()));
      summary = summary.with(warmup);
      summary = files == null ? summary : summary.withFileWarnings();
      monitor.finish("summary", summary.toMap());
      return summary;
    } catch (RuntimeException e) {
      monitor.finish("error", String.valueOf(e.getMessage()));
      throw e;
    }
  }

  private static RunSummary replicate(
      Scenario scenario, RunMonitor monitor, @Nullable ResultFiles files) {
    Engine engine = Engines.choose(scenario, RunListener.NONE);
    // A parallel engine uses every worker already.
    boolean sequential = scenario.sync().protocol().equals(Engines.SEQUENTIAL);
    long start = System.nanoTime();
    Replications all =
        Replications.run(
            scenario.simulation(),
            scenario.replications(),
            sequential ? scenario.sync().workers() : 1,
            (simulation, number) -> {
              Result result = run(simulation, engine, files, "." + number);
              monitor.replicationDone(result.events().committed());
              return result;
            });
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    return RunSummary.of(scenario, all, seconds);
  }

  private static Result run(
      Simulation simulation, Engine engine, @Nullable ResultFiles files, String suffix) {
    if (files == null) {
      return simulation.run(engine);
    }
    try (ChannelFiles channels = files.channels(suffix)) {
      return simulation.output(channels).run(engine);
    }
  }

  /** The command that gives the same answer. Of a flag given twice, the last counts. */
  private List<String> again(RunSummary summary) {
    var words = new ArrayList<>(console.words());
    Simulation asked = summary.scenario().simulation();
    boolean wasStopped =
        summary.longest().stopReason() == StopReason.STOPPED && asked.stopCondition().isEmpty();
    if (out != null
        && words.get(1).equals("run")
        && (wasStopped || summary.longest().inputs().size() > asked.inputs().size())) {
      words.addAll(List.of("--replay", out.resolve(InputFile.NAME).toString()));
      words.addAll(List.of("--out", out.resolve("replay").toString()));
    }
    return words;
  }
}
