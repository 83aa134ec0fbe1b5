package org.rivalsim.internal.stats;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.stats.Statistics;

/** Merges the objects' recorders. Sums depend on the order, so add them in a repeatable one. */
public final class StatisticsCollector {
  private final Period period;
  private final SortedMap<String, Series> totals = new TreeMap<>();
  private final Map<String, SortedMap<String, Series>> byObject = new LinkedHashMap<>();

  public StatisticsCollector(Period period) {
    this.period = period;
  }

  /** Adds a recorder as it stands at a tick. One without a name goes into the totals only. */
  public void add(@Nullable String objectName, Recorder recorder, long endTick) {
    SortedMap<String, Series> own = new TreeMap<>();
    for (int at = 0; at < recorder.names.length; at++) {
      String name = recorder.names[at];
      Series closed = recorder.series[at].closed(endTick - period.warmup());
      own.put(name, closed);
      Series total = totals.get(name);
      if (total == null) {
        totals.put(name, closed.copy());
      } else {
        merge(name, total, closed);
      }
    }
    if (objectName != null) {
      byObject.put(objectName, own);
    }
  }

  public StatisticsCollector copy() {
    StatisticsCollector copy = new StatisticsCollector(period);
    totals.forEach((name, series) -> copy.totals.put(name, series.copy()));
    copy.byObject.putAll(byObject);
    return copy;
  }

  /** The statistics. Add nothing afterwards. */
  public Statistics build(long endTick) {
    return new Summary(period, Math.max(0, endTick - period.warmup()), totals, byObject);
  }

  public long digest() {
    long digest = 0;
    for (Map.Entry<String, Series> total : totals.entrySet()) {
      digest =
          StableHash.combine(digest + StableHash.of(total.getKey()), total.getValue().digest());
    }
    return digest;
  }

  private static void merge(String name, Series total, Series part) {
    try {
      total.merge(Recorder.as(total.getClass(), name, part));
    } catch (IllegalArgumentException | ArithmeticException clash) {
      throw new SimulationException(
          "The objects' statistics '" + name + "' do not merge: " + clash.getMessage(), clash);
    }
  }
}
