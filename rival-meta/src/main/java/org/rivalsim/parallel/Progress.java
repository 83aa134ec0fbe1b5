package org.rivalsim.parallel;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rivalsim.EventCounts;

/** A live run as of its last GVT round. Times are in model units. Only Rival implements this. */
public interface Progress {
  /** The clocks of a Local Time Warp cluster, for which ivt >= cvt >= ovt. */
  record Cluster(String name, double ivt, double cvt, double ovt) {}

  /** Global virtual time: everything before it is committed. */
  double gvt();

  /** Whether the run stands at a fence until it is resumed. */
  boolean paused();

  /** Real time since the run began. */
  double wallSeconds();

  /**
   * How far a {@linkplain ParallelEngine#pace paced} run lags the clock. It is 0 until the lag is a
   * second, and again once the run has caught up.
   */
  default double secondsBehind() {
    return 0;
  }

  /** The counts so far. */
  EventCounts events();

  /** The counts so far of each group, by its glob. */
  Map<String, EventCounts> groups();

  /** The Local Time Warp clusters. */
  List<Cluster> clusters();

  /** The object with the earliest unfinished work, which defines GVT. */
  Optional<String> holder();

  /** If GVT has stood still for long: which object holds it back, and why. */
  Optional<String> stall();
}
