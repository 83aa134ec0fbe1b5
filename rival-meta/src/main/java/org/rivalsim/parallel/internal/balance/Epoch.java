package org.rivalsim.parallel.internal.balance;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.rivalsim.parallel.internal.lane.Load;

/**
 * What the lanes have done over a stretch of real time in which no object moved.
 *
 * @param rate requests handled for good in a nanosecond
 * @param busyLanes how many lanes' worth of time went into those requests
 * @param imbalance the work of the busiest lane, over the mean
 * @param density requests within one lookahead
 * @param stepsPerRequest what a request costs, as {@link Load} has it
 */
record Epoch(
    double rate, double busyLanes, double imbalance, double density, double stepsPerRequest) {
  /** Takes the real time, the ticks that it covered, and the lookahead between lanes. */
  static Epoch of(List<Load> loads, int lanes, long nanos, long ticks, long lookahead) {
    double kept = 0;
    double work = 0;
    double useful = 0;
    double most = 0;
    double steps = 0;
    for (Load load : loads) {
      double own = (double) Math.max(0, load.kept());
      kept += own;
      useful += (double) load.usefulNanos();
      work += own * load.nanosPerRequest();
      most = Math.max(most, own * load.nanosPerRequest());
      steps += own * load.stepsPerRequest();
    }
    return new Epoch(
        kept / (double) nanos,
        useful / (double) nanos,
        most * lanes / Math.max(1, work),
        kept * (double) lookahead / (double) Math.max(1, Math.max(lookahead, ticks)),
        steps / Math.max(1, kept));
  }

  /**
   * Each figure's median. One epoch alone may have met the collector, or another process. Requests
   * look long until they are compiled, so for their cost it is the least, and only of several
   * epochs.
   */
  static Epoch median(Collection<Epoch> epochs) {
    return new Epoch(
        median(epochs, Epoch::rate),
        median(epochs, Epoch::busyLanes),
        median(epochs, Epoch::imbalance),
        median(epochs, Epoch::density),
        epochs.size() < 3
            ? 0
            : epochs.stream().mapToDouble(Epoch::stepsPerRequest).min().orElseThrow());
  }

  private static double median(Collection<Epoch> epochs, ToDoubleFunction<Epoch> figure) {
    double[] values = new double[epochs.size()];
    int at = 0;
    for (Epoch epoch : epochs) {
      values[at++] = figure.applyAsDouble(epoch);
    }
    Arrays.sort(values);
    return values[values.length / 2];
  }
}
