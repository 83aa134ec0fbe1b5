package org.rivalsim.parallel.internal.lane;

import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.parallel.internal.transport.Batch;

/** A lane's way to the rest of the run. No method may call back, and only one may block. */
public interface Post {
  void send(int toLane, Batch batch);

  void report(Report<LaneReport> report);

  /** Passes on the batches that were held back, if the first has waited for so long. */
  default void flushAfter(long nanos) {}

  /** How long a batch takes to the furthest lane; 0 within one JVM. */
  default long latencyNanos() {
    return 0;
  }

  /** Whether a new object can be born on another node, and lose nothing by that. */
  default boolean canBeBornApart(Class<?> creator, Class<?> child, Payload birth) {
    return true;
  }

  /** Blocks until the links to other nodes have carried most of what they were given. */
  default void awaitLinks() {}
}
