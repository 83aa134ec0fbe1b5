package org.rivalsim.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rivalsim.Engine;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.Output;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.SimulationObject;
import org.rivalsim.SteppedRun;
import org.rivalsim.StopReason;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.stats.Statistics;

class SteppedRunTest {
  record MoreDoctors(int count) {}

  static final class Ward extends Site {
    final Resource doctors = resource("doctors", 2);
    int treated;

    @Override
    protected void start() {
      spawn(this::admit);
    }

    void admit() {
      while (true) {
        delay(random().exponential(4));
        spawn(this::patient);
      }
    }

    void patient() {
      double arrived = now();
      Claim doctor = doctors.acquire();
      observe("wait", now() - arrived);
      delay(random().exponential(10));
      doctor.release();
      emit("treated", ++treated);
    }

    @Override
    protected void receive(Object message) {
      doctors.setCapacity(doctors.capacity() + ((MoreDoctors) message).count());
    }
  }

  /** Adds up the lists that it is sent, and has a cache. */
  static final class Till extends SimulationObject<List<Integer>> {
    final transient Map<String, Integer> cache = new HashMap<>();

    @Override
    protected void receive(List<Integer> amounts) {
      amounts.forEach(amount -> count("total", 100 / amount));
      cache.merge("lists", 1, Integer::sum);
      amounts.clear();
    }
  }

  private final Simulation simulation =
      Simulation.of(
              world -> {
                world.add("ward", Ward::new);
                world.add("annex", Ward::new);
              })
          .until(960);

  private final Simulation shop = Simulation.of(world -> world.add("till", Till::new)).until(10);

  static Stream<Engine> engines() {
    return Stream.of(
        Engine.sequential(), ParallelEngine.create().workers(2).sync(Tuning.timeWarp()));
  }

  @ParameterizedTest
  @MethodSource("engines")
  void processesWaitAcrossAFork(Engine engine) {
    try (SteppedRun run = simulation.open(engine)) {
      run.runUntil(480); // All before 480 is handled.
      Ward ward = run.object("ward", Ward.class); // A copy, to read.
      double wait = run.statistics().tally("wait").mean();
      try (SteppedRun other = run.fork()) {
        other.send("ward", new MoreDoctors(2)); // It arrives now, in the fork alone.
        compare(ward, wait, other.finish(), run.finish());
      }
    }
  }

  private void compare(Ward ward, double wait, Result with, Result without) {
    assertThat(ward.doctors.waiting()).isPositive();
    assertThat(wait).isPositive();
    assertThat(without.digest()).isEqualTo(simulation.run().digest());
    assertThat(with.inputs()).containsExactly(new Input(480, "ward", new MoreDoctors(2)));
    assertThat(with.digest())
        .isEqualTo(
            simulation.inputs(with.inputs()).run(ParallelEngine.create().workers(2)).digest());
    assertThat(with.statistics().tally("wait").count())
        .isGreaterThan(without.statistics().tally("wait").count());
  }

  @ParameterizedTest
  @MethodSource("engines")
  void aNullMessageLeavesTheRunAlive(Engine engine) {
    try (SteppedRun run = simulation.open(engine)) {
      assertThatThrownBy(() -> run.send("ward", null)).isInstanceOf(NullPointerException.class);
      assertThat(run.finish().digest()).isEqualTo(simulation.run().digest());
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void whatIsReadIsACopy(Engine engine) {
    try (SteppedRun run = simulation.open(engine)) {
      run.runUntil(100);
      Statistics early = run.statistics();
      Map<String, Object> seen = early.toMap();
      Ward ward = run.object("ward", Ward.class);
      ward.treated = -1000;
      ward.doctors.setCapacity(1);
      assertThat(run.finish().digest()).isEqualTo(simulation.run().digest());
      assertThat(early.toMap()).isEqualTo(seen);
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void aConditionIsMetAtTheFirstEventThatMakesItHold(Engine engine) {
    List<Output> output = new ArrayList<>();
    try (SteppedRun run = simulation.output(output::add).open(engine)) {
      assertThat(run.runUntil(now -> now.object("ward", Ward.class).treated == 3)).isTrue();
      assertThat(output.get(output.size() - 1))
          .isEqualTo(new Output(output.get(output.size() - 1).time(), "ward", "treated", 3));
      assertThat(run.now() - output.get(output.size() - 1).time()).isBetween(0.0, 2e-9);
      assertThat(run.runUntil(100, never -> false)).isFalse();
      assertThat(run.now()).isEqualTo(960);
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void forksRunSideBySideAndKeepTheirOutputApart(Engine engine) {
    List<Output> own = new ArrayList<>();
    List<Output> forked = new ArrayList<>();
    try (SteppedRun run = simulation.output(own::add).open(engine)) {
      run.runUntil(300);
      int before = own.size();
      var silent = CompletableFuture.supplyAsync(run.fork()::finish);
      var heard = CompletableFuture.supplyAsync(run.fork(forked::add)::finish);
      String digest = run.finish().digest();
      assertThat(List.of(silent.join().digest(), heard.join().digest())).containsOnly(digest);
      assertThat(forked).isNotEmpty().isEqualTo(own.subList(before, own.size()));
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void aForkSharesNeitherAMessageNorACache(Engine engine) {
    try (SteppedRun run = shop.open(engine)) {
      List<Integer> amounts = new ArrayList<>(List.of(50, 25));
      run.send("till", amounts, 2);
      amounts.add(1);
      try (SteppedRun other = run.fork()) {
        assertThat(other.finish().statistics().counter("total").total()).isEqualTo(6);
      }
      assertThat(run.object("till", Till.class).cache).isEmpty();
      Result result = run.finish();
      assertThat(result.statistics().counter("total").total()).isEqualTo(6);
      assertThat(result.inputs()).containsExactly(new Input(2, "till", List.of(50, 25)));
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void aMistakeIsNamedAndLeavesTheRunAsItWas(Engine engine) {
    try (SteppedRun run = shop.open(engine)) {
      run.runUntil(5);
      assertThatThrownBy(() -> run.send("tilll", List.of()))
          .hasMessageContaining("Did you mean 'till'");
      assertThatThrownBy(() -> run.send("till", "five"))
          .isInstanceOf(InputException.class)
          .hasMessage("'till' receives a java.util.List, not a java.lang.String");
      assertThatThrownBy(() -> run.send("till", List.of(), 5))
          .hasMessageContaining("the run ends at 10");
      assertThatThrownBy(() -> run.runUntil(4)).hasMessageContaining("The run is at 5");
      assertThatThrownBy(() -> run.object("till", Ward.class)).hasMessageContaining("Till, not a");
      assertThat(run.finish().digest()).isEqualTo(shop.run().digest());
      assertThatThrownBy(run::fork).hasMessageContaining("has finished");
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void aFailedRunStaysFailed(Engine engine) {
    try (SteppedRun run = shop.open(engine)) {
      run.send("till", new ArrayList<>(List.of(0)));
      assertThatThrownBy(() -> run.runUntil(1)).hasMessageContaining("/ by zero");
      assertThatThrownBy(run::finish)
          .isInstanceOf(SimulationException.class)
          .hasMessageContaining("/ by zero");
    }
  }

  private static int visits;

  static final class Visitor extends SimulationObject<String> {
    @Override
    protected void receive(String message) {
      count("visits", ++visits);
    }
  }

  @Test
  void aStaticFieldThatAForkChangesGetsAWarning() {
    try (SteppedRun run = Simulation.of(world -> world.add("visitor", Visitor::new)).open()) {
      SteppedRun other = run.fork();
      other.send("visitor", "hello");
      other.finish();
      assertThat(run.finish().warnings()).singleElement().asString().contains("visits changed");
    }
  }

  /** Ticks slowly until its output has been seen. */
  static final class Clock extends SimulationObject<String> {
    private final AtomicBoolean seen;

    Clock(AtomicBoolean seen) {
      this.seen = seen;
    }

    @Override
    protected boolean irreversible() {
      return true;
    }

    @Override
    protected void start() {
      schedule("tick", 1);
    }

    @Override
    protected void receive(String tick) {
      LockSupport.parkNanos(15_000_000);
      emit("ticks", tick);
      if (!seen.get()) {
        schedule(tick, 1);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void aSlowRunReleasesItsOutputAsItGoes(Engine engine) {
    AtomicBoolean seen = new AtomicBoolean();
    Simulation clock = Simulation.of(world -> world.add("clock", () -> new Clock(seen))).until(500);
    assertThat(clock.output(tick -> seen.set(true)).run(engine).stopReason())
        .isEqualTo(StopReason.DRAINED);
    try (SteppedRun run = clock.open(engine)) {
      assertThatThrownBy(run::fork)
          .hasMessageContaining("'clock' cannot be copied: it is irreversible");
    }
  }

  @Test
  void aPacedRunWaitsForInputAndReplays() {
    Simulation endless = shop.until(Double.POSITIVE_INFINITY);
    try (LiveRun live = ParallelEngine.create().pace(100).start(endless)) {
      double first = live.send("till", new ArrayList<>(List.of(50)));
      while (live.progress().gvt() <= first) {
        live.fork().close();
      }
      assertThat(live.fork().statistics().counter("total").total()).isEqualTo(2);
      assertThat(live.send("till", new ArrayList<>(List.of(10)))).isGreaterThan(first);
      Result ahead = live.fork().finish();
      assertThat(ahead.statistics().counter("total").total()).isEqualTo(12);
      assertThat(endless.inputs(ahead.inputs()).run().digest()).isEqualTo(ahead.digest());
    }
    assertThat(endless.run(ParallelEngine.create().pace(1e-3)).stopReason())
        .isEqualTo(StopReason.DRAINED);
  }
}
