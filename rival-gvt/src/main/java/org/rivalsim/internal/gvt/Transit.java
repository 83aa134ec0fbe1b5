package org.rivalsim.internal.gvt;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * One lane's account of the batches between lanes, after Mattern's two cuts.
 *
 * <p>Invariant: whatever is in transit is counted by a report. A batch bears the round of its
 * sender's next report, which counts its earliest moment. Its receiver acts on the poll after that
 * only once it has the batch, and from then on counts it as its own work.
 */
public final class Transit {
  /** A sender is at most two rounds ahead of the round a receiver waits for. */
  private static final int OPEN_ROUNDS = 4;

  private final int lane;
  private final int lanes;
  private final int[] received = new int[OPEN_ROUNDS];
  private long round = 1;
  private int[] sent = {};
  private final List<Moment> earliestSent = new ArrayList<>();

  public Transit(int lane, int lanes) {
    this.lane = lane;
    this.lanes = lanes;
  }

  /** Counts a batch for a lane, and returns the round that it must bear. */
  public long sending(int toLane) {
    if (sent.length == 0) {
      sent = new int[lanes];
    }
    sent[toLane]++;
    return round;
  }

  /** Notes the earliest request or anti-message that a batch carries into a zone. */
  public void carrying(int zone, long time, int depth) {
    while (earliestSent.size() <= zone) {
      earliestSent.add(Moment.NEVER);
    }
    Moment earliest = earliestSent.get(zone);
    if (Moment.precedes(time, depth, earliest.time(), earliest.depth())) {
      earliestSent.set(zone, new Moment(time, depth));
    }
  }

  public void received(long batchRound) {
    received[slot(batchRound)]++;
  }

  /** Whether every batch that the poll's clocks take for delivered has arrived. */
  public boolean hasAllFor(Poll<?> poll) {
    return received[slot(poll.round() - 1)] == poll.expected().of(lane);
  }

  /**
   * Closes the round.
   *
   * @param floors for each zone, the lane's own earliest unfinished work
   * @param holding for each zone, the earliest request whose messages or output it holds back
   */
  public <N> Report<N> report(List<Moment> floors, List<Moment> holding, N news) {
    List<Moment> withTransit = new ArrayList<>(floors.size());
    List<Moment> settled = new ArrayList<>(floors.size());
    for (int zone = 0; zone < floors.size(); zone++) {
      Moment travelling = zone < earliestSent.size() ? earliestSent.get(zone) : Moment.NEVER;
      Moment floor = floors.get(zone).min(travelling);
      withTransit.add(floor);
      settled.add(floor.min(holding.get(zone)));
    }
    Report<N> report =
        new Report<>(round, 1, withTransit, settled, new Counts(sent), List.of(news));
    received[slot(round - 1)] = 0;
    round++;
    sent = new int[0];
    Collections.fill(earliestSent, Moment.NEVER);
    return report;
  }

  private static int slot(long round) {
    return (int) (round % OPEN_ROUNDS);
  }
}
