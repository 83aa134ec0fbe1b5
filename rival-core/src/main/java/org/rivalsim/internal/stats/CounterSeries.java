package org.rivalsim.internal.stats;

import java.util.List;
import org.rivalsim.stats.Counter;
import org.rivalsim.stats.SeriesPoint;

/** A counter. */
final class CounterSeries extends Series {
  private final Batches amounts;
  private long total;

  CounterSeries(Batches amounts) {
    this.amounts = amounts;
  }

  void add(long tick, long amount) {
    amounts.add(tick, (double) amount);
    total = Math.addExact(total, amount);
  }

  @Override
  void merge(Series other) {
    CounterSeries that = (CounterSeries) other;
    amounts.merge(that.amounts);
    total = Math.addExact(total, that.total);
  }

  @Override
  CounterSeries copy() {
    CounterSeries copy = new CounterSeries(new Batches(amounts));
    copy.total = total;
    return copy;
  }

  @Override
  long bytes() {
    return 72 + amounts.bytes();
  }

  @Override
  long digest() {
    return total;
  }

  List<SeriesPoint> points(Period period, long span) {
    Steps steps = amounts.steps(span);
    return steps.points(period, span, (at, from, to) -> steps.sum(at));
  }

  long total() {
    return total;
  }

  Counter summary(long span, double ticksPerUnit) {
    double rate = span > 0 ? (double) total / ((double) span / ticksPerUnit) : Double.NaN;
    return new Counter(total, rate, batchMeans(span, ticksPerUnit).interval());
  }

  BatchMeans batchMeans(long span, double ticksPerUnit) {
    return amounts.perTime(span, ticksPerUnit);
  }
}
