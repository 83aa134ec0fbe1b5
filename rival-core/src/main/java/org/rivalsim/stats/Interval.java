package org.rivalsim.stats;

/** A 95% confidence interval. Both ends are NaN when there is too little data for one. */
public record Interval(double low, double high) {
  /** Half the interval's width. */
  public double halfWidth() {
    return (high - low) / 2;
  }

  /** Whether the value lies within it. */
  public boolean contains(double value) {
    return low <= value && value <= high;
  }
}
