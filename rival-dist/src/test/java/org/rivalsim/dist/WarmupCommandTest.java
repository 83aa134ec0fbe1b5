package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rivalsim.Model;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;

class WarmupCommandTest {
  private static final String OVEN =
      Oven.class.getName() + " --warmup auto --until 1000 --protocol sequential";

  /** Gains a degree for each unit of time until it is hot, and is read until it closes. */
  record Oven(int hot, int closes, int drains) implements Model {
    Oven() {
      this(200, 9999, 9999);
    }

    @Override
    public void build(World world) {
      world.add("thermometer", Thermometer::new);
    }

    final class Thermometer extends SimulationObject<String> {
      @Override
      protected void start() {
        schedule("read", 0);
      }

      @Override
      protected void receive(String read) {
        if (now() < closes) {
          observe("heat", Math.min(now(), hot));
        }
        if (now() < drains) {
          schedule(read, 1);
        }
      }
    }
  }

  @Test
  void theChosenWarmupGivesTheRunOfThatNumber() {
    JsonNode chosen = Rival.run("run " + OVEN + " --json").json();
    assertThat(chosen.get("warmup").asDouble()).isEqualTo(200);
    assertThat(chosen.get("warmupChoice").asText()).contains("MSER-5", "200", "'heat'");
    assertThat(chosen.get("warnings")).isEmpty();
    assertThat(chosen.get("digest"))
        .isEqualTo(Rival.run("run " + OVEN + " --json --warmup 200").json().get("digest"))
        .isEqualTo(Rival.run("run " + OVEN + " --json --protocol time-warp").json().get("digest"));
  }

  @ParameterizedTest
  @CsvSource({
    "hot=900, no steady state for heat",
    "closes=300, records too little",
    "drains=300, nothing is left to do"
  })
  void aRunThatNeverSettlesSaysSo(String setting, String why) {
    assertThat(Rival.run("run " + OVEN + " --set " + setting).succeeded().out())
        .contains("a warm-up of 0", "Warning: The run never settles", why);
  }

  @Test
  void anExperimentSharesTheLongestWarmup() {
    JsonNode found =
        Rival.run("experiment " + OVEN + " --replications 2 --json --vary hot=100,300,900").json();
    assertThat(found.get("warmup").asDouble()).isEqualTo(300);
    assertThat(found.at("/scenarios/0/results/heat/count").asInt()).isEqualTo(700);
    assertThat(found.at("/warnings/0").asText()).contains("never settles with hot=900");
  }

  @Test
  void aResumedRunNeedsNoPilot(@TempDir Path saved) {
    String line = "run " + OVEN + " --json --checkpoint-every 600 --resume --checkpoint";
    JsonNode first = Rival.run(line, saved).json();
    Rival again = Rival.run(line, saved);
    assertThat(again.json().get("digest")).isEqualTo(first.get("digest"));
    assertThat(again.err()).doesNotContain("pilot");
  }

  @Test
  void aRunWithoutAnEndIsRefused() {
    Rival run = Rival.run("run " + OVEN + " --until inf");
    assertThat(run.err()).contains("needs an end");
    assertThat(run.status()).isEqualTo(2);
  }
}
