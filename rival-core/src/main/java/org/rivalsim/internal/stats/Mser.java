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

  private static final int COARSE = 5;

  /**
   * By the usual test, a run is too short if the least error lies in its second half. That befalls
   * some steady series by chance, so the batches that are kept must also trend or be correlated.
   *
   * @param tests how many statistics share the chance of a false alarm
   */
  static Mser of(double[] batches, int tests) {
    double[] errors = squaredErrors(batches);
    int half = batches.length / 2;
    int discarded = leastAmong(errors, half);
    double[] kept = Arrays.copyOfRange(batches, discarded, batches.length);
    boolean late = leastAmong(errors, batches.length - ALWAYS_KEPT) > half;
    return new Mser(
        discarded, !late || !(areDependent(kept, 1, tests) || areDependent(kept, COARSE, tests)));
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

  /** Tests the sums of groups of batches, since noise can hide a slow trend from single ones. */
  private static boolean areDependent(double[] batches, int group, int tests) {
    double[] sums = new double[batches.length / group];
    Arrays.setAll(sums, at -> Arrays.stream(batches, at * group, (at + 1) * group).sum());
    double[] weights = new double[sums.length];
    Arrays.fill(weights, 1);
    return new BatchMeans(sums, weights).areDependent(tests);
  }
}
