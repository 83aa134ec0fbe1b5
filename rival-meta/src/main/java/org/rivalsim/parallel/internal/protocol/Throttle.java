package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.internal.event.Ticks;

/**
 * The window from which a lane's adaptive objects start. It narrows while the lane undoes too much
 * of its work, and otherwise widens when it leaves the lane idle.
 */
public final class Throttle {
  private static final int REQUESTS_PER_VERDICT = 512;
  private static final int ROUNDS_PER_VERDICT = 16;
  private static final double TOLERATED_WASTE = 0.15;

  /** A history about doubles the cost of a request below this, which idle time does not repay. */
  private static final float SMALL_REQUEST_NANOS = 1000;

  /** With so many requests in each lookahead a lane is seldom idle, whatever they cost. */
  private static final int DENSE = 128;

  private final long lookahead;
  private long window;
  private boolean shut;
  private boolean dense;

  // The stretch of model time over which the density is being measured.
  private long stretchBegan;
  private long handledInStretch;

  private long handled;
  private long undone;
  private int rounds;

  /** The nearest distance at which work waited while the lane was idle; 0 if it never was. */
  private long gap;

  public Throttle(long lookahead) {
    this.lookahead = lookahead;
    dense = lookahead > 0;
    shut = dense;
    window = Math.max(1, lookahead / 2);
  }

  public long window() {
    return window;
  }

  /** How far past the horizon the lane offers requests to adaptive objects. */
  public long reach() {
    return shut ? 0 : window;
  }

  public void count(int requestsHandled, long requestsUndone) {
    handledInStretch += requestsHandled - requestsUndone;
    handled += requestsHandled;
    undone += requestsUndone;
  }

  /** The lane went idle with its next request this far past the horizon. */
  public void starved(long distance) {
    if (!shut) {
      gap = gap == 0 ? distance : Math.min(gap, distance);
    }
  }

  /**
   * Judges the window, if enough has happened.
   *
   * @param ample whether lookahead alone gives the lane long stretches of safe work
   */
  public void roundEnded(long gvt, boolean ample, float nanosPerRequest) {
    if (lookahead > 0 && gvt - stretchBegan >= lookahead) {
      dense =
          (double) handledInStretch * (double) lookahead >= DENSE * (double) (gvt - stretchBegan);
      stretchBegan = gvt;
      handledInStretch = 0;
    }
    shut = dense || (ample && nanosPerRequest < SMALL_REQUEST_NANOS);
    if (++rounds < ROUNDS_PER_VERDICT && handled < REQUESTS_PER_VERDICT) {
      return;
    }
    if ((double) undone > TOLERATED_WASTE * (double) handled) {
      window -= window / 4;
    } else if (gap > 0) {
      window = Math.min(Ticks.LAST, Math.max(gap, window + window / 4 + 1));
    }
    handled = 0;
    undone = 0;
    rounds = 0;
    gap = 0;
  }
}
