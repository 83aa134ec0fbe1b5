package org.rivalsim.examples.queueing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.RandomStream;

/** A stream of jobs from outside. It has no state, so that objects can share it. */
@FunctionalInterface
public interface Arrivals {
  /** The job of this number, from 0, born no earlier than now; null if there are no more. */
  @Nullable Job next(long number, double now, RandomStream random);

  /** Jobs of one class, with independent gaps between them. */
  static Arrivals every(Distribution gap, JobClass jobClass) {
    if (gap.mean() == 0) {
      throw new IllegalArgumentException("the mean time between arrivals must be above 0");
    }
    return (number, now, random) -> Job.of(jobClass, now + gap.draw(random));
  }

  /** These jobs, which are in the order of their birth. */
  static Arrivals replay(List<Job> jobs) {
    List<Job> own = List.copyOf(jobs);
    return (number, now, random) -> number < own.size() ? own.get((int) number) : null;
  }
}
