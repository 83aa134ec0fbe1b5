package org.rivalsim.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rivalsim.parallel.Tunings.INF;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rivalsim.EventCounts;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.verify.internal.harness.ShuffledEngine;
import org.rivalsim.verify.internal.harness.ShuffledRun;

class ProtocolsTest {
  private static final Simulation RING = Simulation.of(new Ring(12, 0)).until(100);
  private static final ParallelEngine THREE = ParallelEngine.create().workers(3);

  private static Result shuffled(ParallelEngine engine) {
    Result result = RING.run(new ShuffledEngine(engine, 1));
    assertThat(result.digest()).isEqualTo(RING.run().digest());
    return result;
  }

  @Test
  void timeWarpRollsBackAndCancels() {
    EventCounts counts = shuffled(THREE.sync(Tuning.timeWarp())).events();
    assertThat(counts.rolledBack()).isPositive();
    assertThat(counts.antiMessages()).isPositive();
  }

  @Test
  void anObjectKeepsItsCountsWhenItMoves() {
    ShuffledRun run = new ShuffledRun(RING, THREE.sync(Tuning.timeWarp()), 1);
    while (run.progress().gvt() < 10) {
      run.step();
    }
    List<List<EventCounts>> counts = new ArrayList<>();
    Consumer<Admin.Reply> note =
        reply ->
            counts.add(
                ((Admin.Inspected) reply).objects().stream().map(ObjectStatus::events).toList());
    run.ask(new Admin.Pause(), reply -> {});
    run.ask(new Admin.Inspect(Selector.all()), note);
    run.ask(new Admin.Move(Selector.all(), 2), reply -> {});
    run.ask(new Admin.Inspect(Selector.all()), note);
    run.ask(new Admin.Resume(), reply -> {});
    run.finish();

    assertThat(counts.get(1)).isEqualTo(counts.get(0)).anyMatch(own -> own.rolledBack() > 0);
  }

  @Test
  void zeroWindowsKeepTheirPromisesAmongTimeWarpNeighbours() {
    Result result =
        shuffled(
            THREE
                .sync(Tuning.timeWarp())
                .group("r-1*", Tuning.uds(INF, 0))
                .group("r-5", Tuning.uds(0, INF)));
    assertThat(result.groups().get("*").antiMessages()).isPositive();
    assertThat(result.groups().get("r-1*").committed()).isPositive();
    assertThat(result.groups().get("r-1*").rolledBack()).isZero();
    assertThat(result.groups().get("r-5").rolledBack()).isPositive();
    assertThat(result.groups().get("r-5").antiMessages()).isZero();
  }

  @Test
  void lazyCancellationSendsFewerAntiMessages() {
    Tuning eager = Tuning.uds(INF, 5);
    long aggressive = shuffled(THREE.sync(eager)).events().antiMessages();
    long lazy =
        shuffled(THREE.sync(eager.cancellation(Tuning.Cancellation.LAZY))).events().antiMessages();
    assertThat(lazy).isLessThan(aggressive / 2);
  }

  @ParameterizedTest
  @EnumSource
  void fourProtocolsShareOneRun(Hosting hosting) {
    Result result =
        RING.run(
            THREE
                .hosting(hosting)
                .sync(Tuning.timeWarp())
                .group("r-1*", Tuning.chandyMisra())
                .group("r-4", Tuning.uds(1, 2))
                .group("r-8", Tuning.localTimeWarp().cluster("east"))
                .group("r-2", Tuning.localTimeWarp().cluster("east")));
    assertThat(result.digest()).isEqualTo(RING.run().digest());
    assertThat(result.groups().values()).hasSize(5).allMatch(group -> group.committed() > 0);
    assertThat(result.groups().values().stream().reduce(EventCounts::plus))
        .contains(result.events());
  }

  /** A source and stages that each take one unit, with only their links declared. */
  private static Model pipeline(int stages, AtomicInteger delivered) {
    class Stage extends SimulationObject<Integer> {
      final Ref<Integer> next;
      final transient AtomicInteger out;

      Stage(Ref<Integer> next, AtomicInteger out) {
        this.next = next;
        this.out = out;
      }

      @Override
      protected void start() {
        if (self().name().equals("stage-0")) {
          IntStream.range(0, 50).forEach(job -> send(self(), job, 2.0 * job));
        }
      }

      @Override
      protected void receive(Integer job) {
        if (next == null) {
          out.incrementAndGet();
        } else {
          send(next, job, 1);
        }
      }
    }
    return world -> {
      world.source(world.ref("stage-0"));
      for (int stage = 0; stage <= stages; stage++) {
        Ref<Integer> next = stage == stages ? null : world.ref("stage-" + (stage + 1));
        Ref<Integer> self = world.add("stage-" + stage, () -> new Stage(next, delivered));
        if (next != null) {
          world.link(self, next, 1);
        }
      }
    };
  }

  @Test
  void aChandyMisraPipelineAdvancesWhileTheEstimatorIsHeldStill() {
    AtomicInteger delivered = new AtomicInteger();
    Simulation simulation = Simulation.of(pipeline(5, delivered)).until(1000);
    ShuffledRun run = new ShuffledRun(simulation, THREE.sync(Tuning.chandyMisra()), 3);
    // Lanes start with the second poll; what answers it is then held back for good.
    run.holdGvtAfter(2);
    while (run.step()) {
      assertThat(run.progress().gvt()).isZero();
    }
    assertThat(delivered).hasValue(50);

    run.holdGvtAfter(Long.MAX_VALUE);
    EventCounts counts = run.finish().events();
    assertThat(counts.closingMessages()).isEqualTo(5);
    assertThat(counts.rolledBack()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void anIrreversibleObjectWritesEachLineOnceAndInOrder(Hosting hosting, @TempDir Path folder)
      throws IOException {
    List<String> expected = scribble(folder.resolve("sequential"), null);
    ParallelEngine engine = THREE.hosting(hosting).sync(Tuning.timeWarp());
    assertThat(scribble(folder.resolve("parallel"), engine))
        .hasSizeGreaterThan(1000)
        .isEqualTo(expected);
  }

  private static List<String> scribble(Path file, ParallelEngine engine) throws IOException {
    class Scribe extends SimulationObject<String> {
      final PrintWriter out;

      Scribe(PrintWriter out) {
        this.out = out;
      }

      @Override
      protected boolean irreversible() {
        return true;
      }

      @Override
      protected void receive(String line) {
        out.println(now() + " " + line);
      }
    }
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      Model model =
          world -> {
            Ref<String> scribe = world.add("scribe", () -> new Scribe(out));
            List<Ref<Long>> all = new ArrayList<>();
            for (int index = 0; index < 6; index++) {
              all.add(world.add("gossip-" + index, () -> new Gossip(List.copyOf(all), scribe)));
            }
          };
      Simulation simulation = Simulation.of(model).until(300);
      Result result = engine == null ? simulation.run() : simulation.run(engine);
      assertThat(result.events().committed()).isPositive();
    }
    return Files.readAllLines(file);
  }

  private static final class Gossip extends SimulationObject<Long> {
    private final List<Ref<Long>> all;
    private final Ref<String> scribe;
    private long heard;

    Gossip(List<Ref<Long>> all, Ref<String> scribe) {
      this.all = all;
      this.scribe = scribe;
    }

    @Override
    protected void start() {
      send(self(), 1L);
    }

    @Override
    protected void receive(Long rumour) {
      heard = heard * 31 + rumour;
      send(scribe, self().name() + " " + heard);
      send(all.get(random().nextInt(all.size())), heard, random().exponential(1));
    }
  }

  @Test
  void aProtocolOfOnesOwnIsAskedAndCannotStallTheRun() {
    AtomicInteger asked = new AtomicInteger();
    Protocol never =
        new Protocol() {
          @Override
          public long aggressiveness() {
            return 5;
          }

          @Override
          public long risk() {
            return 5;
          }

          @Override
          public long egvtToProcess(long arrival) {
            asked.incrementAndGet();
            return UNLIMITED;
          }
        };
    shuffled(
        THREE
            .protocol("never", (tuning, scale) -> never)
            .sync(Tuning.unchanged().protocol("never")));
    assertThat(asked).hasPositiveValue();
  }

  @Test
  void aTuningThatMakesNoSenseIsRefused() {
    assertThatThrownBy(() -> RING.run(THREE.sync(Tuning.unchanged().protocol("warp"))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("'warp'", "time-warp");
    assertThatThrownBy(() -> RING.run(THREE.group("r-1", Tuning.chandyMisra().risk(3))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("use uds");
  }
}
