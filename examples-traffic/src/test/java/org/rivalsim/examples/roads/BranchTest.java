package org.rivalsim.examples.roads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rivalsim.Simulation;
import org.rivalsim.experiment.Comparison;
import org.rivalsim.experiment.Experiment;
import org.rivalsim.spi.Parameters;

/** The built-in town, where a bridge closes or narrows after the branch at minute 20. */
class BranchTest {
  private static Experiment experiment(String base, String... closures) {
    return Experiment.of(
            values ->
                Simulation.of(
                    RoadRun.model(
                        Parameters.parse(
                            "period = 30, demand-scale = 0.3\n"
                                + base
                                + (values.has("closure")
                                    ? "\nclosures.bridge { links = [14-17, 17-14], "
                                        + values.string("closure")
                                        + " }"
                                    : "")))))
        .vary("closure", (Object[]) closures)
        .replications(1);
  }

  private static List<String> digests(Experiment experiment) {
    return experiment.run().scenarios().stream().map(Comparison.Scenario::digest).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "spillback = true, capacity-scale = 0.2, iterations = 1, closures.earlier { links = 14-17, from = 10, to = 22 }"
      })
  void aClosureGivesTheDigestOfItsWholeRun(String base) {
    Experiment whole = experiment(base, "from = 20, to = 25", "from = 20, capacity-factor = 0.1");
    assertThat(digests(whole.branchAt(20))).doesNotHaveDuplicates().isEqualTo(digests(whole));
  }

  @Test
  void whatBeginsEarlierIsRefused() {
    assertThatThrownBy(experiment("", "from = 19, to = 25").branchAt(20)::run)
        .hasMessageContaining("'closures' changes link");
    assertThatThrownBy(experiment("", "capacity-factor = 0").branchAt(20)::run)
        .hasMessageContaining("from 0, which is earlier");
    assertThatThrownBy(experiment("iterations = 2", "from = 20, to = 25").branchAt(20)::run)
        .hasMessageContaining("Leave 'iterations' out");
    assertThatThrownBy(
            experiment("", "from = 20, to = 25 }, closures.other { links = 14-17, from = 1, to = 2")
                    .branchAt(20)
                ::run)
        .hasMessageContaining("from 1,");
    assertThatThrownBy(
            Experiment.of(values -> Simulation.of(RoadRun.model(values)))
                    .vary("demand-scale", 2)
                    .branchAt(20)
                ::run)
        .hasMessageContaining("'demand-scale' holds for the whole run");
  }
}
