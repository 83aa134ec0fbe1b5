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
   * @param awaited another lane may be waiting for them, or this one will not call again for now
   */
  default void sliceEnded(boolean awaited) {}
}
