package org.rivalsim.internal.event;

import java.math.BigDecimal;

/**
 * Converts between model units and ticks, the whole numbers in which engines count time.
 *
 * @param perUnit ticks to one model unit
 */
public record Ticks(long perUnit) {
  /** Later than every request. */
  public static final long NEVER = Long.MAX_VALUE;

  /** The last tick a request can have. Two such times add up without overflow. */
  public static final long LAST = (1L << 62) - 1;

  /** Adds a span that is not negative, staying at {@link #NEVER} once there. */
  public static long plus(long time, long span) {
    long sum = time + span;
    return sum < time ? NEVER : sum;
  }

  /** The nearest tick; {@link #NEVER} for anything too long, infinity included. */
  public long of(double units) {
    long ticks = Math.round(units * (double) perUnit);
    return ticks > LAST ? NEVER : ticks;
  }

  public double units(long ticks) {
    return ticks == NEVER ? Double.POSITIVE_INFINITY : (double) ticks / (double) perUnit;
  }

  /**
   * The same, but rounded up where a double is too coarse, so that it stands for no earlier tick.
   */
  public double unitsFrom(long ticks) {
    double units = units(ticks);
    while (of(units) < ticks) {
      units = Math.nextUp(units);
    }
    return units;
  }

  /** A time as messages show it: 2.5 or 100, never 1.0E2. */
  public String text(long ticks) {
    return ticks == NEVER
        ? "inf"
        : BigDecimal.valueOf(units(ticks)).stripTrailingZeros().toPlainString();
  }
}
