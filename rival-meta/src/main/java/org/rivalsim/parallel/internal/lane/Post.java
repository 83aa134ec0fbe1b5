package org.rivalsim.parallel.internal.lane;

import org.rivalsim.internal.gvt.Report;

/** A lane's way to the rest of the run. Neither method may block or call back. */
public interface Post {
  void send(int toLane, Batch batch);

  void report(Report<News> report);
}
