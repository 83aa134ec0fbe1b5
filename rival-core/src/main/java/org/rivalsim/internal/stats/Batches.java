package org.rivalsim.internal.stats;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.TDistribution;
import org.rivalsim.stats.Interval;

/**
 * Sums over 16 to 32 equal spans of time, for intervals by batch means. The spans double as time
 * passes, on a grid that all objects share, so that they merge and the end need not be known.
 */
final class Batches {
  private static final int COUNT = 32;
  private static final int FEWEST = 4;

  /** With a known end, the first width is chosen so that this many doublings just fit it. */
  private static final int DOUBLINGS = 12;

  private final double[] sums;
  private long width;

  Batches(Period period) {
    sums = new double[COUNT];
    long span = period.until() - period.warmup();
    width = period.until() == Long.MAX_VALUE ? 1 : span / ((long) COUNT << DOUBLINGS) + 1;
  }

  Batches(Batches original) {
    sums = original.sums.clone();
    width = original.width;
  }

  /** Adds an amount at a tick, counted from the warm-up. */
  void add(long tick, double amount) {
    cover(tick);
    sums[(int) (tick / width)] += amount;
  }

  /** Adds a value's integral over [from, to). */
  void integrate(long from, long to, double value) {
    cover(to - 1);
    for (long at = from; at < to; ) {
      int batch = (int) (at / width);
      long end = Math.min(to, (batch + 1) * width);
      sums[batch] += value * (double) (end - at);
      at = end;
    }
  }

  void merge(Batches other) {
    while (width < other.width) {
      widen();
    }
    for (int batch = 0; batch < COUNT; batch++) {
      sums[(int) (batch / (width / other.width))] += other.sums[batch];
    }
  }

  double total() {
    return Arrays.stream(sums).sum();
  }

  /** The interval of the total per unit of time, over a span that starts at the warm-up. */
  Interval perTime(long span, double ticksPerUnit) {
    Batches covered = new Batches(this);
    covered.cover(span - 1);
    double[] lengths = new double[COUNT];
    for (int batch = 0; batch < COUNT; batch++) {
      long length = Math.max(0, Math.min(covered.width, span - batch * covered.width));
      lengths[batch] = (double) length / ticksPerUnit;
    }
    return interval(covered.sums, lengths);
  }

  /** The interval of the ratio of this total to another, which was added to at the same ticks. */
  Interval per(Batches weights) {
    return interval(sums, weights.sums);
  }

  /** The classical ratio estimator, which lets batches differ in weight. */
  private static Interval interval(double[] sums, double[] weights) {
    double weight = Arrays.stream(weights).sum();
    double ratio = Arrays.stream(sums).sum() / weight;
    int used = 0;
    double squares = 0;
    for (int batch = 0; batch < COUNT; batch++) {
      if (weights[batch] > 0) {
        double residual = sums[batch] - ratio * weights[batch];
        squares += residual * residual;
        used++;
      }
    }
    if (used < FEWEST) {
      return new Interval(Double.NaN, Double.NaN);
    }
    double error = Math.sqrt(squares * used / (used - 1)) / weight;
    double half = TDistribution.of(used - 1).inverseCumulativeProbability(0.975) * error;
    return new Interval(ratio - half, ratio + half);
  }

  private void cover(long tick) {
    while (tick / COUNT >= width) {
      widen();
    }
  }

  private void widen() {
    for (int batch = 0; batch < COUNT / 2; batch++) {
      sums[batch] = sums[2 * batch] + sums[2 * batch + 1];
    }
    Arrays.fill(sums, COUNT / 2, COUNT, 0);
    width *= 2;
  }
}
