package org.rivalsim.parallel.internal.lane;

import org.rivalsim.internal.event.Ticks;

/**
 * Ends an echo: wrong messages that cause more wrong ones as fast as their anti-messages follow, so
 * that a run without an end never drains. A lane that undoes over two in five of the requests that
 * it hands out keeps to GVT for some rounds, which lets the anti-messages catch up.
 */
final class EchoGuard {
  private static final int UNDONE_PER_VERDICT = 8192;
  private static final int SHORTEST_WAIT = 16;
  private static final int LONGEST_WAIT = 4096;

  private long handled;
  private long undone;
  private int nextWait = SHORTEST_WAIT;
  private int roundsLeft;

  void count(int requestsHandled, long requestsUndone) {
    handled += requestsHandled;
    undone += requestsUndone;
    if (undone >= UNDONE_PER_VERDICT) {
      // Under lazy cancellation a wrong request comes up twice: once more as a marker.
      boolean echoes = 2 * handled < 5 * undone;
      roundsLeft = echoes ? nextWait : 0;
      // The wait grows until those of all lanes overlap.
      nextWait = echoes ? Math.min(LONGEST_WAIT, 2 * nextWait) : SHORTEST_WAIT;
      handled = 0;
      undone = 0;
    }
  }

  /** A lane that runs alone speculates on nothing, and GVT would only hold it back. */
  void roundEnded(boolean solo) {
    roundsLeft = solo ? 0 : Math.max(0, roundsLeft - 1);
  }

  /** The last tick that the lane may handle. */
  long ceiling(long gvt) {
    return roundsLeft > 0 ? gvt : Ticks.LAST;
  }
}
