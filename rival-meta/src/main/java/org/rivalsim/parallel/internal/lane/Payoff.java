package org.rivalsim.parallel.internal.lane;

/**
 * Judges whether a lane's adaptive objects should speculate at all. Where a round brings enough
 * safe requests, speculation can only fill the short wait for the next. That does not pay if it
 * costs much more than safe work does, as with tiny events or large snapshots.
 */
final class Payoff {
  private static final int ENOUGH_SAFE_REQUESTS = 24;

  /** With so many the lanes finish their rounds nearly together, and leave no wait to fill. */
  private static final int PLENTY_OF_SAFE_REQUESTS = 128;

  private static final int TINY_EVENT_NANOS = 1200;
  private static final double TOLERATED_MARKUP = 2;

  /** The weight that the past keeps with each round. */
  private static final double MEMORY = 15.0 / 16;

  /** The share of its time that a lane may lose in finding out that speculation is still costly. */
  private static final double PROBING = 0.01;

  /** One pause, such as the collector's, must not decide for long. */
  private static final double GREATEST_DEBT_NANOS = 2e6;

  private final int plenty;
  private int safeInSlice;
  private int speculatedInSlice;
  private double safeRequests;
  private double safeNanos;

  /** What speculation has cost beyond the tolerated markup, less what time has repaid. */
  private double debtNanos;

  /** Slow rounds leave a wait to fill however much safe work they bring. */
  Payoff(boolean slowRounds) {
    plenty = slowRounds ? Integer.MAX_VALUE : PLENTY_OF_SAFE_REQUESTS;
  }

  void count(int safe, int speculated) {
    safeInSlice += safe;
    speculatedInSlice += speculated;
  }

  void sliceEnded(long nanos) {
    if (speculatedInSlice > 0) {
      debtNanos +=
          (double) nanos - (safeInSlice + TOLERATED_MARKUP * speculatedInSlice) * safeCost();
      safeNanos += safeInSlice * safeCost();
    } else if (safeInSlice > 0) {
      debtNanos -= PROBING * (double) nanos;
      safeNanos += (double) nanos;
    }
    debtNanos = Math.max(0, Math.min(GREATEST_DEBT_NANOS, debtNanos));
    safeRequests += safeInSlice;
    safeInSlice = 0;
    speculatedInSlice = 0;
  }

  /** Returns the verdict for the next round. */
  boolean roundEnded() {
    double safePerRound = safeRequests * (1 - MEMORY);
    boolean pays = safeCost() >= TINY_EVENT_NANOS && debtNanos < GREATEST_DEBT_NANOS / 4;
    safeRequests *= MEMORY;
    safeNanos *= MEMORY;
    return safePerRound < (pays ? plenty : ENOUGH_SAFE_REQUESTS);
  }

  private double safeCost() {
    return safeNanos / Math.max(1, safeRequests);
  }
}
