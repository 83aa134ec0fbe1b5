package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpaceTimeCommandTest {
  private static final List<String> SHAPES =
      List.of(
          "--workers 2",
          "--workers 1 --regions 3 --step 0.75",
          "--workers 2 --regions 5 --grouping hash --step 4",
          "--workers 3 --regions 4 --grouping shifting --step 6");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sharks --set sharks=200 --set fish=400 --until 200",
        "cqnf --until 60",
        "phold --set objects=64 --set population=4 --until 30",
        "traffic --until 120",
        "diffusion --until 10"
      })
  void everyShapeOfRegionGivesTheSequentialDigest(String model) {
    JsonNode expected = Rival.run("run " + model + " --json --protocol sequential").json();
    assertThat(expected.at("/events/committed").asLong()).isGreaterThan(500);

    for (String protocol : List.of("space-time", "space-time-async")) {
      for (String shape : SHAPES) {
        JsonNode run =
            Rival.run("run %s --json --protocol %s %s".formatted(model, protocol, shape)).json();

        assertThat(run.get("digest")).as(protocol + " " + shape).isEqualTo(expected.get("digest"));
        assertThat(run.get("results")).isEqualTo(expected.get("results"));
        assertThat(run.at("/engine/iterations").asLong())
            .isGreaterThanOrEqualTo(run.at("/engine/intervals").asLong())
            .isPositive();
      }
    }
  }

  @Test
  void theSummaryReportsIterationsAndRecomputedWork() {
    Rival run = Rival.run("run phold --until 4 --protocol space-time --workers 2 --step 2");

    assertThat(run.succeeded().out())
        .containsPattern("\\d+ iterations over \\d+ intervals; [1-9][\\d,]* requests recomputed");
  }

  @Test
  void aShapeThatCannotBeIsRefused() {
    assertThat(Rival.run("run phold --protocol space-time --regions 0").err())
        .contains("--regions");
    assertThat(Rival.run("run phold --protocol space-time --grouping hsah").err())
        .contains("--grouping", "hash");
  }
}
