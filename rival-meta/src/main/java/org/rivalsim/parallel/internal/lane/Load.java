package org.rivalsim.parallel.internal.lane;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a lane has measured since it was last asked.
 *
 * @param kept the requests that it has handled, less those that it has undone
 * @param usefulNanos the time that went into those
 * @param stepsPerRequest what a request costs, beside the lane's own step from one turn to the
 *     next. That is much the same on any machine, and in code that is not compiled yet
 * @param shareForActors of its work, that of pairs which should be actors
 * @param isCrowded whether its JVM's heap is more than half full, garbage included
 * @param weights null unless they were asked for
 */
public record Load(
    long kept,
    long usefulNanos,
    float nanosPerRequest,
    float stepsPerRequest,
    float shareForActors,
    boolean isCrowded,
    @Nullable Weights weights)
    implements Answer {

  /**
   * The work of the lane's objects since they were last weighed, in requests of its average cost.
   *
   * @param ticks how far the lane has come meanwhile; on promises, lanes drift apart
   * @param objects the indexes of its declared objects
   * @param own the work of each of those
   * @param created the work of created objects, by the index of their ancestor; on several nodes
   *     only of those in buckets, and the rest is in {@code own}
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Weights(long ticks, int[] objects, float[] own, Map<Integer, Float> created) {}
}
