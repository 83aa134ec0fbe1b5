package org.rivalsim.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.StopReason;
import org.rivalsim.Tuning;

/** Live runs on real threads. They have no end of their own, so no test races against one. */
class SteeringTest {
  private static final Simulation ENDLESS = Simulation.of(new Ring(12, 0.05));
  private static final ParallelEngine THREE = ParallelEngine.create().workers(3);

  private static void stopsWithTheSequentialAnswer(LiveRun run) {
    double end = run.stop();
    Result result = run.await();
    assertThat(result.stopReason()).isEqualTo(StopReason.STOPPED);
    assertThat(result.endTime()).isEqualTo(end);
    assertThat(result.digest()).isEqualTo(ENDLESS.stopWhen(end, soFar -> true).run().digest());
  }

  /** The test's time limit ends the wait if the condition never holds. */
  private static void awaitThat(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void hundredsOfRandomRetunesLeaveTheAnswerAlone(Hosting hosting) {
    SplittableRandom random = new SplittableRandom(5);
    try (LiveRun run = THREE.hosting(hosting).memoryBudget(1 << 18).start(ENDLESS)) {
      for (int retune = 0; retune < 300; retune++) {
        Selector some = Selector.glob(random.nextBoolean() ? "r-" + random.nextInt(12) : "r-?");
        assertThat(run.retune(some, Tunings.any(random)).objects()).isPositive();
      }
      stopsWithTheSequentialAnswer(run);
    }
  }

  @ParameterizedTest
  @EnumSource
  void noRollbackFollowsTheAcknowledgementOfChandyMisra(Hosting hosting)
      throws InterruptedException {
    try (LiveRun run = THREE.hosting(hosting).sync(Tuning.uds(9, 9)).start(ENDLESS)) {
      awaitThat(() -> run.progress().events().rolledBack() > 0);
      assertThat(run.retune(Selector.all(), Tuning.chandyMisra()).objects()).isEqualTo(12);
      Progress acknowledged = run.progress();
      assertThat(run.inspect(Selector.all())).allMatch(object -> object.uncommitted() == 0);
      awaitThat(() -> run.progress().gvt() > acknowledged.gvt() + 20);
      assertThat(run.progress().events().rolledBack())
          .isEqualTo(acknowledged.events().rolledBack());
      stopsWithTheSequentialAnswer(run);
    }
  }

  @Test
  void objectsMoveAndChangeTheirHostingOnRequest() throws InterruptedException {
    SplittableRandom random = new SplittableRandom(3);
    try (LiveRun run = THREE.start(ENDLESS)) {
      for (int change = 0; change < 60; change++) {
        Selector one = Selector.object("r-" + random.nextInt(12));
        int lane = random.nextInt(3);
        Hosting hosting = random.nextBoolean() ? Hosting.ACTORS : Hosting.FUSED;
        assertThat(run.move(one, lane)).isEqualTo(1);
        assertThat(run.rehost(one, hosting)).isEqualTo(1);
        assertThat(run.inspect(one).get(0))
            .extracting(ObjectStatus::lane, ObjectStatus::hosting)
            .containsExactly(lane, hosting);
      }
      assertThatThrownBy(() -> run.move(Selector.all(), 3)).isInstanceOf(InputException.class);
      run.move(Selector.all(), 2);
      double time = run.progress().gvt();
      awaitThat(() -> run.progress().gvt() > time + 5);
      stopsWithTheSequentialAnswer(run);
    }
  }

  @Test
  void theDefaultCanBeSteeredWhileItUsesOneLane() {
    try (LiveRun run = ParallelEngine.create().start(ENDLESS)) {
      run.pause();
      assertThat(run.inspect(Selector.all())).hasSize(12);
      assertThat(run.retune(Selector.glob("r-1*"), Tuning.timeWarp()).objects()).isEqualTo(3);
      run.retune(Selector.object("r-4"), Tuning.localTimeWarp().cluster("west"));
      run.resume();
      stopsWithTheSequentialAnswer(run);
    }
  }

  @Test
  void aPauseHoldsEveryObjectAtOneTime() throws InterruptedException {
    try (LiveRun run = THREE.sync(Tuning.timeWarp()).memoryBudget(1 << 18).start(ENDLESS)) {
      assertThatThrownBy(run::resume).hasMessage("the run is not paused");
      awaitThat(() -> run.progress().gvt() > 5);
      double time = run.pause();
      assertThat(run.progress().paused()).isTrue();
      assertThat(run.inspect(Selector.all()))
          .allMatch(one -> one.lvt() < time && one.next() >= time);
      run.resume();
      awaitThat(() -> run.progress().gvt() > time);
      stopsWithTheSequentialAnswer(run);
      assertThatThrownBy(run::pause)
          .isInstanceOf(InputException.class)
          .hasMessage("the run has ended");
    }
  }

  @Test
  void clustersAreCreatedAndTerminatedDuringARun() {
    try (LiveRun run = THREE.start(ENDLESS)) {
      run.retune(Selector.glob("r-1*"), Tuning.unchanged().cluster("east"));
      run.retune(Selector.object("r-4"), Tuning.localTimeWarp().cluster("west"));
      assertThat(run.inspect(Selector.cluster("east")))
          .map(ObjectStatus::name)
          .containsExactly("r-1", "r-10", "r-11");
      assertThat(run.progress().clusters())
          .map(Progress.Cluster::name)
          .containsExactly("east", "west");
      run.retune(Selector.cluster("east"), Tuning.timeWarp());
      assertThat(run.progress().clusters()).map(Progress.Cluster::name).containsExactly("west");
      assertThatThrownBy(() -> run.inspect(Selector.cluster("east")))
          .hasMessage("nothing matches the cluster 'east'");
      stopsWithTheSequentialAnswer(run);
    }
  }

  @Test
  void objectsThatCannotBeUndoneRefuseOptimismOverPekko() {
    class Printer extends SimulationObject<String> {
      @Override
      protected boolean irreversible() {
        return true;
      }

      @Override
      protected void receive(String line) {}
    }
    Model model =
        world -> {
          new Ring(2, 0.1).build(world);
          world.add("printer", Printer::new);
          world.add("threaded", FailureTest.Uncopyable::new);
        };
    ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), "application");
    try (LiveRun run =
        THREE.system(system).sync(Tuning.chandyMisra()).start(Simulation.of(model))) {
      Admin.Request request = new Admin.Retune(Selector.object("printer"), Tuning.timeWarp());
      Admin.Reply reply =
          AskPattern.<Admin.Command, Admin.Reply>ask(
                  run.admin(),
                  replyTo -> new Admin.Command(request, replyTo),
                  Duration.ofMinutes(1),
                  system.scheduler())
              .toCompletableFuture()
              .join();
      assertThat(reply)
          .isEqualTo(new Admin.Refused("'printer' refuses optimism: it is irreversible"));

      Admin.Retuned partly = run.retune(Selector.all(), Tuning.timeWarp());
      assertThat(partly.objects()).isEqualTo(2);
      assertThat(partly.refusals()).hasSize(2).last().asString().contains("'threaded'", "worker");
    } finally {
      system.terminate();
    }
  }

  @Test
  void aMetaObjectAnswersAndTheWatchdogSpeaksWhileItsObjectIsStuck() throws InterruptedException {
    CompletableFuture<Void> entered = new CompletableFuture<>();
    Semaphore exit = new Semaphore(0);
    class Stuck extends SimulationObject<String> {
      @Override
      protected boolean irreversible() {
        return true;
      }

      @Override
      protected void start() {
        List.of(1, 2).forEach(delay -> send(self(), "wait", delay));
      }

      @Override
      protected void receive(String message) {
        entered.complete(null);
        exit.acquireUninterruptibly();
      }
    }
    Simulation simulation = Simulation.of(world -> world.add("stuck", Stuck::new));
    try (LiveRun run = THREE.workers(1).watchdog(Duration.ofMillis(20)).start(simulation)) {
      entered.join();
      assertThat(run.inspect(Selector.object("stuck")).get(0).next()).isEqualTo(2);
      awaitThat(() -> run.progress().stall().orElse("").contains("'stuck' is still handling"));
      exit.release(2);
      assertThat(run.await().events().committed()).isEqualTo(2);
    }
  }
}
