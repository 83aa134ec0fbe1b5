package org.rivalsim.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.experiment.ExperimentRun;
import org.rivalsim.internal.experiment.Observation;
import org.rivalsim.internal.experiment.Task;
import org.rivalsim.internal.stats.Coverage;

class LostRunnersTest {
  private static final List<Map<String, String>> SCENARIOS =
      List.of(Map.of("size", "1"), Map.of("size", "2"));

  private final ExperimentRun run = new ExperimentRun(SCENARIOS, List.of(), ExperimentRun.UNHEARD);

  private static Observation observe(Task task) {
    double value = 10.0 * task.scenario() + task.replication();
    return new Observation(
        task.scenario(),
        task.replication(),
        Integer.toString((int) value),
        1,
        Map.of("value", value),
        List.of(),
        Coverage.NONE,
        0);
  }

  @Test
  void aRunnerThatJoinsLaterMakesTheLostRunAndTheRest() {
    var calls = new AtomicInteger();
    run.join(
        task -> {
          if (calls.incrementAndGet() < 3) {
            return observe(task);
          }
          run.join(LostRunnersTest::observe);
          throw new Task.Lost(true);
        });

    Comparison found = run.run(5, List.of(), 5).comparison();

    assertThat(calls).hasValue(3);
    assertThat(found.scenarios())
        .extracting(scenario -> scenario.results().get("value"))
        .containsExactly(3.0, 13.0);
  }

  @Test
  void aRunThatEndsNodeAfterNodeIsNamed() {
    for (int node = 0; node < 9; node++) {
      run.join(
          task -> {
            if (task.scenario() == 1 && task.replication() == 2) {
              throw new Task.Lost(true);
            }
            return observe(task);
          });
    }
    assertThatThrownBy(() -> run.run(3, List.of(), 3))
        .isInstanceOf(SimulationException.class)
        .hasMessageContaining("size=2, replication 2: 5 nodes were lost");
  }

  @Test
  void nodesThatLeaveInOrderAreNotHeldAgainstTheirRun() {
    for (int node = 0; node < 20; node++) {
      run.join(
          task -> {
            throw new Task.Lost(false);
          });
    }
    run.join(LostRunnersTest::observe);
    assertThat(run.run(1, List.of(), 1).comparison().scenarios()).hasSize(2);
  }
}
