package org.rivalsim.examples.timeparallel;

import org.rivalsim.timeparallel.Totals;

/**
 * The waits of consecutive jobs, in ticks. Their sum is kept exactly, in two words, because an
 * overloaded queue passes 64 bits and a sum of doubles would depend on the split.
 *
 * @param sumHigh multiples of 2^63
 * @param sumLow the rest, never negative
 */
record Waits(long jobs, long delayed, long longest, long sumHigh, long sumLow)
    implements Totals<Waits> {
  static final Waits NONE = new Waits(0, 0, 0, 0, 0);

  @Override
  public Waits plus(Waits later) {
    long low = sumLow + later.sumLow;
    return new Waits(
        jobs + later.jobs,
        delayed + later.delayed,
        Math.max(longest, later.longest),
        sumHigh + later.sumHigh + (low >>> 63),
        low & Long.MAX_VALUE);
  }

  double sum() {
    return sumHigh * 0x1p63 + (double) sumLow;
  }

  /** Adds up waits one by one. */
  static final class Tally {
    private long delayed;
    private long longest;
    private long sumHigh;
    private long sumLow;

    void add(long wait) {
      delayed += -wait >>> 63;
      longest = Math.max(longest, wait);
      accumulate(wait);
    }

    /** Records the difference that it makes when a wait counted elsewhere grows. */
    void lengthen(long wait, long by) {
      delayed += wait == 0 ? 1 : 0;
      longest = Math.max(longest, wait + by);
      accumulate(by);
    }

    private void accumulate(long ticks) {
      sumLow += ticks;
      if (sumLow < 0) {
        sumLow &= Long.MAX_VALUE;
        sumHigh++;
      }
    }

    Waits of(long jobs) {
      return new Waits(jobs, delayed, longest, sumHigh, sumLow);
    }
  }
}
