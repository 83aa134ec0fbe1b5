package org.rivalsim.stats;

/** The equal bins of a histogram over [low, high). Values outside are counted too. */
public record Bins(double low, double high, int count) {
  private static final int MAX_COUNT = 100_000;

  /** Checks the range, and that there are 1 to 100,000 bins. */
  public Bins {
    if (!(low < high) || !Double.isFinite(high - low) || count < 1 || count > MAX_COUNT) {
      throw new IllegalArgumentException(
          "a histogram needs finite low < high and 1 to %d bins, not %d over [%s, %s)"
              .formatted(MAX_COUNT, count, low, high));
    }
  }
}
