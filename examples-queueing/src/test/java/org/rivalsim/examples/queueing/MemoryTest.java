package org.rivalsim.examples.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Shared;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.parallel.ParallelEngine;

class MemoryTest {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  @Test
  void aQueueThatOutgrowsItsBudgetFailsAlikeUnderEveryEngine() {
    var small = new HeapBudget(1, HEAP);
    StationSpec overloaded =
        StationSpec.serving(Distribution.constant(1e6))
            .servers(StationSpec.UNLIMITED)
            .arrivals((number, now, random) -> Job.of(JobClass.DEFAULT, now + 0.001))
            .budget(small);
    Simulation simulation =
        Simulation.of(
            world -> {
              Shared<StationSpec> spec = world.share(overloaded);
              world.add("desk", () -> new Station(spec));
            });
    String message = catchThrowable(() -> simulation.run(Engine.sequential())).getMessage();
    assertThat(message).contains("station 'desk' holds", "more come than it serves", "-Xmx");
    assertThatThrownBy(() -> simulation.run(ParallelEngine.create().workers(2)))
        .isInstanceOf(SimulationException.class)
        .hasMessage(message);
  }

  @Test
  void statisticsOfClassesCountOnlyWhereTheClassesCanCome() {
    int size = (int) Math.sqrt((double) HEAP / 8000) + 1;
    assertThatThrownBy(() -> Networks.of(classesInARow(size, true)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the statistics of each class at each station need more than");
    assertThat(Networks.of(classesInARow(size, false)).until(1).run().results()).isNotEmpty();
  }

  /** As many classes as stations. All come to the first, which routes them on or not. */
  private static String classesInARow(int size, boolean routes) {
    var classes = new StringJoiner(",", "classes {", "}");
    var arrivals = new StringJoiner(",", "arrivals = [", "]");
    var stations = new StringJoiner("\n");
    for (int at = 1; at <= size; at++) {
      classes.add("c" + at + " {}");
      arrivals.add("{ distribution = constant, value = 5, class = c" + at + " }");
      stations.add("s%d { service fixed(1), routing.s%d = 1 }".formatted(at, at % size + 1));
    }
    return "%s, stations { door { service fixed(1), %s, %s }\n%s }"
        .formatted(classes, arrivals, routes ? "routing.s1 = 1" : "jobs = 0", stations);
  }
}
