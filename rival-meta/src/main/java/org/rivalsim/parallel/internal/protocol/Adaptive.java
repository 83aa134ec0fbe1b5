package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.parallel.Protocol;

/**
 * Tunes one object's receive window from its own rollbacks and blocking. It starts from its lane's
 * {@link Throttle}, since most objects see too few rollbacks to learn from alone, and halves that
 * while it rolls back more than its share.
 */
public final class Adaptive implements Protocol {
  private static final int STRIKES_PER_ROLLBACK = 3;
  private static final int STRIKES_TO_NARROW = 48;
  private static final int MAX_HALVINGS = 4;

  private final Throttle throttle;
  private final long risk;
  private final long ceiling;
  private int strikes;
  private int halvings;

  Adaptive(Throttle throttle, long risk, long ceiling) {
    this.throttle = throttle;
    this.risk = risk;
    this.ceiling = ceiling;
  }

  @Override
  public long aggressiveness() {
    return Math.min(ceiling, Math.max(1, throttle.window() >> halvings));
  }

  @Override
  public long risk() {
    return risk;
  }

  @Override
  public void speculated() {
    strikes = Math.max(0, strikes - 1);
  }

  @Override
  public void rolledBack(int requests) {
    strikes += STRIKES_PER_ROLLBACK;
    if (strikes >= STRIKES_TO_NARROW) {
      halvings = Math.min(MAX_HALVINGS, halvings + 1);
      strikes = STRIKES_TO_NARROW / 2;
    }
  }

  @Override
  public void blocked() {
    if (strikes > 0) {
      strikes--;
    } else if (halvings > 0) {
      halvings--;
    }
  }
}
