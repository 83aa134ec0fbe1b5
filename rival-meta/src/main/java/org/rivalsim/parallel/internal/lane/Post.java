package org.rivalsim.parallel.internal.lane;

import org.rivalsim.internal.gvt.Report;

/** A lane's way to the rest of the run. No method may block or call back. */
public interface Post {
  void send(int toLane, Batch batch);

  void report(Report<News> report);

  /** The time to pass on batches that were held back. An idle lane will not call again soon. */
  default void sliceEnded(boolean idle) {}
}
