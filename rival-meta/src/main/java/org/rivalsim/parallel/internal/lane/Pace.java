package org.rivalsim.parallel.internal.lane;

import java.util.function.LongSupplier;

/**
 * Sizes a lane's slices: the stretches of work between two looks at its mailbox. Longer ones spread
 * the cost of batches and reports; shorter ones keep the other lanes informed.
 */
final class Pace {
  private static final long SLICE_NANOS = 40_000;
  private static final int STOPGAP_DIVISOR = 8;
  private static final int SHORTEST_LIMIT = 16;
  private static final int LONGEST_LIMIT = 512;

  private static final int SLICES_PER_REPORT = 48;
  private static final int SLICES_PER_SLOW_REPORT = 256;

  private final int slicesPerReport;
  private int slicesSincePoll;
  private final LongSupplier clock;
  private final int limit;
  private int size = 1;
  private long began;

  /** Whether this round, and the last, had more safe work than one slice. */
  private boolean ample;

  private boolean wasAmple;

  /** With few objects, one that runs long unheard-of is soon in another's past. */
  Pace(LongSupplier clock, int objects, boolean slowRounds) {
    slicesPerReport = slowRounds ? SLICES_PER_SLOW_REPORT : SLICES_PER_REPORT;
    this.clock = clock;
    limit = Math.min(LONGEST_LIMIT, SHORTEST_LIMIT + objects);
  }

  void roundEnded() {
    slicesSincePoll = 0;
    wasAmple = ample;
    ample = false;
  }

  /**
   * Safe work puts a report off, since finishing it moves GVT most; but not for long. A horizon
   * that moves before it is reached spares the faster lane its wait for the slower.
   */
  boolean isReportOverdue() {
    return slicesSincePoll >= slicesPerReport;
  }

  boolean isAmple() {
    return ample || wasAmple;
  }

  /**
   * Starts a slice, and returns how many requests or turns it may have. Where each poll brings
   * ample safe work, speculation only fills the wait for the next, and must not delay reading it.
   */
  int begin(boolean safe) {
    began = clock.getAsLong();
    return !safe && isAmple() ? Math.max(1, size / STOPGAP_DIVISOR) : size;
  }

  /** Ends a slice, and returns the nanoseconds that it took. */
  long end(int work, boolean safeWorkLeft) {
    long nanos = Math.max(1, clock.getAsLong() - began);
    ample |= safeWorkLeft;
    slicesSincePoll++;
    if (work > size / STOPGAP_DIVISOR) {
      long fits = work * SLICE_NANOS / nanos;
      size = (int) Math.max(1, Math.min(Math.min(limit, 2L * size), (size + fits + 1) / 2));
    }
    return nanos;
  }
}
