package org.rivalsim.internal.gvt.estimator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.gvt.transit.BatchCounts;

/**
 * The answer of one or more lanes to a {@link Poll}. Reports merge, so a node sends just one.
 *
 * @param floors for each zone, the earliest unfinished work, counting what was sent in this round
 * @param settled for each zone, the moment before which no lane holds back a message or output
 * @param lookahead no less than this lies between a request and what it causes in another lane
 * @param sent for each lane, the batches sent to it in this round
 * @param lanes whatever else each lane has to say
 */
public record Report<L>(
    long round,
    List<Moment> floors,
    List<Moment> settled,
    long lookahead,
    BatchCounts sent,
    List<L> lanes) {
  public static <L> Report<L> merge(List<Report<L>> reports) {
    Report<L> first = reports.get(0);
    List<Moment> floors = new ArrayList<>(first.floors);
    List<Moment> settled = new ArrayList<>(first.settled);
    List<BatchCounts> sent = new ArrayList<>(reports.size());
    List<L> lanes = new ArrayList<>(reports.size());
    long lookahead = first.lookahead;
    for (Report<L> report : reports) {
      lookahead = Math.min(lookahead, report.lookahead);
      for (int zone = 0; zone < floors.size(); zone++) {
        floors.set(zone, floors.get(zone).min(report.floors.get(zone)));
        settled.set(zone, settled.get(zone).min(report.settled.get(zone)));
      }
      sent.add(report.sent);
      lanes.addAll(report.lanes);
    }
    return new Report<>(first.round, floors, settled, lookahead, BatchCounts.sum(sent), lanes);
  }

  public Report<L> withLanes(UnaryOperator<L> change) {
    return new Report<>(
        round, floors, settled, lookahead, sent, lanes.stream().map(change).toList());
  }

  /** Global virtual time: every request before this tick has been handled for good. */
  public long gvt() {
    return earliest(floors);
  }

  /** All output before this tick has been reported. */
  public long settledTime() {
    return earliest(settled);
  }

  /**
   * Whether everything before the fence is committed, with nothing in transit. The objects' starts
   * lie before a fence at 0, though in its tick.
   */
  public boolean isQuietAt(long fence) {
    if (sent.size() > 0) {
      return false;
    }
    for (Moment moment : settled) {
      if (Moment.precedes(moment.time(), moment.depth(), fence, 0)) {
        return false;
      }
    }
    return true;
  }

  private static long earliest(List<Moment> moments) {
    long time = Long.MAX_VALUE;
    for (Moment moment : moments) {
      time = Math.min(time, moment.time());
    }
    return time;
  }
}
