package org.rivalsim.spacetime.internal;

import java.util.List;

/** A way to bring the regions of an interval to their fixed point (the paper's section 5). */
@FunctionalInterface
interface Iteration {
  /** Returns the number of iterations: the most times that any one region began to compute. */
  long converge(List<Region> regions, Interval interval, Crew crew);

  /**
   * All regions compute, and then all exchange their outputs. The convergence time is the least
   * <i>lvt</i> (6.2), and a region whose inputs agree to the end of the interval does not run.
   */
  static long synchronous(List<Region> regions, Interval interval, Crew crew) {
    for (long iterations = 0; ; iterations++) {
      List<Region> due =
          regions.stream().filter(region -> region.convergedBefore() < interval.end()).toList();
      if (due.isEmpty()) {
        return iterations;
      }
      due.forEach(Region::takeInputs);
      crew.forEach(due.size(), at -> due.get(at).compute(Integer.MAX_VALUE));
      due.forEach(Region::post);
    }
  }

  static long asynchronous(List<Region> regions, Interval interval, Crew crew) {
    Dispatcher dispatcher = new Dispatcher(regions, interval);
    crew.forEach(Math.min(crew.size(), regions.size()), worker -> dispatcher.work());
    return dispatcher.iterations();
  }
}
