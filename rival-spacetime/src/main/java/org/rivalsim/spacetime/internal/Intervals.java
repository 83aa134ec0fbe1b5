package org.rivalsim.spacetime.internal;

import org.rivalsim.internal.Blueprint;
import org.rivalsim.internal.Ticks;

/**
 * Chooses where an interval ends. Long intervals are recomputed more, short ones synchronise more
 * (6.2), so unless the user fixes the length it moves toward where the two cost the same.
 */
final class Intervals {
  /** About what it costs to wake the workers and wait for them. */
  private static final long ITERATION_NANOS = 60_000;

  /** Progress and interruption are noticed between intervals. */
  private static final long PATIENCE_NANOS = 200_000_000;

  private final long fixed;
  private final long shortest;
  private long length;

  Intervals(Blueprint run, double fixedUnits) {
    fixed = fixedUnits == 0 ? 0 : Math.max(1, run.ticks().of(fixedUnits));
    shortest = Math.max(1, run.lookahead());
    length = shortest;
  }

  long endFrom(long start) {
    return fixed == 0 ? Ticks.plus(start, length) : Ticks.plus(start - start % fixed, fixed);
  }

  /** Learns from an interval that took so long, of which a share went into recomputing. */
  void learn(Interval past, long nanos, long iterations, double wastedShare) {
    double wasted = wastedShare * (double) nanos;
    boolean tooLong = nanos > PATIENCE_NANOS || wasted > (double) (iterations * ITERATION_NANOS);
    long was = Math.min(length, 2 * Math.min(Ticks.LAST, past.end() - past.start));
    length = Math.max(shortest, tooLong ? was - was / 4 : Ticks.plus(was, 1 + was / 4));
  }
}
