package org.rivalsim.parallel.internal.lane;

import java.util.function.LongSupplier;

/**
 * Sizes a lane's slices: the stretches of work between two looks at its mailbox. Longer ones spread
 * the cost of batches and reports; shorter ones keep the other lanes informed.
 */
final class SliceSizer {
  private static final long SLICE_NANOS = 40_000;

  // A slice of long requests is stretched to hold this many, if the lane has objects enough.
  private static final int FEWEST_REQUESTS = 128;
  private static final int OBJECTS_PER_REQUEST = 4;
  private static final long LONGEST_SLICE_NANOS = 200_000;

  /** A lane that runs alone has nobody to inform, and only has to stay responsive. */
  private static final int SOLO_FACTOR = 16;

  private static final int PLENTY = 64;
  private static final int SHORTEST_LIMIT = 16;
  private static final int LONGEST_LIMIT = 512;
  private static final int SLICES_PER_REPORT = 48;
  private static final int SLICES_PER_SLOW_REPORT = 256;

  private final int slicesPerReport;
  private final LongSupplier clock;
  private int slicesSincePoll;
  private int size = 1;
  private int fewest;
  private long began;
  private float nanosPerRequest = 1000;

  /** Whether this round, and the last, had more safe work than one slice. */
  private boolean ample;

  private boolean wasAmple;

  // The requests in such slices.
  private long safeNow;
  private long safeBefore;

  SliceSizer(LongSupplier clock, boolean slowRounds) {
    slicesPerReport = slowRounds ? SLICES_PER_SLOW_REPORT : SLICES_PER_REPORT;
    this.clock = clock;
  }

  void roundEnded() {
    slicesSincePoll = 0;
    wasAmple = ample;
    ample = false;
    safeBefore = safeNow;
    safeNow = 0;
  }

  /**
   * A report waits for the safe work, since finishing that moves GVT most; but not for long. If the
   * horizon moves before the slower lane reaches it, the faster one need not wait.
   */
  boolean isReportOverdue() {
    return slicesSincePoll >= slicesPerReport;
  }

  boolean isAmple() {
    return ample || wasAmple;
  }

  /** Whether GVT rounds bring so much work that null messages would only cost. */
  boolean isPlentiful() {
    return Math.max(safeNow, safeBefore) >= PLENTY;
  }

  float nanosPerRequest() {
    return nanosPerRequest;
  }

  /** Starts a slice, and returns how many requests it may have. */
  int begin(int objects, boolean solo) {
    began = clock.getAsLong();
    fewest = solo ? 0 : Math.min(FEWEST_REQUESTS, objects / OBJECTS_PER_REQUEST);
    if (solo) {
      return SOLO_FACTOR * size;
    }
    // With few objects, flush often: delayed messages arrive as stragglers.
    return Math.min(size, SHORTEST_LIMIT + objects);
  }

  /** Ends a slice, and returns the nanoseconds that it took. */
  long end(int work, int allowed, long safeWork, boolean safeWorkLeft) {
    long nanos = Math.max(1, clock.getAsLong() - began);
    // On promises, the lane that is ahead uses up each step of its horizon within a slice.
    if (safeWorkLeft || safeWork >= PLENTY) {
      ample = true;
      safeNow += work;
    }
    slicesSincePoll++;
    if (work > allowed / 8) {
      long fits =
          Math.max(
              work * SLICE_NANOS / nanos, Math.min(fewest, work * LONGEST_SLICE_NANOS / nanos));
      size = (int) Math.max(1, Math.min(Math.min(LONGEST_LIMIT, 2L * size), (size + fits + 1) / 2));
      // One pause, such as the collector's, must not move the estimate far.
      float sample = Math.min(4 * nanosPerRequest, (float) nanos / work);
      nanosPerRequest += (sample - nanosPerRequest) / 8;
    }
    return nanos;
  }
}
