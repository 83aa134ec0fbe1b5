package org.rivalsim.examples.roads.internal.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The share of its capacity that a link has over time. Where changes overlap, they multiply. */
final class CapacitySchedule {
  static final CapacitySchedule CONSTANT = new CapacitySchedule(List.of());

  /** A factor on the capacity during [from, to). Only one above 0 may last for ever. */
  record Change(double from, double to, double factor) {}

  /** Step i lasts until ends[i], and the last for ever. */
  private final double[] ends;

  private final double[] factors;

  CapacitySchedule(List<Change> changes) {
    ends =
        DoubleStream.concat(
                changes.stream().flatMapToDouble(change -> DoubleStream.of(change.from, change.to)),
                DoubleStream.of(Double.POSITIVE_INFINITY))
            .distinct()
            .sorted()
            .toArray();
    factors = new double[ends.length];
    Arrays.fill(factors, 1);
    for (Change change : changes) {
      for (int step = stepAt(change.from); step < ends.length && ends[step] <= change.to; step++) {
        factors[step] *= change.factor;
      }
    }
  }

  /** The first moment from this one on at which the link is not closed. */
  double opening(double time) {
    double open = time;
    for (int step = stepAt(time); factors[step] == 0; step++) {
      open = ends[step];
    }
    return open;
  }

  /** When the link has had the capacity for one more vehicle, given its usual headway. */
  double after(double time, double headway) {
    double at = time;
    double left = headway;
    for (int step = stepAt(time); ; step++) {
      double available = (ends[step] - at) * factors[step];
      if (available > left) {
        return at + left / factors[step];
      }
      left -= available;
      at = ends[step];
    }
  }

  /** The time at full capacity that the span from one moment to another is worth. */
  double openTime(double from, double to) {
    double total = 0;
    double at = from;
    for (int step = stepAt(from); at < to; step++) {
      total += (Math.min(to, ends[step]) - at) * factors[step];
      at = ends[step];
    }
    return total;
  }

  /** The first moment at which another schedule has another factor; infinite if it never has. */
  double firstDifferenceFrom(CapacitySchedule other) {
    return Stream.of(new double[] {0}, ends, other.ends)
        .flatMapToDouble(Arrays::stream)
        .filter(Double::isFinite)
        .filter(time -> factors[stepAt(time)] != other.factors[other.stepAt(time)])
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private int stepAt(double time) {
    if (time < ends[0]) {
      return 0;
    }
    int found = Arrays.binarySearch(ends, time);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
