package org.rivalsim.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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

  @Test
  void workIsEvenedOutThoughEveryRoundEndsAtAFence() {
    Model lopsided =
        world -> {
          world.lookahead(50);
          for (int index = 0; index < 8; index++) {
            Ref<String> own = world.ref("o-" + index);
            world.place(own, 0);
            world.add("o-" + index, () -> new Beater(own, own, 50, new AtomicInteger()));
          }
        };
    Simulation checked = Simulation.of(lopsided).until(1000).stopWhen(1, statistics -> false);

    Result result = checked.run(new ShuffledEngine(CAUTIOUS, 1));

    assertThat(result.engineCounts().get("migrations")).isPositive();
  }

  /**
   * Has more requests at each tick than a window takes, and sends itself urgent ones among them.
   */
  private static final class Crowded extends SimulationObject<Integer> {
    @Override
    protected void start() {
      IntStream.range(0, 600).forEach(n -> send(self(), 1, 1 + n / 10));
    }

    @Override
    protected void receive(Integer left) {
      if (left > 0) {
        send(self(), left - 1, 1, -1);
      }
    }
  }

  @Test
  void aWindowThatIsFullWithinATickKeepsTheOrderOfThatTick() {
    Model model =
        world -> {
          world.lookahead(100);
          world.add("crowded", Crowded::new);
        };
    Simulation simulation = Simulation.of(model);

    assertThat(simulation.run(new ShuffledEngine(CAUTIOUS, 1)).digest())
        .isEqualTo(simulation.run().digest());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 8, 64})
  void aLaneOnAGridWaitsForItsNeighboursAlone(int lanes) {
    AtomicInteger beats = new AtomicInteger();
    int width = 4;
    int cells = 128 * width;
    Model grid =
        world -> {
          for (int cell = 0; cell < cells; cell++) {
            Ref<String> east = world.ref("c-" + (cell - cell % width + (cell + 1) % width));
            Ref<String> south = world.ref("c-" + (cell + width) % cells);
            Ref<String> self = world.add("c-" + cell, () -> new Beater(east, south, 0, beats));
            world.link(self, east, 0);
            world.link(self, south, 50);
          }
        };
    ShuffledRun run =
        new ShuffledRun(
            Simulation.of(grid).until(120),
            CAUTIOUS.workers(lanes).placement(Placement.block()),
            1);
    run.holdGvtAfter(2);

    while (run.step()) {
      assertThat(run.progress().gvt()).isZero();
    }

    assertThat(beats).as("every beat of the run, with no round").hasValue(cells * 120);
    assertThat(run.mostSenders()).isOne();
  }
}
