package org.rivalsim.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.Sink;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.rivalsim.Input;
import org.rivalsim.Output;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.SimulationObject;
import org.rivalsim.StopReason;

class PekkoApplicationTest {
  private static final ActorSystem<Void> SYSTEM = ActorSystem.create(Behaviors.empty(), "host");
  private static final long PATIENCE_SECONDS = 60;

  private final ParallelEngine engine = ParallelEngine.create().workers(1).system(SYSTEM);

  /** Emits each number, counts on from a positive one, and fails at a limit. */
  static final class Counter extends SimulationObject<Integer> {
    private final int limit;

    Counter(int limit) {
      this.limit = limit;
    }

    @Override
    protected void receive(Integer number) {
      if (number == limit) {
        throw new IllegalStateException("too far");
      }
      emit("numbers", number);
      if (number > 0) {
        schedule(number + 1, 1);
      }
    }
  }

  private static Simulation idle(int limit) {
    return Simulation.of(world -> world.add("counter", () -> new Counter(limit)));
  }

  private static Simulation counting(int limit) {
    return idle(limit).inputs(List.of(new Input(1, "counter", 1)));
  }

  private static <T> T valueOf(CompletionStage<T> stage) throws Exception {
    return stage.toCompletableFuture().get(PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  @AfterAll
  static void terminate() {
    SYSTEM.terminate();
  }

  @Test
  void whatAnActorIsToldArrivesInOrderAndCancellingStopsTheRun() throws Exception {
    var stream =
        OutputSource.of(idle(0), engine.pace(1)::start)
            .map(Output::value)
            .take(3)
            .toMat(Sink.seq(), Keep.both())
            .run(SYSTEM);
    LiveRun run = valueOf(stream.first());
    assertThatThrownBy(() -> run.actorFor("conter")).hasMessageContaining("Did you mean 'counter'");
    ActorRef<Object> counter = run.actorFor("counter");

    List.of(-1, "refused", -2, -3).forEach(counter::tell);

    assertThat(valueOf(stream.second())).containsExactly(-1, -2, -3);
    Result result = valueOf(run.result());
    assertThat(idle(0).inputs(result.inputs()).run().digest()).isEqualTo(result.digest());
  }

  @Test
  void theStreamCompletesWithTheRun() throws Exception {
    var values = OutputSource.of(counting(0).until(4), engine::start).map(Output::value);
    assertThat(valueOf(values.runWith(Sink.seq(), SYSTEM))).containsExactly(1, 2, 3);
  }

  @Test
  void aFailureFollowsTheRecordsBeforeIt() {
    List<Object> seen = new CopyOnWriteArrayList<>();
    var done = OutputSource.of(counting(600), engine::start).runForeach(seen::add, SYSTEM);
    assertThatThrownBy(() -> valueOf(done)).hasCauseInstanceOf(SimulationException.class);
    assertThat(seen).hasSize(599);
  }

  @Test
  void aConsumerThatTakesNothingHoldsTheRun() throws Exception {
    var stream =
        OutputSource.of(counting(0), engine.watchdog(Duration.ofMillis(50))::start)
            .toMat(Sink.queue(), Keep.both())
            .run(SYSTEM);
    LiveRun run = valueOf(stream.first());
    while (!run.progress().stall().orElse("").contains("the output sink")) {
      assertThat(run.progress().gvt()).isLessThan(1e6);
      Thread.sleep(10);
    }
    stream.second().cancel();
    assertThat(valueOf(run.result()).stopReason()).isEqualTo(StopReason.STOPPED);
  }
}
