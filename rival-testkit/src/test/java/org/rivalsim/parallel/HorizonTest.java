package org.rivalsim.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.verify.internal.harness.ShuffledEngine;
import org.rivalsim.verify.internal.harness.ShuffledRun;

/** How far lanes get for a GVT round, with no speculation and no null messages between objects. */
class HorizonTest {
  private static final ParallelEngine CAUTIOUS =
      ParallelEngine.create().workers(2).sync(Tuning.uds(0, 0));

  /** Beats once in each unit of time, and tells a near and a far object. */
  private static final class Beater extends SimulationObject<String> {
    private final Ref<String> near;
    private final Ref<String> far;
    private final double nearDelay;
    private final transient AtomicInteger beats;

    Beater(Ref<String> near, Ref<String> far, double nearDelay, AtomicInteger beats) {
      this.near = near;
      this.far = far;
      this.nearDelay = nearDelay;
      this.beats = beats;
    }

    @Override
    protected void start() {
      receive("beat");
    }

    @Override
    protected void receive(String message) {
      if (message.equals("beat")) {
        beats.incrementAndGet();
        send(self(), "beat", 1);
        send(near, "news", nearDelay);
        send(far, "news", 50);
      }
    }
  }

  /** Two pairs, one for each lane. */
  private static Simulation pairs(double nearDelay, boolean linked, AtomicInteger beats) {
    Model model =
        world -> {
          world.lookahead(nearDelay);
          for (int index = 0; index < 4; index++) {
            world.place(world.ref("o-" + index), index / 4.0);
            Ref<String> near = world.ref("o-" + (index ^ 1));
            Ref<String> far = world.ref("o-" + (index ^ 2));
            Ref<String> self =
                world.add("o-" + index, () -> new Beater(near, far, nearDelay, beats));
            if (linked) {
              world.link(self, near, nearDelay);
              world.link(self, far, 50);
            }
          }
        };
    return Simulation.of(model).until(1000);
  }

  @Test
  void aLinkWithoutDelayInsideALaneDoesNotHoldTheOthersBack() {
    Simulation linked = pairs(0, true, new AtomicInteger());
    Result byLink = linked.run(new ShuffledEngine(CAUTIOUS, 1));
    Result open = pairs(0, false, new AtomicInteger()).run(new ShuffledEngine(CAUTIOUS, 1));

    assertThat(byLink.digest()).isEqualTo(linked.run().digest());
    assertThat(open.engineCounts().get("gvtRounds")).isGreaterThan(2000);
    assertThat(byLink.engineCounts().get("gvtRounds")).isLessThan(200);
  }

  @Test
  void lanesWithLookaheadAdvanceOnPromisesWhileTheEstimatorIsHeldStill() {
    AtomicInteger beats = new AtomicInteger();
    ShuffledRun run = new ShuffledRun(pairs(5, false, beats), CAUTIOUS, 1);

    run.holdGvtAfter(2);
    while (run.step()) {
      assertThat(run.progress().gvt()).isZero();
    }

    // One round alone would allow five beats each.
    assertThat(beats).hasValueGreaterThan(1000);
  }
}
