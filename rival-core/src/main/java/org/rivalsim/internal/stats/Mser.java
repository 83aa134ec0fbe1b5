package org.rivalsim.internal.stats;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The marginal standard error rule (White, 1997): discard the first d batch means, for the d that
 * leaves the least standard error. MSER-5 is this rule on means of five.
 *
 * @param discarded that d, at most half of the batches
 * @param settles false if the series has no steady state to be seen
 */
record Mser(int discarded, boolean settles) {
  /** The error of the last few batches is often small by chance. */
  private static final int ALWAYS_KEPT = 5;

  /** A standard deviation below this share of the values is only the noise of arithmetic. */
  private static final double NEGLIGIBLE = 1e-9;

  /** Neighbouring batches that are this alike have a memory about as long as the run. */
  private static final double LONG_MEMORY = 0.9;

  private static final int GROUPS = 10;

  /** Ten independent groups lie this close to a sloping line once in 1,000 times. */
  private static final double STEADY_TREND = 0.87;

  /**
   * By the usual test, a run is too short if the least error lies in its second half. That befalls
   * many a steady queue by chance, so the batches that are kept must also trend or wander.
   */
  static Mser of(double[] batches) {
    double[] errors = squaredErrors(batches);
    int half = batches.length / 2;
    int discarded = leastAmong(errors, half);
    double[] kept = Arrays.copyOfRange(batches, discarded, batches.length);
    boolean late = leastAmong(errors, batches.length - ALWAYS_KEPT) > half;
    return new Mser(discarded, !late || !(wanders(kept) || trends(kept)));
  }

  /** For each d, the squared standard error of the mean of the batches from d on. */
  private static double[] squaredErrors(double[] batches) {
    double[] errors = new double[batches.length];
    double mean = 0;
    double squares = 0;
    for (int from = batches.length - 1; from >= 0; from--) {
      double count = batches.length - from;
      double shift = batches[from] - mean;
      mean += shift / count;
      squares += shift * (batches[from] - mean);
      boolean constant = Math.sqrt(squares / count) <= NEGLIGIBLE * Math.abs(mean);
      errors[from] = constant ? 0 : squares / (count * count);
    }
    return errors;
  }

  private static int leastAmong(double[] errors, int last) {
    return IntStream.rangeClosed(0, last).reduce(0, (a, b) -> errors[b] < errors[a] ? b : a);
  }

  private static boolean wanders(double[] batches) {
    int last = batches.length - 1;
    return correlation(Arrays.copyOf(batches, last), Arrays.copyOfRange(batches, 1, last + 1))
        > LONG_MEMORY;
  }

  /** Tests the means of groups of batches, which have less noise and less memory. */
  private static boolean trends(double[] batches) {
    int groups = Math.min(GROUPS, batches.length);
    double[] means = new double[groups];
    Arrays.setAll(
        means,
        at ->
            Arrays.stream(batches, at * batches.length / groups, (at + 1) * batches.length / groups)
                .average()
                .orElseThrow());
    double[] order = IntStream.range(0, groups).asDoubleStream().toArray();
    return Math.abs(correlation(order, means)) > STEADY_TREND;
  }

  /** Pearson's; NaN if either side is constant. */
  private static double correlation(double[] x, double[] y) {
    double meanX = Arrays.stream(x).average().orElseThrow();
    double meanY = Arrays.stream(y).average().orElseThrow();
    double both = 0;
    double squaresX = 0;
    double squaresY = 0;
    for (int at = 0; at < x.length; at++) {
      both += (x[at] - meanX) * (y[at] - meanY);
      squaresX += (x[at] - meanX) * (x[at] - meanX);
      squaresY += (y[at] - meanY) * (y[at] - meanY);
    }
    return both / Math.sqrt(squaresX * squaresY);
  }
}
