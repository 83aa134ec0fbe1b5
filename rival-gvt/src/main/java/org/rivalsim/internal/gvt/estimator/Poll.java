package org.rivalsim.internal.gvt.estimator;

import java.util.List;
import org.rivalsim.internal.gvt.clusters.Clocks;
import org.rivalsim.internal.gvt.transit.BatchCounts;

/**
 * Opens a round: tells the lanes what the last one found, and asks each for a {@link Report}.
 *
 * @param lanes how many take part, from lane 0 on
 * @param gvt every request before this tick has been handled for good
 * @param clocks for each zone; they hold for a lane once its expected batches are in
 * @param fence no request at or after this tick is to be handled
 * @param expected for each lane, the batches sent to it that the last round counted
 * @param command whatever else the lanes are to do in this round
 */
public record Poll<C>(
    long round,
    int lanes,
    long gvt,
    List<Clocks> clocks,
    long fence,
    BatchCounts expected,
    C command) {
  /** Without what only other lanes need. */
  public Poll<C> forLanes(int from, int to) {
    return expecting(expected.only(from, to));
  }

  Poll<C> expecting(BatchCounts counts) {
    return counts == expected
        ? this
        : new Poll<>(round, lanes, gvt, clocks, fence, counts, command);
  }
}
