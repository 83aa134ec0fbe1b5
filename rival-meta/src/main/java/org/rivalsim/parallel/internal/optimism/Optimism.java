package org.rivalsim.parallel.internal.optimism;

import java.util.Map;
import java.util.TreeMap;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.parallel.Protocol;

/**
 * A lane's one controller of optimism. Its window narrows while the lane undoes too much, which
 * also ends an echo of wrong messages and their anti-messages. It widens when it has left the lane
 * idle. And whatever the window, the lane stops when it holds too many bytes ahead of GVT. The
 * controller only counts: it has no clock. Times are in ticks.
 */
public final class Optimism {
  private static final int REQUESTS_PER_VERDICT = 512;
  private static final int ROUNDS_PER_VERDICT = 16;

  /** The window narrows when more than one request in so many is undone. */
  private static final int TOLERATED_WASTE = 8;

  /** With so many requests in each lookahead, a lane waits too seldom for speculation to pay. */
  public static final int DENSE = 64;

  /**
   * What one slice of a lane's work came to.
   *
   * @param handled requests, safe or not
   * @param undone requests that were rolled back
   * @param bytes of history, output and messages to other lanes, less what rollbacks have freed
   * @param furthest the latest arrival of any request that the lane has handled
   * @param lead how far that lies past the horizon
   * @param idleGap if the lane is now idle, how far past the horizon its next request is; else 0
   */
  public record Slice(
      int handled, long undone, long bytes, long furthest, long lead, long idleGap) {}

  private final long budget;

  /** Bytes, by the furthest tick of the slice that spent them. */
  private final TreeMap<Long, Long> ledger = new TreeMap<>();

  private long held;
  private long gvt;
  private long window = Protocol.UNLIMITED;
  private long ceiling = Ticks.NEVER;
  private boolean needsSpeculation;
  private double density;

  // Since the last verdict on the window.
  private long handled;
  private long undone;
  private int rounds;
  private long lead;
  private long idleGap;

  // Since the last verdict on the density.
  private long keptRequests;
  private long keptSince;
  private long furthest;

  /** Takes the bytes that the lane may hold ahead of GVT. */
  public Optimism(long budget) {
    this.budget = budget;
  }

  /** The last tick that the lane may handle. The memory budget can put it before the horizon. */
  public long bound(long horizon) {
    return Math.min(ceiling, Ticks.plus(horizon, window));
  }

  /** Whether the lookahead gives the lane too little work at a time. */
  public boolean needsSpeculation() {
    return needsSpeculation;
  }

  /** Whether the lane speculates only because the network is slow. */
  public boolean coversLatency() {
    return needsSpeculation && density > DENSE;
  }

  /** The lane's requests in one lookahead; 0 until that is known. */
  public double density() {
    return density;
  }

  public void sliceEnded(Slice slice) {
    handled += slice.handled;
    undone += slice.undone;
    keptRequests += slice.handled - slice.undone;
    furthest = slice.furthest;
    lead = Math.max(lead, slice.lead);
    if (slice.idleGap > window) {
      idleGap = idleGap == 0 ? slice.idleGap : Math.min(idleGap, slice.idleGap);
    }
    if (slice.bytes != 0) {
      spend(slice.bytes);
    }
  }

  /**
   * Judges the window, and whether the lane needs speculation.
   *
   * @param requestsPerCrossing how many requests add as much time, if they are speculative, as the
   *     lane waits for a batch to cross the network
   */
  public void roundEnded(long newGvt, long lookahead, float requestsPerCrossing) {
    gvt = newGvt;
    spend(0);
    if ((furthest - keptSince) / ROUNDS_PER_VERDICT >= lookahead) {
      density =
          (double) keptRequests * (double) lookahead / (double) Math.max(1, furthest - keptSince);
      needsSpeculation = density <= Math.max(DENSE, requestsPerCrossing);
      keptRequests = 0;
      keptSince = furthest;
    }
    if (++rounds >= ROUNDS_PER_VERDICT || handled >= REQUESTS_PER_VERDICT) {
      judgeWindow();
    }
  }

  /** The lane may have other objects from this tick on, of which its counts say nothing. */
  public void restartAt(long time, long lookahead) {
    needsSpeculation = lookahead == 0;
    density = 0;
    keptRequests = 0;
    keptSince = time;
    furthest = time;
  }

  private void judgeWindow() {
    if (TOLERATED_WASTE * undone > handled) {
      long used = lead > 0 ? Math.min(window, lead) : window;
      window = used == Protocol.UNLIMITED ? used : used - (used + 3) / 4;
    } else if (idleGap > 0) {
      window = Math.max(idleGap, Ticks.plus(window, window / 4 + 1));
    }
    handled = 0;
    undone = 0;
    rounds = 0;
    lead = 0;
    idleGap = 0;
  }

  /**
   * Past the budget the ceiling lies half way to the furthest work, so that objects behind a racer
   * can still speculate. Past twice the budget it is GVT.
   */
  private void spend(long bytes) {
    if (bytes > 0) {
      ledger.merge(furthest, bytes, Long::sum);
      held += bytes;
    }
    for (long refund = -bytes; refund > 0 && !ledger.isEmpty(); ) { // Rollbacks undo the furthest.
      Map.Entry<Long, Long> last = ledger.pollLastEntry();
      long taken = Math.min(refund, last.getValue());
      if (taken < last.getValue()) {
        ledger.put(last.getKey(), last.getValue() - taken);
      }
      refund -= taken;
      held -= taken;
    }
    while (!ledger.isEmpty() && ledger.firstKey() < gvt) {
      held -= ledger.pollFirstEntry().getValue();
    }
    if (held <= budget) {
      ceiling = Ticks.NEVER;
    } else {
      ceiling = held / 2 > budget ? gvt : gvt + (ledger.lastKey() - gvt) / 2;
    }
  }
}
