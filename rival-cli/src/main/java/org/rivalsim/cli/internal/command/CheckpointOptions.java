package org.rivalsim.cli.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.scenario.ClusterSettings;
import org.rivalsim.cli.internal.scenario.SavedRun;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.spi.Parameters;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** The options that make a run resumable. */
final class CheckpointOptions {
  private static final int USUAL_CHECKPOINTS = 20;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      description = "Save the run here, to recover from a lost node or to resume.")
  private @Nullable Path directory;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "T",
      description = "Model time between checkpoints. Default: a twentieth of the run.")
  private @Nullable String every;

  @Option(
      names = "--resume",
      description = "Go on from --checkpoint DIR if it holds this run, and start otherwise.")
  private boolean resume;

  /** The scenario with the checkpoints that the options ask for. */
  Scenario applyTo(Scenario scenario, @Nullable Path out) {
    if (directory == null) {
      if (every != null || resume) {
        throw new InputException(
            (resume ? "--resume" : "--checkpoint-every") + ": needs --checkpoint DIR");
      }
      return scenario;
    }
    double until = scenario.simulation().until();
    if (every == null && Double.isInfinite(until)) {
      throw new InputException("--checkpoint: a run without an end needs --checkpoint-every");
    }
    double interval = interval(every, usualInterval(until));
    Scenario fresh =
        scenario.with(
            scenario
                .nodes()
                .with(new ClusterSettings.Checkpoints(directory, interval, false, out)));
    Optional<SavedRun> saved = resume ? SavedRun.ifAnyIn(directory) : Optional.empty();
    if (resume && saved.isEmpty()) {
      LoggerFactory.getLogger(CheckpointOptions.class)
          .info("{} holds no checkpoint, so the run starts", directory);
    }
    return saved.map(run -> run.continueAs(fresh)).orElse(fresh);
  }

  /** The warm-up of the run that {@code --resume} will go on with, if there is one. */
  Optional<Double> savedWarmup() {
    return resume && directory != null
        ? SavedRun.ifAnyIn(directory).map(SavedRun::warmup)
        : Optional.empty();
  }

  /** The same command, with {@code --resume} among its options. */
  List<String> resuming(List<String> command) {
    var words = new ArrayList<>(command);
    if (!resume) {
      words.add(words.contains("--") ? words.indexOf("--") : words.size(), "--resume");
    }
    return words;
  }

  static double usualInterval(double until) {
    return Math.max(Double.MIN_VALUE, until / USUAL_CHECKPOINTS);
  }

  static double interval(@Nullable String flag, double usual) {
    return flag == null
        ? usual
        : Parameters.of(Map.of("--checkpoint-every", flag)).positive("checkpoint-every");
  }
}
