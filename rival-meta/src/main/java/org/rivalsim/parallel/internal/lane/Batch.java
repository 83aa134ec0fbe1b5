package org.rivalsim.parallel.internal.lane;

import java.util.List;
import org.rivalsim.internal.event.Signal;

/**
 * Signals from one lane to another. Batches between two lanes must arrive once and in order.
 *
 * @param round the GVT round that counts it
 * @param sender the lane that promises
 * @param promise no later batch of that lane brings or cancels a request before this tick
 */
public record Batch(long round, List<Signal> signals, int sender, long promise) {
  /** A batch that promises nothing. */
  public Batch(long round, List<Signal> signals) {
    this(round, signals, -1, 0);
  }
}
