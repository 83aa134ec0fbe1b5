package org.rivalsim.internal.stats;

import java.util.List;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.stats.Interval;
import org.rivalsim.stats.SeriesPoint;
import org.rivalsim.stats.Tally;

/** A tally. Its variance is kept by Welford's method, which does not cancel. */
final class TallySeries extends Series implements Tally {
  private final Batches sums;
  private final Batches counts;
  private final Sketch sketch;
  private long count;
  private double sum;
  private double runningMean;
  private double squares;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  TallySeries(Period period, String name) {
    this(new Batches(period, name), new Batches(period, name), new Sketch());
  }

  private TallySeries(Batches sums, Batches counts, Sketch sketch) {
    this.sums = sums;
    this.counts = counts;
    this.sketch = sketch;
  }

  void add(long tick, double value) {
    sums.add(tick, value);
    counts.add(tick, 1);
    sketch.add(value);
    absorb(1, value, value, 0, value, value);
  }

  private void absorb(long n, double total, double mean, double spread, double low, double high) {
    double shift = mean - runningMean;
    double share = (double) n / (double) (count + n);
    squares += spread + shift * shift * (double) count * share;
    runningMean += shift * share;
    count += n;
    sum += total;
    min = Math.min(min, low);
    max = Math.max(max, high);
  }

  @Override
  void merge(Series other) {
    TallySeries that = (TallySeries) other;
    if (that.count > 0) {
      sums.merge(that.sums);
      counts.merge(that.counts);
      sketch.merge(that.sketch);
      absorb(that.count, that.sum, that.runningMean, that.squares, that.min, that.max);
    }
  }

  @Override
  TallySeries copy() {
    TallySeries copy = new TallySeries(new Batches(sums), new Batches(counts), sketch.copy());
    copy.count = count;
    copy.sum = sum;
    copy.runningMean = runningMean;
    copy.squares = squares;
    copy.min = min;
    copy.max = max;
    return copy;
  }

  @Override
  long bytes() {
    return 120 + sums.bytes() + counts.bytes() + sketch.bytes();
  }

  @Override
  long digest() {
    return StableHash.combine(
        count + Double.doubleToLongBits(sum), Double.doubleToLongBits(squares));
  }

  List<SeriesPoint> points(Period period, long span) {
    Steps values = sums.steps(span);
    Steps observed = counts.steps(span);
    return observed.points(period, span, (at, from, to) -> values.sum(at) / observed.sum(at));
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public double sum() {
    return sum;
  }

  @Override
  public double mean() {
    return sum / (double) count;
  }

  @Override
  public double standardDeviation() {
    return count < 2 ? Double.NaN : Math.sqrt(squares / (double) (count - 1));
  }

  @Override
  public double min() {
    return count == 0 ? Double.NaN : min;
  }

  @Override
  public double max() {
    return count == 0 ? Double.NaN : max;
  }

  @Override
  public double percentile(double percent) {
    if (!(percent >= 0 && percent <= 100)) {
      throw new IllegalArgumentException("a percentile is from 0 to 100, not " + percent);
    }
    if (percent == 0 || percent == 100) {
      return percent == 0 ? min() : max();
    }
    long rank = Math.max(1, (long) Math.ceil(percent * (double) count / 100));
    return percentiles().valueAt(rank);
  }

  Percentiles percentiles() {
    return new Percentiles(sketch.bins(), count, sum, min, max);
  }

  @Override
  public Interval interval() {
    return batchMeans().interval();
  }

  BatchMeans batchMeans() {
    return sums.per(counts);
  }

  @Override
  public String toString() {
    return "%.4f +/- %.4f (%d values)".formatted(mean(), interval().halfWidth(), count);
  }
}
