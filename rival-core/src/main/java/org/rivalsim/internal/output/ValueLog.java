package org.rivalsim.internal.output;

import org.rivalsim.internal.stats.LoggedRecorder;

/** Hears all that a run's statistics are made from, so that they can be made for a later end. */
public interface ValueLog {
  /** Values that one object has recorded. */
  void values(LoggedRecorder.Chunk chunk);

  /** The statistics of a created object that has ended go into the totals. */
  void ended(long object, long tick);

  /** The stop condition did not hold for the declared objects and these created ones. */
  void checked(long tick, long[] created);
}
