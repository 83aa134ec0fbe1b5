package org.rivalsim.cluster.internal;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.output.Outcome;

/**
 * How a run ended. The checkpoint that has this holds the objects' reports, so resuming from it
 * gives the result and runs none of the model's objects or factories.
 *
 * @param warnings of the model's declarations and of the engine
 * @param stoppedOn the {@link Figures} on which the stop condition held, if it ended the run
 * @param objectParts how many of the file's first parts are a checkpoint of their own, of the
 *     objects before they finished; a later end goes on from that
 */
@SuppressWarnings("ArrayRecordComponent") // Ends are never compared.
public record RunEnd(
    Outcome.Ending ending,
    List<String> warnings,
    @Nullable String engineChoice,
    boolean keptObjects,
    byte @Nullable [] stoppedOn,
    int objectParts) {

  /** What a stop condition's statistics are made from. */
  record Figures(Outcome outcome, List<ObjectReport> reports) {}

  /** A part of the checkpoint. */
  record Reports(List<ObjectReport> reports) {}

  /**
   * Why this end is not that of the simulation which resumes, whose stop condition and wish for
   * objects no fingerprint covers.
   */
  Optional<String> obstacleToReusing(Blueprint run, Codec codec) {
    if (run.simulation().keepsObjects() && !keptObjects) {
      return Optional.of("it kept no objects");
    } else if (stoppedOn == null) {
      return Optional.empty();
    }
    Figures then = codec.decode(stoppedOn, Figures.class);
    long time = ending.time();
    return then.outcome.nextStopCheck(time - 1) == time
            && then.outcome.shouldStop(time, then.reports)
        ? Optional.empty()
        : Optional.of("the stop condition no longer holds there");
  }
}
