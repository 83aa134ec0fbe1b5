package org.rivalsim.cluster.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DowningTest {
  private static final long FOUNDER = 5;
  private static final long OLD = 9;
  private static final long MIDDLE = 2;
  private static final long YOUNG = 7;

  private final Downing downing = new Downing(FOUNDER, Duration.ofSeconds(4));

  private List<Long> downedAfter(int seconds, Map<Long, Set<Long>> suspects) {
    return downing
        .after(Duration.ofSeconds(seconds), List.of(OLD, MIDDLE, YOUNG), suspects)
        .stream()
        .map(Downing.Verdict::node)
        .toList();
  }

  @Test
  void aBrokenLinkToTheFounderCostsTheWorker() {
    var mutual = Map.of(FOUNDER, Set.of(OLD), OLD, Set.of(FOUNDER));
    assertThat(downedAfter(3, mutual)).isEmpty();
    assertThat(downedAfter(1, mutual)).containsExactly(OLD);
  }

  @Test
  void aLinkThatHealsInTimeCostsNothing() {
    downedAfter(3, Map.of(FOUNDER, Set.of(OLD)));
    downedAfter(1, Map.of());
    assertThat(downedAfter(3, Map.of(FOUNDER, Set.of(OLD)))).isEmpty();
  }

  @Test
  void aFounderThatIsCutOffGoesOnAlone() {
    assertThat(downedAfter(4, Map.of(FOUNDER, Set.of(OLD, MIDDLE, YOUNG))))
        .containsExactlyInAnyOrder(OLD, MIDDLE, YOUNG);
  }

  @Test
  void ofTwoWorkersTheYoungerGoes() {
    assertThat(downedAfter(4, Map.of(MIDDLE, Set.of(OLD)))).containsExactly(MIDDLE);
  }

  @Test
  void aWorkerThatReachesNoOtherGoesHoweverOld() {
    assertThat(downedAfter(4, Map.of(MIDDLE, Set.of(OLD), YOUNG, Set.of(OLD))))
        .containsExactly(OLD);
  }

  @Test
  void theFirstToNoticeADeathIsNotBlamedForIt() {
    downedAfter(2, Map.of(YOUNG, Set.of(OLD)));
    var both = Map.of(YOUNG, Set.of(OLD), FOUNDER, Set.of(OLD));
    assertThat(downedAfter(2, both)).isEmpty();
    assertThat(downedAfter(2, both)).containsExactly(OLD);
  }

  @Test
  void suspectingANodeThatHasGoneIsHarmless() {
    assertThat(downedAfter(4, Map.of(YOUNG, Set.of(99L)))).isEmpty();
  }
}
