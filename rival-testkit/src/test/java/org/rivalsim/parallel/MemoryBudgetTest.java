package org.rivalsim.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rivalsim.Model;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.verify.internal.harness.ShuffledRun;

class MemoryBudgetTest {
  @Test
  void aRacerStopsAtTheBudgetAndGoesOnWhenGvtCatchesUp() {
    Simulation simulation = Simulation.of(new Racer()).until(20_000);
    assertThat(leadWithGvtHeld(simulation, 200_000)).isBetween(50.0, 2_000.0);
    assertThat(leadWithGvtHeld(simulation, 1 << 30)).isEqualTo(19_999);
  }

  @Test
  void safeWorkStopsAtTheBudgetToo() {
    class Talker extends SimulationObject<String> {
      @Override
      protected void start() {
        receive("tick");
      }

      @Override
      protected void receive(String tick) {
        emit("log", tick);
        schedule(tick, 1);
      }
    }
    Model model =
        world -> {
          world.lookahead(1e6);
          world.add("hare", Talker::new);
          world.add("tortoise", Talker::new);
        };
    Simulation simulation = Simulation.of(model).until(20_000).output(record -> {});

    assertThat(leadWithGvtHeld(simulation, 200_000)).isBetween(50.0, 4_000.0);
  }

  private static double leadWithGvtHeld(Simulation simulation, long budget) {
    ParallelEngine engine =
        ParallelEngine.create().workers(2).sync(Tuning.timeWarp()).memoryBudget(budget);
    ShuffledRun run = new ShuffledRun(simulation, engine, 1);
    run.holdGvtAfter(2);
    while (run.step()) {
      assertThat(run.progress().gvt()).isZero();
    }
    List<Admin.Reply> replies = new ArrayList<>();
    run.ask(new Admin.Inspect(Selector.object("hare")), replies::add);
    run.holdGvtAfter(Long.MAX_VALUE);
    assertThat(run.finish().digest()).isEqualTo(simulation.run().digest());
    ObjectStatus hare = ((Admin.Inspected) replies.get(0)).objects().get(0);
    assertThat(hare.tuning().aggressiveness()).hasValue(Tunings.INF);
    assertThat(Double.isInfinite(hare.window()))
        .as("the window in force is open")
        .isEqualTo(hare.lvt() == 19_999);
    return hare.lvt();
  }
}
