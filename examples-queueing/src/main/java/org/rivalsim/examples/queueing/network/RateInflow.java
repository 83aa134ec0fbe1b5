package org.rivalsim.examples.queueing.network;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.RandomStream;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.examples.queueing.input.Clock;
import org.rivalsim.spi.Parameters;

/**
 * A Poisson process whose rate changes in steps. The next arrival is where the integral of the rate
 * has grown by an exponential draw of mean 1. That is exact: a gap that starts at a low rate does
 * not jump over a peak.
 */
final class RateInflow implements Inflow {
  /** Beyond this, most gaps would be rounded to no time at all. */
  private static final double MAX_RATE = 1e8;

  private final Steps rates;
  private final JobClass jobClass;
  private final BatchSize size;

  /** The integral of the rate up to the start of each step, and last to the end of the cycle. */
  private final double[] expected;

  RateInflow(Parameters stream, JobClass jobClass, Clock clock) {
    stream.allowOnly("rates", "repeat", "rate-unit", "scale", "batch", "class");
    double factor =
        stream.withDefault("scale", "1").nonNegative("scale")
            / (stream.has("rate-unit") ? clock.lengthOfUnit(stream, "rate-unit") : 1);
    rates =
        Steps.read(
            stream,
            "rates",
            "rate",
            step -> factor * step.number("rate", 0, MAX_RATE / factor),
            clock);
    this.jobClass = jobClass;
    size = BatchSize.read(stream);
    expected = new double[rates.size() + 1];
    for (int step = 0; step < rates.size(); step++) {
      double length = rates.start(step + 1L) - rates.start(step);
      expected[step + 1] =
          expected[step] + (rates.value(step) == 0 ? 0 : rates.value(step) * length);
    }
  }

  @Override
  public @Nullable Batch next(long number, double now, RandomStream random) {
    return batchAt(timeAfter(now, random.exponential(1)), random);
  }

  @Override
  public Drawn nextAcross(double time, long number, double now, RandomStream random) {
    double growth = random.exponential(1);
    double arrival = timeAfter(now, growth);
    return new Drawn(
        batchAt(arrival, random),
        arrival < time
            ? 0
            : Math.max(0, growth - (rates.integralTo(time) - rates.integralTo(now))));
  }

  @Override
  public @Nullable Batch retime(double time, Drawn drawn, RandomStream random) {
    double arrival = timeAfter(time, drawn.left());
    return drawn.batch() == null || Double.isInfinite(arrival)
        ? batchAt(arrival, random)
        : new Batch(arrival, jobClass, drawn.batch().size(), Double.NaN);
  }

  Steps rates() {
    return rates;
  }

  private @Nullable Batch batchAt(double time, RandomStream random) {
    return Double.isInfinite(time)
        ? null
        : new Batch(time, jobClass, size.draw(random), Double.NaN);
  }

  /** When the integral of the rate has grown by so much; infinite if it never has. */
  private double timeAfter(double now, double growth) {
    boolean repeats = Double.isFinite(rates.repeat());
    double inCycle = expected[rates.size()];
    double offset = now % rates.repeat();
    int step = rates.stepAt(offset);
    double goal = expected[step] + rates.value(step) * (offset - rates.start(step)) + growth;
    if (inCycle == 0 || (!repeats && goal >= inCycle)) {
      return Double.POSITIVE_INFINITY;
    }
    double rest = goal % inCycle;
    double cycleStart =
        repeats ? now - offset + Math.rint((goal - rest) / inCycle) * rates.repeat() : 0;
    step = stepThatPasses(rest);
    double time = cycleStart + rates.start(step) + (rest - expected[step]) / rates.value(step);
    return Math.max(now, time);
  }

  /** The first step at whose end the integral is above the goal. Its rate is not 0. */
  private int stepThatPasses(double goal) {
    int low = 0;
    int high = rates.size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (expected[middle + 1] > goal) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  @Override
  public boolean isPlain() {
    return false;
  }

  @Override
  public List<JobClass> classes() {
    return List.of(jobClass);
  }

  @Override
  public boolean isEndless() {
    return rates.maximumFrom(rates.size() - 1L) > 0;
  }
}
