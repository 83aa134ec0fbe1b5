package org.rivalsim.internal.stats;

import java.util.Arrays;
import org.rivalsim.stats.Bins;

/** One object's statistics, which roll back with it. Ticks never decrease. */
public final class Recorder {
  private static final long BYTES_PER_SERIES = 800;

  private final Period period;

  /** Replaced when it grows and never changed, so that copies share it. */
  String[] names = {};

  Series[] series = {};

  public Recorder(Period period) {
    this.period = period;
  }

  public void observe(String name, long tick, double value) {
    int at = indexOf(name);
    Series found = at >= 0 ? series[at] : add(name, new TallySeries(period));
    TallySeries tally = as(TallySeries.class, name, found);
    requireFinite(name, value);
    if (tick >= period.warmup()) {
      tally.add(sinceWarmup(tick), value);
    }
  }

  public void level(String name, long tick, double value) {
    int at = indexOf(name);
    Series found = at >= 0 ? series[at] : add(name, new LevelSeries(new Batches(period)));
    requireFinite(name, value);
    as(LevelSeries.class, name, found).set(tick - period.warmup(), value);
  }

  public void count(String name, long tick, long amount) {
    int at = indexOf(name);
    Series found = at >= 0 ? series[at] : add(name, new CounterSeries(new Batches(period)));
    CounterSeries counter = as(CounterSeries.class, name, found);
    if (tick >= period.warmup()) {
      counter.add(sinceWarmup(tick), amount);
    }
  }

  public void histogram(String name, Bins bins, long tick, double value) {
    int at = indexOf(name);
    Series found = at >= 0 ? series[at] : add(name, new HistogramSeries(bins));
    HistogramSeries histogram = as(HistogramSeries.class, name, found);
    requireFinite(name, value);
    if (tick >= period.warmup()) {
      histogram.add(bins, value);
    }
  }

  public Recorder copy() {
    Recorder copy = new Recorder(period);
    copy.names = names;
    copy.series = new Series[series.length];
    Arrays.setAll(copy.series, at -> series[at].copy());
    return copy;
  }

  public long estimateBytes() {
    return BYTES_PER_SERIES * series.length;
  }

  /** What is recorded as an object finishes, at until, belongs to the last batch. */
  private long sinceWarmup(long tick) {
    return Math.max(0, Math.min(tick, period.until() - 1) - period.warmup());
  }

  private int indexOf(String name) {
    // Names are nearly always literals, so the first pass nearly always finds them.
    for (int at = 0; at < names.length; at++) {
      if (names[at] == name) {
        return at;
      }
    }
    return Arrays.asList(names).indexOf(name);
  }

  private Series add(String name, Series fresh) {
    names = Arrays.copyOf(names, names.length + 1);
    series = Arrays.copyOf(series, names.length);
    names[names.length - 1] = name;
    series[names.length - 1] = fresh;
    return fresh;
  }

  static <S extends Series> S as(Class<S> kind, String name, Series found) {
    if (!kind.isInstance(found)) {
      throw new IllegalArgumentException("'" + name + "' names two kinds of statistic");
    }
    return kind.cast(found);
  }

  private static void requireFinite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("'" + name + "' cannot record " + value);
    }
  }
}
