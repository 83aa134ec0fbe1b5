package org.rivalsim.internal.gvt;

import java.util.Arrays;

/** A number of batches for each lane. Immutable. */
public final class Counts {
  public static final Counts NONE = new Counts(new int[0]);

  private final int[] byLane;

  Counts(int[] byLane) {
    this.byLane = byLane;
  }

  public int of(int lane) {
    return lane < byLane.length ? byLane[lane] : 0;
  }

  boolean isZero() {
    return byLane.length == 0;
  }

  Counts plus(Counts other) {
    if (isZero() || other.isZero()) {
      return isZero() ? other : this;
    }
    int[] sum = new int[byLane.length];
    Arrays.setAll(sum, lane -> byLane[lane] + other.byLane[lane]);
    return new Counts(sum);
  }
}
