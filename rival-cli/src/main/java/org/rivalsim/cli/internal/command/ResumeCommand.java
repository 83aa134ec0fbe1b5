package org.rivalsim.cli.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Simulation;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.CheckpointNote;
import org.rivalsim.cli.internal.scenario.ClusterSettings;
import org.rivalsim.cli.internal.scenario.ModelCatalog;
import org.rivalsim.cli.internal.scenario.SavedRun;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cli.internal.scenario.SyncSettings;
import org.rivalsim.spi.Parameters;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "resume",
    description = "Continue a run from its newest good checkpoint, or to a later end.")
public final class ResumeCommand implements Callable<Integer> {
  @CommandLine.Parameters(index = "0", paramLabel = "DIR", description = "The run's --checkpoint.")
  private Path directory = Path.of("");

  @Option(
      names = "--until",
      paramLabel = "T",
      description = "A later end, which the run then has as if from the start. Default: as before.")
  private @Nullable String until;

  @Mixin private TuningOptions tuning = new TuningOptions();

  @Option(
      names = "--hosting",
      paramLabel = "H",
      description = "actors or fused. Default: as before.")
  private @Nullable String hosting;

  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "Lanes per node. Default: the cores.")
  private @Nullable String workers;

  @Mixin private NodeOptions nodeOptions = new NodeOptions();

  @Option(names = "--checkpoint-every", paramLabel = "T", description = "Default: as before.")
  private @Nullable String every;

  @Option(
      names = "--classpath",
      paramLabel = "PATH",
      description = "Jars and directories with your own models, if they have moved.")
  private List<String> classpath = new ArrayList<>();

  @Mixin private PaceOption pace = new PaceOption();

  @Mixin private AdminOptions admin = new AdminOptions();

  @Mixin private Console console = new Console();

  @Override
  public Integer call() {
    var saved = new SavedRun(directory);
    CheckpointNote note = saved.note();
    ClusterSettings nodes = nodeOptions.read();
    Scenario scenario =
        saved.restore(
            sync(note.sync(), nodes),
            nodes,
            CheckpointOptions.interval(every, note.every()),
            new ModelCatalog(classpath).classpath());
    if (until != null) {
      scenario = withLaterEnd(scenario, saved, Parameters.of(Map.of("--until", until)));
    }
    return new RunCommand(pace, admin, note.out(), console)
        .executeResumable(scenario, console.words());
  }

  /** An interval between checkpoints that was the usual share of the run stays that share. */
  private Scenario withLaterEnd(Scenario scenario, SavedRun saved, Parameters flag) {
    Simulation before = scenario.simulation();
    double end = ScenarioOptions.endOf(before, flag);
    saved.checkEnd(end);
    var kept = Objects.requireNonNull(scenario.nodes().checkpoints());
    if (every == null && kept.every() == CheckpointOptions.usualInterval(before.until())) {
      if (Double.isInfinite(end)) {
        throw new InputException("--until: a run without an end needs --checkpoint-every");
      }
      double interval = CheckpointOptions.usualInterval(end);
      kept = new ClusterSettings.Checkpoints(directory, interval, true, kept.out());
    }
    return scenario.with(before.until(end)).with(scenario.nodes().with(kept));
  }

  /** A protocol on the command line replaces the run's own, with its groups and retunes. */
  private SyncSettings sync(SyncSettings before, ClusterSettings nodes) {
    var flags = new LinkedHashMap<String, @Nullable String>(tuning.flags());
    flags.put("--hosting", hosting != null ? hosting : Text.name(before.hosting()));
    flags.put("--workers", workers);
    SyncSettings given =
        SyncSettings.read(
            Parameters.of(Map.of()), Parameters.of(flags), before.protocol(), nodes.usualWorkers());
    boolean retuned = tuning.flags().values().stream().anyMatch(Objects::nonNull);
    return retuned
        ? given
        : new SyncSettings(
            before.tuning(),
            given.hosting(),
            given.workers(),
            given.regions(),
            before.groups(),
            before.retunes(),
            given.mayUseFewerWorkers());
  }
}
