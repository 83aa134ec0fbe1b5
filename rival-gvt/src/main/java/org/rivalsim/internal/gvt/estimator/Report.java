package org.rivalsim.internal.gvt.estimator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.gvt.transit.BatchCounts;

/**
 * The answer of one or more lanes to a {@link Poll}. Reports merge on their way to the estimator,
 * and a merged report is no larger than its parts.
 *
 * @param lanes how many lanes it answers for
 * @param floors for each zone, the earliest unfinished work, counting what was sent in this round
 * @param settled for each zone, the moment before which no lane holds back a message or output
 * @param lookahead no less than this lies between a request and what it causes in another lane
 * @param hasSent whether any of the lanes has sent a batch in this round
 * @param sent for each lane, the batches sent to it in this round that no {@link Relay} has kept
 * @param news whatever else the lanes have to say
 */
public record Report<N>(
    long round,
    int lanes,
    List<Moment> floors,
    List<Moment> settled,
    long lookahead,
    boolean hasSent,
    BatchCounts sent,
    N news) {

  public Report<N> merge(Report<N> other, BinaryOperator<N> mergeNews) {
    if (other.round != round) {
      throw new IllegalStateException("a report of round " + other.round + " in round " + round);
    }
    return new Report<>(
        round,
        lanes + other.lanes,
        earlier(floors, other.floors),
        earlier(settled, other.settled),
        Math.min(lookahead, other.lookahead),
        hasSent || other.hasSent,
        sent.plus(other.sent),
        mergeNews.apply(news, other.news));
  }

  public Report<N> withNews(N other) {
    return new Report<>(round, lanes, floors, settled, lookahead, hasSent, sent, other);
  }

  Report<N> withSent(BatchCounts other) {
    return new Report<>(round, lanes, floors, settled, lookahead, hasSent, other, news);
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
    for (Moment moment : settled) {
      if (Moment.precedes(moment.time(), moment.depth(), fence, 0)) {
        return false;
      }
    }
    return !hasSent;
  }

  private static List<Moment> earlier(List<Moment> some, List<Moment> others) {
    List<Moment> earlier = new ArrayList<>(some.size());
    for (int zone = 0; zone < some.size(); zone++) {
      earlier.add(some.get(zone).min(others.get(zone)));
    }
    return earlier;
  }

  private static long earliest(List<Moment> moments) {
    long time = Long.MAX_VALUE;
    for (Moment moment : moments) {
      time = Math.min(time, moment.time());
    }
    return time;
  }
}
