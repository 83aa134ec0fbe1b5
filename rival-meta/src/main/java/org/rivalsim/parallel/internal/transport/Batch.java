package org.rivalsim.parallel.internal.transport;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Signal;

/**
 * Signals from one lane to another. Batches between two lanes must arrive once and in order.
 *
 * @param round the GVT round that counts it
 * @param promise null if the sender makes none
 */
public record Batch(long round, List<Signal> signals, @Nullable Promise promise) {
  /**
   * No later batch of a lane comes of a request before a tick.
   *
   * @param earned whether the lane has got there by work, and not merely on others' promises
   */
  public record Promise(int lane, long time, boolean earned) {}
}
