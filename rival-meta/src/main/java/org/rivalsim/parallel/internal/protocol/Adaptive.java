package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.Tuning;
import org.rivalsim.parallel.Protocol;

/**
 * Tunes one object's receive window from its own rollbacks and blocking. It starts from its lane's
 * {@link Throttle}, since most objects see too few rollbacks to learn from alone, and halves that
 * while it rolls back more than its share. It shuts the window while its snapshots cost more than
 * speculating can gain.
 */
final class Adaptive implements Protocol {
  static final Definition DEFINITION =
      new Definition() {
        @Override
        public Protocol create(Tuning tuning, Protocols scale, Throttle throttle) {
          return new Adaptive(throttle, Windows.of(tuning, scale));
        }

        @Override
        public boolean isThrottled(Tuning tuning) {
          return true;
        }

        @Override
        public Tuning withOwnWindows(Tuning tuning) {
          return tuning.protocol(Uds.NAME);
        }
      };

  /** Beyond this, one rollback costs more than a window of speculation gains. */
  private static final int DEAREST_SNAPSHOT = 64;

  /** Waits, for each request that a snapshot costs, before a dear one is tried again. */
  private static final int PATIENCE = 32;

  private static final int STRIKES_PER_ROLLBACK = 3;
  private static final int STRIKES_TO_NARROW = 48;
  private static final int MAX_HALVINGS = 4;

  private final Throttle throttle;
  private final long risk;
  private final long ceiling;
  private int strikes;
  private int halvings;

  /** While above 0, it does not speculate. */
  private int waitsUntilSnapshot;

  Adaptive(Throttle throttle, Windows limits) {
    this.throttle = throttle;
    risk = limits.risk();
    ceiling = limits.aggressiveness();
  }

  @Override
  public long aggressiveness() {
    return waitsUntilSnapshot > 0
        ? 0
        : Math.min(ceiling, Math.max(1, throttle.window() >> halvings));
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
  public void saved(double requests) {
    if (requests > DEAREST_SNAPSHOT) {
      waitsUntilSnapshot = (int) (requests * PATIENCE);
    }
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
    if (waitsUntilSnapshot > 0) {
      waitsUntilSnapshot--;
    } else if (strikes > 0) {
      strikes--;
    } else if (halvings > 0) {
      halvings--;
    }
  }
}
