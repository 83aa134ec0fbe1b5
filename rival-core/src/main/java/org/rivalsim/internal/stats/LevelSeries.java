package org.rivalsim.internal.stats;

import org.rivalsim.internal.state.StableHash;
import org.rivalsim.stats.Level;

/** A time-weighted level. Its least and greatest values are those that lasted some time. */
final class LevelSeries extends Series {
  private final Batches area;
  private double value;
  private long since;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  LevelSeries(Batches area) {
    this.area = area;
  }

  /** Sets the value. During the warm-up the tick is negative, and only the value is kept. */
  void set(long tick, double newValue) {
    if (tick > since) {
      area.integrate(since, tick, value);
      min = Math.min(min, value);
      max = Math.max(max, value);
      since = tick;
    }
    value = newValue;
  }

  @Override
  Series closed(long end) {
    LevelSeries closed = copy();
    closed.set(end, value);
    return closed;
  }

  @Override
  void merge(Series other) {
    LevelSeries that = (LevelSeries) other;
    area.merge(that.area);
    value += that.value;
    min = Math.min(min, that.min);
    max = Math.max(max, that.max);
  }

  @Override
  LevelSeries copy() {
    LevelSeries copy = new LevelSeries(new Batches(area));
    copy.value = value;
    copy.since = since;
    copy.min = min;
    copy.max = max;
    return copy;
  }

  @Override
  long digest() {
    return StableHash.combine(
        Double.doubleToLongBits(area.total()), Double.doubleToLongBits(value));
  }

  Level summary(long span) {
    boolean lasted = min <= max;
    double mean = span > 0 ? area.total() / (double) span : value;
    return new Level(
        mean, lasted ? min : value, lasted ? max : value, value, area.perTime(span, 1));
  }
}
