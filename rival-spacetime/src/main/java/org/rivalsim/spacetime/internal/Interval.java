package org.rivalsim.spacetime.internal;

import java.util.concurrent.atomic.AtomicLong;

/** The stretch of time [start, end) whose regions are being computed. All before it is final. */
final class Interval {
  final long start;

  /** No input before this tick can change, so a request there needs no checkpoint. */
  final long certainBefore;

  /**
   * How many requests a region may visit before it {@link #cutAfter cuts}. That bounds its history,
   * and how long a wrong message can keep one iteration ahead of its withdrawal.
   */
  final int budget;

  private final long plannedEnd;
  private final AtomicLong end;

  Interval(long start, long end, long certainBefore, int budget) {
    this.start = start;
    this.plannedEnd = end;
    this.end = new AtomicLong(end);
    this.certainBefore = certainBefore;
    this.budget = budget;
  }

  long end() {
    return end.get();
  }

  boolean wasCut() {
    return end() < plannedEnd;
  }

  /** Ends the interval early. What was computed past the cut is an estimate for the next one. */
  void cutAfter(long tick) {
    end.accumulateAndGet(tick + 1, Math::min);
  }
}
