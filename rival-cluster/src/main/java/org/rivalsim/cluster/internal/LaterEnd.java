package org.rivalsim.cluster.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.store.ValueFile;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.FileErrors;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.internal.output.StatisticsReplay;
import org.slf4j.LoggerFactory;

/**
 * How a run goes on to a later end than that of its checkpoints.
 *
 * @param from a checkpoint that has been fitted to the later end; null for the run's start
 * @param output where the sinks go back to
 */
record LaterEnd(@Nullable Checkpoint from, Sinks.Position output) {
  /**
   * Takes the newest state that the earlier end has left no mark on, and warns if that repeats some
   * of the run. It changes no file.
   *
   * @param unmarked the newest checkpoint whose outlook is clear, if there is one
   */
  static LaterEnd choose(
      Checkpoint newest,
      Optional<Checkpoint> unmarked,
      Path directory,
      Blueprint run,
      Codec codec) {
    Outlook last = Objects.requireNonNull(newest.header().outlook());
    if (unmarked.isEmpty()) {
      return fromTheStart(last, Objects.requireNonNull(last.loss()));
    }
    Checkpoint from = unmarked.get().beforeFinishing();
    ValueFile.Mark mark = Objects.requireNonNull(from.header().outlook()).values();
    if (!ValueFile.holds(directory, mark)) {
      return fromTheStart(last, "its statistics.log is missing or damaged");
    }
    StatisticsReplay replay = new StatisticsReplay(run);
    try {
      ValueFile.replay(directory, mark, replay);
    } catch (IOException failed) {
      throw new InputException(
          "Cannot read the statistics in " + directory + ": " + FileErrors.reason(failed));
    }
    if (replay.stop().isPresent()) {
      String time = run.ticks().text(replay.stop().getAsLong());
      return fromTheStart(last, "under the later end its stop condition holds at time " + time);
    }
    if (last.loss() != null) {
      warn("time " + run.ticks().text(from.header().time()), last.loss());
    }
    Outcome outcome = codec.decode(from.outcome(), Outcome.class);
    var extension = new Extension(outcome.extend(replay), List.copyOf(replay.shares()));
    return new LaterEnd(from.extended(codec.encode(outcome), extension), from.header().output());
  }

  private static LaterEnd fromTheStart(Outlook last, String reason) {
    warn("its start", reason);
    return new LaterEnd(null, last.origin());
  }

  private static void warn(String place, String reason) {
    LoggerFactory.getLogger(LaterEnd.class)
        .warn("To reach the later end, the run goes back to {}, because {}.", place, reason);
  }
}
