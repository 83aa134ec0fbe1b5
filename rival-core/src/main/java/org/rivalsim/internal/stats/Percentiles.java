package org.rivalsim.internal.stats;

import java.math.BigInteger;
import java.util.List;

/**
 * Reads percentiles from the bins of a {@link Sketch}. The middle of a bin may be a value that
 * cannot occur, such as 1.008 among whole numbers. So where the extremes, the sum and every bin fit
 * a grid, the answer lies on that grid. Finding the grid here keeps the cost off {@code observe}.
 *
 * @param bins those that hold values, in ascending order
 */
record Percentiles(List<Sketch.Bin> bins, long count, double sum, double min, double max) {
  /** The grids that are tried: whole numbers, tenths, hundredths and thousandths. */
  private static final double[] STEPS_PER_UNIT = {1, 10, 100, 1000};

  /** How far arithmetic may have moved a value, as a share of it. */
  private static final double NOISE = 1e-9;

  /** The value of this rank, counted from 1. */
  double valueAt(long rank) {
    if (count == 0) {
      return Double.NaN;
    }
    int at = 0;
    for (long seen = bins.get(0).count(); seen < rank; seen += bins.get(at).count()) {
      at++;
    }
    if (holdsOnlyExtremes()) {
      return at == 0 ? min : max;
    }
    return Math.max(min, Math.min(max, valueIn(bins.get(at))));
  }

  boolean areWhole() {
    return lieOnGrid(1);
  }

  private boolean lieOnGrid(double scale) {
    return isWhole(min * scale) && isWhole(max * scale) && isWhole(sum * scale) && fits(1, scale);
  }

  private boolean holdsOnlyExtremes() {
    if (bins.size() != 2) {
      return false;
    }
    double lows = min * (double) bins.get(0).count();
    double highs = max * (double) bins.get(1).count();
    return Math.abs(lows + highs - sum) <= NOISE * (Math.abs(lows) + Math.abs(highs));
  }

  private double valueIn(Sketch.Bin bin) {
    for (double scale : STEPS_PER_UNIT) {
      if (lieOnGrid(scale)) {
        long step = widestStep(bin, scale);
        // Thousandths that crowd a bin are as good as continuous.
        boolean dense = scale > 100 && (double) step < (bin.high() - bin.low()) * scale;
        return dense ? bin.middle() : nearest(bin, step, scale);
      }
    }
    return bin.middle();
  }

  /**
   * The step of values such as 100, 200 and 500, or else 1. Only a step that is wider than two bins
   * leaves the empty bins that bear it out.
   */
  private long widestStep(Sketch.Bin bin, double scale) {
    long common = whole(min * scale).gcd(whole(max * scale)).gcd(whole(sum * scale)).longValue();
    double least = Math.max(2, 2 * (bin.high() - bin.low()) * scale);
    for (int parts = 1; parts <= 1000 && (double) common / parts >= least; parts++) {
      if (common % parts == 0 && fits(common / parts, scale)) {
        return common / parts;
      }
    }
    return 1;
  }

  private boolean fits(long step, double scale) {
    for (Sketch.Bin bin : bins) {
      double value = nearest(bin, step, scale);
      double slack = NOISE * Math.max(1 / scale, Math.abs(value));
      if (value < bin.low() - slack || value > bin.high() + slack) {
        return false;
      }
    }
    return true;
  }

  private static double nearest(Sketch.Bin bin, long step, double scale) {
    // A tie goes to the end nearer 0, which belongs to the bin as the other end does not.
    return Math.rint(bin.middle() * (1 - 1e-14) * scale / (double) step) * (double) step / scale
        + 0.0;
  }

  private static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value))
        <= Math.min(0.01, NOISE * Math.max(1, Math.abs(value)));
  }

  private static BigInteger whole(double value) {
    return BigInteger.valueOf(Math.round(value));
  }
}
