package org.rivalsim.cluster.internal;

import org.jspecify.annotations.Nullable;
import org.rivalsim.cluster.internal.store.ValueFile;

/**
 * What a checkpoint says of going on to a later end.
 *
 * @param refusal why the run cannot; null if it can
 * @param loss why it cannot from this checkpoint, but only from an earlier one; null if it can
 * @param values how much of the log of values lies before the checkpoint
 * @param origin where the sinks stood as the run began
 */
public record Outlook(
    @Nullable String refusal, @Nullable String loss, ValueFile.Mark values, Sinks.Position origin) {
  static final String EARLIER_RELEASE =
      "an earlier release of Rival began it, and dropped what lay past the end";
  static final String BUILT_FROM_END =
      "its model was built from the end, for which it called World.until()";

  boolean isClear() {
    return refusal == null && loss == null;
  }
}
