package org.rivalsim.examples.queueing.network;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.RandomStream;
import org.rivalsim.examples.queueing.Arrivals;
import org.rivalsim.examples.queueing.Job;
import org.rivalsim.examples.queueing.JobClass;

/** A stream of jobs from outside. It has no state, so that runs can share it. */
sealed interface Inflow permits GapInflow, RateInflow, LogInflow {
  /** The batch of this number, from 0, which comes no earlier than now; null after the last. */
  @Nullable Batch next(long number, double now, RandomStream random);

  /**
   * A batch that is drawn before a time at which the rate may change.
   *
   * @param left if the batch comes later or never, the arrivals to be expected from then until it
   */
  record Drawn(@Nullable Batch batch, double left) {}

  /** The same as {@link #next}, for a stream whose rate may change at a later time. */
  default Drawn nextAcross(double time, long number, double now, RandomStream random) {
    return new Drawn(next(number, now, random), Double.NaN);
  }

  /** The batch of another stream, at this stream's rate from a time on. A log has no rate. */
  default @Nullable Batch retime(double time, Drawn drawn, RandomStream random) {
    return drawn.batch;
  }

  /** Whether jobs come one at a time and bring nothing but a class, as a plain station needs. */
  boolean isPlain();

  /** Whether jobs keep coming however long the run is. */
  boolean isEndless();

  /** The classes of its jobs. */
  List<JobClass> classes();

  /** The jobs of a batch come at random within this time from the batch's own. */
  default double spread() {
    return 0;
  }

  /** What a reader should know of a run that covered the time before {@code end}. */
  default List<String> warnings(double end) {
    return List.of();
  }

  /** This inflow, which must be plain, for a station. */
  default Arrivals asArrivals() {
    return (number, now, random) -> {
      Batch batch = next(number, now, random);
      return batch == null ? null : Job.of(batch.jobClass(), batch.time());
    };
  }
}
