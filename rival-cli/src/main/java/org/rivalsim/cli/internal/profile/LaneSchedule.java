package org.rivalsim.cli.internal.profile;

import java.util.Arrays;
import org.rivalsim.internal.event.Request;
import org.rivalsim.parallel.internal.placement.LaneTable;

/**
 * When each lane would finish each request if it waited for exactly the requests that it needs: the
 * best that any protocol could do on these lanes, with Rival's overheads.
 */
final class LaneSchedule {
  final int lanes;
  private final boolean dealsOut;
  private final double[] clocks;
  private LaneTable table;

  /** The objects are dealt out in turn, or else cut into slices of equal load. */
  LaneSchedule(int lanes, boolean dealsOut, int declared) {
    this.lanes = lanes;
    this.dealsOut = dealsOut;
    clocks = new double[lanes];
    table = LaneTable.of(declared, unit -> unit % lanes);
  }

  /** Follows the load so far, as the balancer would. Takes the declared objects by position. */
  void rebalance(int[] byPosition, double[] loads) {
    if (dealsOut) {
      return;
    }
    double total = Arrays.stream(loads).sum() + loads.length;
    int[] laneOf = new int[loads.length];
    double before = 0;
    for (int object : byPosition) {
      double own = loads[object] + 1;
      laneOf[object] = Math.min(lanes - 1, (int) ((before + own / 2) * lanes / total));
      before += own;
    }
    table = LaneTable.of(laneOf);
  }

  /**
   * Returns when the request is done, given when the one that sent it was, and its object's last.
   */
  double run(
      Request request, double nanos, double sentAt, double freeAt, double nanosPerLookahead) {
    int lane = table.laneOf(request.target);
    boolean remote = lane != table.laneOf(request.sender);
    double start =
        Math.max(Math.max(clocks[lane], freeAt), remote ? sentAt + Overheads.LATENCY : sentAt);
    clocks[lane] =
        start
            + nanos
            + Overheads.META_OBJECT
            + Overheads.perRequest(nanosPerLookahead / lanes)
            + (table.isAtAnEdge(request.target) ? Overheads.FALSE_SHARING : 0)
            + (remote ? Overheads.REMOTE : 0);
    return clocks[lane];
  }

  double end() {
    return Arrays.stream(clocks).max().orElseThrow();
  }
}
