package org.rivalsim.examples.timeparallel;

import java.util.Map;
import org.rivalsim.timeparallel.Solution;
import org.rivalsim.timeparallel.Stretch;
import org.rivalsim.timeparallel.TimeParallel;
import org.rivalsim.timeparallel.Totals;

/** A model with its input, which can be simulated in either way any number of times. */
interface Example<S, T extends Totals<T>> {
  /** Goes over the items once, in order, on the calling thread. */
  Stretch<S, T> plainLoop();

  Solution<S, T> solve(TimeParallel plan);

  /** Returns the figures to print, in order. */
  Map<String, Object> results(S end, T totals);

  /** Returns the plan to follow when the user names no number of segments. */
  default TimeParallel usualPlan(int workers) {
    return TimeParallel.onWorkers(workers);
  }
}
