package org.rivalsim.internal.stats;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.rivalsim.stats.Counter;
import org.rivalsim.stats.Histogram;
import org.rivalsim.stats.Interval;
import org.rivalsim.stats.Level;
import org.rivalsim.stats.Statistics;
import org.rivalsim.stats.Tally;

/** Closed series, as users read them. {@code span} is the ticks from the warm-up to the end. */
record Summary(
    Period period,
    long span,
    SortedMap<String, Series> series,
    Map<String, SortedMap<String, Series>> byObject)
    implements Statistics {

  @Override
  public Tally tally(String name) {
    return find(TallySeries.class, name, new TallySeries(period));
  }

  @Override
  public Level level(String name) {
    return find(LevelSeries.class, name, new LevelSeries(new Batches(period))).summary(span);
  }

  @Override
  public Counter counter(String name) {
    return find(CounterSeries.class, name, new CounterSeries(new Batches(period)))
        .summary(span, (double) period.ticksPerUnit());
  }

  @Override
  public Map<String, Tally> tallies() {
    return all(TallySeries.class, this::tally);
  }

  @Override
  public Map<String, Level> levels() {
    return all(LevelSeries.class, this::level);
  }

  @Override
  public Map<String, Counter> counters() {
    return all(CounterSeries.class, this::counter);
  }

  @Override
  public Map<String, Histogram> histograms() {
    return all(HistogramSeries.class, name -> ((HistogramSeries) known(name)).summary());
  }

  @Override
  public Set<String> objects() {
    return Collections.unmodifiableSet(byObject.keySet());
  }

  @Override
  public Statistics of(String object) {
    return new Summary(
        period, span, byObject.getOrDefault(object, Collections.emptySortedMap()), Map.of());
  }

  @Override
  public Map<String, Object> toMap() {
    Map<String, Object> all = new TreeMap<>();
    tallies().forEach((name, tally) -> all.put(name, describe(tally)));
    levels().forEach((name, level) -> all.put(name, describe(level)));
    counters().forEach((name, counter) -> all.put(name, describe(counter)));
    histograms().forEach((name, histogram) -> all.put(name, describe(histogram)));
    return all;
  }

  @Override
  public String toString() {
    return toMap().toString();
  }

  private Series known(String name) {
    return java.util.Objects.requireNonNull(series.get(name));
  }

  private <S extends Series> S find(Class<S> kind, String name, S empty) {
    return Recorder.as(kind, name, series.getOrDefault(name, empty));
  }

  private <V> Map<String, V> all(Class<? extends Series> kind, Function<String, V> summary) {
    Map<String, V> found = new TreeMap<>();
    series.forEach(
        (name, one) -> {
          if (kind.isInstance(one)) {
            found.put(name, summary.apply(name));
          }
        });
    return Collections.unmodifiableMap(found);
  }

  private static Map<String, Object> describe(Tally tally) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("count", tally.count());
    put(fields, "mean", tally.mean());
    put(fields, tally.interval());
    put(fields, "standardDeviation", tally.standardDeviation());
    put(fields, "min", tally.min());
    put(fields, "p50", tally.percentile(50));
    put(fields, "p95", tally.percentile(95));
    put(fields, "p99", tally.percentile(99));
    put(fields, "max", tally.max());
    return fields;
  }

  private static Map<String, Object> describe(Level level) {
    Map<String, Object> fields = new LinkedHashMap<>();
    put(fields, "mean", level.mean());
    put(fields, level.interval());
    put(fields, "min", level.min());
    put(fields, "max", level.max());
    put(fields, "last", level.last());
    return fields;
  }

  private static Map<String, Object> describe(Counter counter) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("total", counter.total());
    put(fields, "rate", counter.rate());
    put(fields, counter.interval());
    return fields;
  }

  private static Map<String, Object> describe(Histogram histogram) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("from", histogram.bins().low());
    fields.put("to", histogram.bins().high());
    fields.put("below", histogram.below());
    fields.put("counts", histogram.counts());
    fields.put("above", histogram.above());
    return fields;
  }

  private static void put(Map<String, Object> fields, Interval interval) {
    put(fields, "low", interval.low());
    put(fields, "high", interval.high());
  }

  private static void put(Map<String, Object> fields, String key, double value) {
    if (!Double.isNaN(value)) {
      fields.put(key, value);
    }
  }
}
