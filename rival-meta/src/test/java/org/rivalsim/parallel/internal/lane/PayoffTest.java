package org.rivalsim.parallel.internal.lane;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PayoffTest {
  private final Payoff payoff = new Payoff(false);

  /** Plays rounds in which it speculates on ten requests if it may. Returns in how many it may. */
  private int roundsOpen(int safePerRound, long safeNanos, long speculatedNanos) {
    int open = 0;
    for (int round = 0; round < 1000; round++) {
      payoff.count(safePerRound, 0);
      payoff.sliceEnded(safePerRound * safeNanos);
      if (payoff.roundEnded()) {
        open++;
        payoff.count(0, 10);
        payoff.sliceEnded(10 * speculatedNanos);
      }
    }
    return open;
  }

  @Test
  void speculatesWithoutEnoughSafeWorkWhateverItCosts() {
    assertThat(roundsOpen(2, 100, 100_000)).isEqualTo(1000);
  }

  @Test
  void speculatesOnHeavyEventsWithSmallState() {
    assertThat(roundsOpen(100, 50_000, 55_000)).isEqualTo(1000);
  }

  @Test
  void soonStopsOnTinyEventsOrWithPlentyOfSafeOnes() {
    assertThat(roundsOpen(100, 100, 150)).isLessThan(10);
    assertThat(roundsOpen(500, 50_000, 55_000)).isLessThan(10);
  }

  @Test
  void onlyProbesWhileSnapshotsAreCostlyAndResumesWhenTheyAreNot() {
    assertThat(roundsOpen(100, 50_000, 1_000_000)).isBetween(1, 60);
    assertThat(roundsOpen(100, 50_000, 55_000)).isGreaterThan(950);
  }
}
