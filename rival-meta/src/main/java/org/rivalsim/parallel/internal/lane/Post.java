package org.rivalsim.parallel.internal.lane;

import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.parallel.internal.transport.Batch;

/** A lane's way to the rest of the run. No method may block or call back. */
public interface Post {
  void send(int toLane, Batch batch);

  void report(Report<LaneReport> report);

  /**
   * The time to pass on batches that were held back.
   *
   * @param awaited another lane may be unable to go on without them
   */
  default void sliceEnded(boolean awaited) {}

  /** How long a batch takes to the furthest lane; 0 within one JVM. */
  default long latencyNanos() {
    return 0;
  }
}
