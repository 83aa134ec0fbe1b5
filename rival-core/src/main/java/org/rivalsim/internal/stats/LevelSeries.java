package org.rivalsim.internal.stats;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.Since;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.stats.Level;
import org.rivalsim.stats.SeriesPoint;

/** A time-weighted level. Its least and greatest values are those that lasted some time. */
final class LevelSeries extends Series {
  private static final int MOST_CHANGES = 64;
  private static final long[] NO_CHANGES = {};

  private final Batches area;
  private double value;
  private long since;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  /**
   * The tick and the bits of each value that lasted, for the extremes of a {@link LevelSum}. Null
   * once there are too many. Copies share it, and only the one that made it may append in place.
   */
  @Since(2)
  private long @Nullable [] changes = NO_CHANGES;

  @Since(2)
  private int used;

  private transient boolean ownsChanges;

  LevelSeries(Batches area) {
    this.area = area;
  }

  /** Sets the value. During the warm-up the tick is negative, and only the value is kept. */
  void set(long tick, double newValue) {
    if (tick > since) {
      area.integrate(since, tick, value);
      min = Math.min(min, value);
      max = Math.max(max, value);
      noteChange(value);
      since = tick;
    }
    value = newValue;
  }

  long @Nullable [] changes() {
    return changes == null || changes.length == used ? changes : Arrays.copyOf(changes, used);
  }

  /** The changes of a level that drops to 0 where it was closed. */
  long @Nullable [] changesToZero() {
    LevelSeries dropped = copy();
    dropped.noteChange(0);
    return dropped.changes();
  }

  private void noteChange(double lasted) {
    if (changes == null || lasted == (used == 0 ? 0 : Double.longBitsToDouble(changes[used - 1]))) {
      return;
    }
    if (used == 2 * MOST_CHANGES) {
      changes = null;
      return;
    }
    if (!ownsChanges || used == changes.length) {
      int room = ownsChanges ? Math.min(2 * used, 2 * MOST_CHANGES) : used + 2;
      changes = Arrays.copyOf(changes, room);
      ownsChanges = true;
    }
    changes[used++] = since;
    changes[used++] = Double.doubleToLongBits(lasted);
  }

  double value() {
    return value;
  }

  double min() {
    return min;
  }

  double max() {
    return max;
  }

  boolean leftZero() {
    return min < 0 || max > 0;
  }

  @Override
  void close(long end) {
    set(end, value);
  }

  /** Leaves the extremes, which a {@link LevelSum} finds. */
  @Override
  void merge(Series other) {
    LevelSeries that = (LevelSeries) other;
    area.merge(that.area);
    value += that.value;
  }

  @Override
  LevelSeries copy() {
    LevelSeries copy = new LevelSeries(new Batches(area));
    copy.value = value;
    copy.since = since;
    copy.min = min;
    copy.max = max;
    copy.changes = changes;
    copy.used = used;
    return copy;
  }

  @Override
  long bytes() {
    return 96 + area.bytes() + (changes == null ? 0 : 8L * changes.length);
  }

  @Override
  long digest() {
    return StableHash.combine(
        Double.doubleToLongBits(area.total()), Double.doubleToLongBits(value));
  }

  Level summary(long span) {
    boolean lasted = min <= max;
    return new Level(
        mean(span), lasted ? min : value, lasted ? max : value, value, batchMeans(span).interval());
  }

  double mean(long span) {
    return span > 0 ? area.total() / (double) span : value;
  }

  BatchMeans batchMeans(long span) {
    return area.perTime(span, 1);
  }

  /** The summary of a level into which others were merged. */
  Level summary(long span, LevelSum sum) {
    Level merged = summary(span);
    double[] extremes = sum.extremes(span);
    return new Level(merged.mean(), extremes[0], extremes[1], sum.last(span), merged.interval());
  }

  /** From the end of the run, at {@code span}, up to {@code end}, the level stays at its last. */
  List<SeriesPoint> points(Period period, long span, long end, double last) {
    Steps steps = area.steps(end);
    return steps.points(
        period,
        end,
        (at, from, to) ->
            (steps.sum(at) + last * (double) Math.max(0, to - Math.max(from, span)))
                / (double) (to - from));
  }
}
