package org.rivalsim.internal.gvt;

import java.util.ArrayList;
import java.util.List;

/**
 * The answer of one or more lanes to a {@link Poll}. Reports merge, so a node sends just one.
 *
 * @param lanes how many lanes it speaks for
 * @param floors for each zone, the earliest unfinished work, counting what was sent in this round
 * @param settled for each zone, the moment before which no lane holds back a message or output
 * @param sent for each lane, the batches sent to it in this round
 * @param news whatever else each lane has to say
 */
public record Report<N>(
    long round, int lanes, List<Moment> floors, List<Moment> settled, Counts sent, List<N> news) {

  public Report<N> merge(Report<N> other) {
    List<N> both = new ArrayList<>(news);
    both.addAll(other.news);
    return new Report<>(
        round,
        lanes + other.lanes,
        earlier(floors, other.floors),
        earlier(settled, other.settled),
        sent.plus(other.sent),
        both);
  }

  /** Global virtual time: every request before this tick has been handled for good. */
  public long gvt() {
    return earliest(floors);
  }

  /** All output before this tick has been reported. */
  public long settledTime() {
    return earliest(settled);
  }

  /** Whether everything before the fence is committed, with nothing in transit. */
  public boolean isQuietAt(long fence) {
    return settledTime() >= fence && sent.isZero();
  }

  private static long earliest(List<Moment> moments) {
    long time = Long.MAX_VALUE;
    for (Moment moment : moments) {
      time = Math.min(time, moment.time());
    }
    return time;
  }

  private static List<Moment> earlier(List<Moment> some, List<Moment> others) {
    List<Moment> least = new ArrayList<>(some.size());
    for (int zone = 0; zone < some.size(); zone++) {
      least.add(some.get(zone).min(others.get(zone)));
    }
    return least;
  }
}
