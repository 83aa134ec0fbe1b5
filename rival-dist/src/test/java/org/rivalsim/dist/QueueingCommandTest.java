package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;

class QueueingCommandTest {
  private static final String IN_MINUTES = "run queueing --json --set time-unit=minutes";

  @Test
  void withATimeUnitTheEndAndTheWarmUpMayBeClockTimes() {
    JsonNode numbers = Rival.run(IN_MINUTES + " --until 1020 --warmup 510 --series 60").json();
    JsonNode clock = Rival.run(IN_MINUTES + " --until 17:00 --warmup 8:30am --series 1h").json();
    assertThat(clock.get("endTime").asDouble()).isEqualTo(1020);
    assertThat(clock.get("results")).isEqualTo(numbers.get("results"));
    assertThat(
            Rival.run(IN_MINUTES + " --set start=2024-03-01 --until", "2024-03-02 01:00")
                .json()
                .get("endTime")
                .asDouble())
        .isEqualTo(1500);
  }

  @Test
  void withoutOneTheMessageAsksForIt() {
    assertThat(Rival.run("run queueing --until 17:00").err())
        .contains("--until: '17:00' needs the model's 'time-unit'");
  }
}
