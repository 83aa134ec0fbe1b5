package org.rivalsim.parallel.internal.lane;

import java.util.function.LongSupplier;

/**
 * Sizes a lane's slices: the stretches of work between two looks at its mailbox. Longer ones spread
 * the cost of batches and reports; shorter ones keep the other lanes informed.
 */
final class Pace {
  private static final long SLICE_NANOS = 40_000;
  private static final int SHORTEST_LIMIT = 16;
  private static final int LONGEST_LIMIT = 512;

  private final LongSupplier clock;
  private final int limit;
  private int size = 1;
  private long began;

  /** With few objects, one that runs long unheard-of is soon in another's past. */
  Pace(LongSupplier clock, int objects) {
    this.clock = clock;
    limit = Math.min(LONGEST_LIMIT, SHORTEST_LIMIT + objects);
  }

  /** Starts a slice, and returns how many requests or turns it may have. */
  int begin() {
    began = clock.getAsLong();
    return size;
  }

  void end(int work) {
    if (work > 0) {
      long fits = work * SLICE_NANOS / Math.max(1, clock.getAsLong() - began);
      size = (int) Math.max(1, Math.min(Math.min(limit, 2L * size), (size + fits + 1) / 2));
    }
  }
}
