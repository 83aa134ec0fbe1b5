package org.rivalsim.internal.stats;

import java.util.Arrays;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.stats.Bins;
import org.rivalsim.stats.Histogram;

/** A histogram. */
final class HistogramSeries extends Series {
  private final Bins bins;

  /** Those below, those in each bin, those above. */
  private final long[] counts;

  HistogramSeries(Bins bins) {
    this.bins = bins;
    counts = new long[bins.count() + 2];
  }

  void add(Bins expected, double value) {
    requireSame(expected);
    if (value < bins.low()) {
      counts[0]++;
    } else if (value >= bins.high()) {
      counts[bins.count() + 1]++;
    } else {
      int bin = (int) ((value - bins.low()) * bins.count() / (bins.high() - bins.low()));
      counts[1 + Math.min(bin, bins.count() - 1)]++;
    }
  }

  @Override
  void merge(Series other) {
    HistogramSeries that = (HistogramSeries) other;
    requireSame(that.bins);
    Arrays.setAll(counts, bin -> counts[bin] + that.counts[bin]);
  }

  @Override
  HistogramSeries copy() {
    HistogramSeries copy = new HistogramSeries(bins);
    System.arraycopy(counts, 0, copy.counts, 0, counts.length);
    return copy;
  }

  @Override
  long bytes() {
    return 72 + 8L * counts.length;
  }

  @Override
  long digest() {
    return StableHash.of(counts);
  }

  Bins bins() {
    return bins;
  }

  Histogram summary() {
    int end = bins.count() + 1;
    return new Histogram(
        bins, counts[0], Arrays.stream(counts, 1, end).boxed().toList(), counts[end]);
  }

  private void requireSame(Bins other) {
    if (!bins.equals(other)) {
      throw new IllegalArgumentException("one histogram has both " + bins + " and " + other);
    }
  }
}
