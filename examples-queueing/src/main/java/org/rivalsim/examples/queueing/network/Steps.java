package org.rivalsim.examples.queueing.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.rivalsim.examples.queueing.input.Clock;
import org.rivalsim.spi.Parameters;

/**
 * A value that changes at given times, and perhaps repeats. Steps are numbered from 0, on through
 * the repeats. Before the first time given, the value is 0, or the last one if it repeats.
 */
class Steps {
  private final double[] starts;
  private final double[] values;
  private final double repeat;

  private Steps(double[] starts, double[] values, double repeat) {
    this.starts = starts;
    this.values = values;
    this.repeat = repeat;
  }

  static Steps constant(double value) {
    return new Steps(new double[] {0}, new double[] {value}, Double.POSITIVE_INFINITY);
  }

  /** Reads a list such as {@code [{from = 0, rate = 2}]}, and the {@code repeat} beside it. */
  static Steps read(
      Parameters section,
      String listKey,
      String valueKey,
      ToDoubleFunction<Parameters> value,
      Clock clock) {
    double repeat =
        section.has("repeat") ? clock.duration(section, "repeat") : Double.POSITIVE_INFINITY;
    if (repeat < 1e-6) {
      throw section.error("repeat", "must be at least 0.000001");
    }
    List<Double> starts = new ArrayList<>();
    List<Double> values = new ArrayList<>();
    for (Parameters step : section.list(listKey, Parameters::section)) {
      double from = clock.time(step.allowOnly("from", valueKey), "from");
      if (!starts.isEmpty() && from <= starts.get(starts.size() - 1)) {
        throw step.error("from", "must be after that of the step before");
      }
      if (from >= repeat) {
        throw step.error("from", "must be before 'repeat', at which the list starts again");
      }
      starts.add(from);
      values.add(value.applyAsDouble(step));
    }
    if (starts.isEmpty()) {
      throw section.error(listKey, "expected a list such as [{ from = 0, " + valueKey + " = 2 }]");
    }
    if (starts.get(0) > 0) {
      starts.add(0, 0.0);
      values.add(0, Double.isInfinite(repeat) ? 0 : values.get(values.size() - 1));
    }
    return new Steps(Distributions.unboxed(starts), Distributions.unboxed(values), repeat);
  }

  /** These steps until a time, and others from then on. Those before it keep their numbers. */
  Steps until(double time, Steps later) {
    return new Spliced(this, time, later);
  }

  /** Whether other steps have the same values from a time on. Cycles must be written alike. */
  boolean agreesFrom(double time, Steps other) {
    if (Double.isFinite(repeat) || Double.isFinite(other.repeat)) {
      return repeat == other.repeat
          && Arrays.equals(starts, other.starts)
          && Arrays.equals(values, other.values);
    }
    return DoubleStream.concat(Arrays.stream(starts), Arrays.stream(other.starts))
        .map(start -> Math.max(start, time))
        .allMatch(at -> value(stepAt(at)) == other.value(other.stepAt(at)));
  }

  /** The number of steps that start at or before a time, on through the repeats. */
  private long startedBy(double time) {
    long count = Math.max(0, (long) (time / repeat) - 1) * starts.length;
    while (start(count) <= time) {
      count++;
    }
    return count;
  }

  /** The number of steps before it repeats. */
  int size() {
    return starts.length;
  }

  /** The length of a cycle, which is infinite if it does not repeat. */
  double repeat() {
    return repeat;
  }

  /** When a step starts; infinite for one that never comes. */
  double start(long step) {
    long cycle = step / starts.length;
    return (cycle == 0 ? 0 : (double) cycle * repeat) + starts[(int) (step % starts.length)];
  }

  double value(long step) {
    return values[(int) (step % values.length)];
  }

  /** The step that holds at a time within the first cycle. */
  int stepAt(double time) {
    int found = Arrays.binarySearch(starts, time);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  /** The integral of the value from time 0 to a finite time. */
  double integralTo(double time) {
    double cycles = Math.floor(time / repeat);
    return cycles == 0
        ? withinCycle(time)
        : cycles * withinCycle(repeat) + withinCycle(time - cycles * repeat);
  }

  private double withinCycle(double time) {
    double sum = 0;
    for (int step = 0; step < starts.length && starts[step] < time; step++) {
      sum += values[step] * (Math.min(time, start(step + 1L)) - starts[step]);
    }
    return sum;
  }

  /** The greatest value from a time on. */
  double maximumAfter(double time) {
    return maximumFrom(stepAt(time));
  }

  /** The greatest value from this step on. */
  double maximumFrom(long step) {
    int first = Double.isInfinite(repeat) ? (int) step : 0;
    return Arrays.stream(values, first, values.length).max().orElseThrow();
  }

  /** Only a station's shifts are spliced, so this has what those need. */
  private static final class Spliced extends Steps {
    private final Steps earlier;
    private final double time;
    private final Steps later;

    /** The number of the step that starts at the time. */
    private final long first;

    /** What to add to a number from there on, to get that of the later steps. */
    private final long offset;

    Spliced(Steps earlier, double time, Steps later) {
      super(later.starts, later.values, later.repeat);
      this.earlier = earlier;
      this.time = time;
      this.later = later;
      first = earlier.startedBy(Math.nextDown(time));
      offset = later.startedBy(time) - 1 - first;
    }

    @Override
    double start(long step) {
      return step < first ? earlier.start(step) : step == first ? time : later.start(step + offset);
    }

    @Override
    double value(long step) {
      return step < first ? earlier.value(step) : later.value(step + offset);
    }

    @Override
    double integralTo(double end) {
      return end <= time
          ? earlier.integralTo(end)
          : earlier.integralTo(time) + later.integralTo(end) - later.integralTo(time);
    }

    @Override
    double maximumFrom(long step) {
      return LongStream.range(step, Math.min(first, step + earlier.size()))
          .mapToDouble(earlier::value)
          .reduce(later.maximumFrom(Math.max(step, first) + offset), Math::max);
    }

    @Override
    double maximumAfter(double moment) {
      return moment < time
          ? maximumFrom(earlier.startedBy(moment) - 1)
          : later.maximumAfter(moment);
    }
  }
}
