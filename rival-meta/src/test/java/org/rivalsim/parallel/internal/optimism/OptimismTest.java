package org.rivalsim.parallel.internal.optimism;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.rivalsim.internal.event.Ticks;

class OptimismTest {
  private static final long BUDGET = 1000;

  private final Optimism optimism = new Optimism(BUDGET);

  /** A round of a thousand requests, from a horizon at 0. Returns the window after it. */
  private long round(int undone, long lead, long idleGap) {
    optimism.sliceEnded(new Optimism.Slice(1000, undone, 0, lead, lead, idleGap));
    optimism.roundEnded(0, 0, 0);
    return optimism.bound(0);
  }

  @Test
  void thereIsNoBoundWhileLittleIsUndone() {
    assertThat(round(100, 400, 0)).isEqualTo(Ticks.NEVER);
  }

  @Test
  void wasteNarrowsTheWindowFromWhatTheLaneHasUsed() {
    assertThat(round(200, 400, 0)).isEqualTo(300);
    assertThat(round(200, 300, 0)).isEqualTo(225);
    assertThat(round(0, 225, 0)).isEqualTo(225);
  }

  @Test
  void anEchoShutsTheWindowAndIdlenessOpensItAgain() {
    long window = round(500, 10, 0);
    for (int round = 0; round < 8; round++) {
      window = round(500, window, window + 1);
    }
    assertThat(window).isZero();

    assertThat(round(0, 0, 40)).isEqualTo(40);
    assertThat(round(0, 40, 41)).isEqualTo(51);
  }

  @Test
  void bytesAheadOfGvtLowerTheBoundUntilGvtPassesThem() {
    optimism.sliceEnded(new Optimism.Slice(1, 0, BUDGET, 100, 100, 0));
    assertThat(optimism.bound(0)).isEqualTo(Ticks.NEVER);
    optimism.sliceEnded(new Optimism.Slice(1, 0, 1, 200, 200, 0));
    assertThat(optimism.bound(0)).isEqualTo(100);
    optimism.sliceEnded(new Optimism.Slice(1, 0, 2 * BUDGET, 200, 200, 0));
    assertThat(optimism.bound(50)).isZero();

    optimism.roundEnded(201, 0, 0);
    assertThat(optimism.bound(201)).isEqualTo(Ticks.NEVER);
  }

  @Test
  void aSlowNetworkNeedsSpeculationHoweverDenseTheModelIs() {
    optimism.sliceEnded(new Optimism.Slice(20_000, 0, 0, 200, 0, 0));
    optimism.roundEnded(200, 10, 500);
    assertThat(optimism.needsSpeculation()).isFalse();

    optimism.sliceEnded(new Optimism.Slice(20_000, 0, 0, 400, 0, 0));
    optimism.roundEnded(400, 10, 1250);
    assertThat(optimism.needsSpeculation()).isTrue();
    assertThat(optimism.coversLatency()).isTrue();
  }

  @Test
  void aRollbackGivesItsBytesBack() {
    optimism.sliceEnded(new Optimism.Slice(1, 0, 3 * BUDGET, 100, 100, 0));
    optimism.sliceEnded(new Optimism.Slice(0, 1, -2 * BUDGET, 100, 100, 0));
    assertThat(optimism.bound(0)).isEqualTo(Ticks.NEVER);
  }

  @Test
  void speculationIsNeededWhileALookaheadHoldsFewRequests() {
    optimism.sliceEnded(new Optimism.Slice(2000, 0, 0, 200, 0, 0));
    optimism.roundEnded(200, 10, 0);
    assertThat(optimism.needsSpeculation()).isFalse();

    optimism.sliceEnded(new Optimism.Slice(1000, 0, 0, 1200, 0, 0));
    optimism.roundEnded(1200, 10, 0);
    assertThat(optimism.needsSpeculation()).isTrue();
    assertThat(optimism.coversLatency()).isFalse();
  }
}
