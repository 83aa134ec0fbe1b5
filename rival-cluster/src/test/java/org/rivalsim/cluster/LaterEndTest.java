package org.rivalsim.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Output;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.SimulationObject;
import org.rivalsim.SteppedRun;
import org.rivalsim.StopReason;
import org.rivalsim.Tuning;
import org.rivalsim.World;
import org.rivalsim.cluster.internal.ClusterRun;
import org.rivalsim.cluster.internal.Setup;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.internal.placement.Settings;
import org.rivalsim.verify.internal.harness.GeneratedModel;

/** Resuming to a later end gives what a run gives that had that end from the start. */
class LaterEndTest {
  private static final int SEEDS = Integer.getInteger("rival.later.seeds", 8);
  private static final ParallelEngine ONE =
      ParallelEngine.create().workers(1).hosting(Hosting.FUSED);

  @TempDir Path directory;
  private final Simulation harbour = Simulation.of(new Harbour(false, false)).series(2);
  private Ledger ledger = new Ledger();

  /** Also keeps the time of each record that it is handed, whatever is rewound. */
  private static final class Ledger implements ResumableOutput {
    final ResumeTest.Ledger kept = new ResumeTest.Ledger();
    final List<Double> times = new ArrayList<>();

    @Override
    public void accept(Output record) {
      kept.accept(record);
      times.add(record.time());
    }

    @Override
    public String position() {
      return kept.position();
    }

    @Override
    public void rewind(String position) {
      kept.rewind(position);
    }
  }

  @Test
  void generatedModelsGoOnAgainAndAgain() {
    for (int seed = 0; seed < SEEDS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Simulation simulation =
          random.nextBoolean() ? GeneratedModel.anyKind(seed) : anyHarbour(random);
      boolean drains = !(simulation.model() instanceof Harbour);
      List<Tuning> tunings =
          List.of(Tuning.timeWarp(), Tuning.chandyMisra(), Tuning.localTimeWarp());
      Path saved = directory.resolve("seed-" + seed);
      ledger = new Ledger();
      double until = simulation.warmup();
      for (int leg = 0; leg < 3; leg++) {
        until += random.nextBoolean() ? 2.5 * (1 + random.nextInt(4)) : random.nextDouble(0.1, 12);
        Simulation longer =
            simulation.until(
                drains && leg == 2 && seed % 2 == 0 ? Double.POSITIVE_INFINITY : until);
        ParallelEngine lanes =
            ONE.workers(1 + random.nextInt(3)).sync(tunings.get(random.nextInt(3)));
        Engine engine = ClusterEngine.of(lanes).resumeOrStart(saved, 2 + random.nextInt(4));
        if (leg < 2 && random.nextInt(3) == 0) {
          ledger.kept.room = ledger.kept.records.size() + random.nextInt(30);
          Throwable ignored = catchThrowable(() -> longer.output(ledger).run(engine));
          ledger.kept.room = Integer.MAX_VALUE;
        } else {
          assertAsFromTheStart(longer, engine, "seed " + seed + ", leg " + leg);
        }
      }
    }
  }

  private static Simulation anyHarbour(SplittableRandom random) {
    Simulation simulation =
        Simulation.of(new Harbour(random.nextInt(3) == 0, random.nextInt(3) == 0))
            .seed(random.nextLong())
            .warmup(random.nextInt(3));
    simulation = random.nextBoolean() ? simulation : simulation.series(1.5);
    double enough = random.nextDouble(0.1, 0.4);
    return random.nextInt(3) > 0
        ? simulation
        : simulation.stopWhen(2.5, so -> so.level("water").interval().halfWidth() < 3 * enough);
  }

  @Test
  void itRepeatsNothing() {
    assertAsFromTheStart(harbour.until(30), engine(), "first");
    assertThat(goesOnFrom(harbour.until(61.5), engine())).isGreaterThanOrEqualTo(30);
    assertThat(goesOnFrom(harbour.until(70), engine())).isGreaterThanOrEqualTo(61.5);
  }

  /** Emits at each whole time. At time 9 it holds, and may set a timer that cannot be saved. */
  record Clock(double hold, boolean unsavable) implements Model {
    @Override
    public void build(World world) {
      world.add("clock", () -> new Ticker(this));
    }
  }

  static final class Ticker extends SimulationObject<Object> {
    private final Clock clock;

    Ticker(Clock clock) {
      this.clock = clock;
    }

    @Override
    protected void start() {
      schedule("tick", 0);
    }

    @Override
    protected void receive(Object message) {
      if (message instanceof String) {
        emit("ticks", 0);
        count("ticks");
        schedule(message, 1);
      }
      if (now() == 9) {
        hold(clock.hold);
        if (clock.unsavable) {
          schedule(new ThreadLocal<>(), 50);
        }
      }
    }
  }

  @Test
  void aHoldAcrossTheEndRepeatsTheRunFromTheLastCheckpointBeforeIt() {
    Simulation simulation = Simulation.of(new Clock(30, false));
    assertAsFromTheStart(simulation.until(25), engine(), "first");
    assertThat(goesOnFrom(simulation.until(35), engine())).isEqualTo(8);
    assertThat(goesOnFrom(simulation.until(45), engine())).isEqualTo(8);
    assertThat(goesOnFrom(simulation.until(50), engine())).isEqualTo(45);
  }

  @Test
  void aMessagePastTheEndThatCannotBeSavedFailsNoRun() {
    Simulation simulation = Simulation.of(new Clock(0, true));
    assertAsFromTheStart(simulation.until(25), engine(), "first");
    assertThat(goesOnFrom(simulation.until(35), engine())).isEqualTo(8);
  }

  @Test
  void theStopConditionIsTestedAtTheOldEnd() {
    Simulation simulation =
        Simulation.of(new Clock(0, false)).stopWhen(5, so -> so.counter("ticks").total() >= 10);
    assertThat(simulation.until(10).run(engine()).stopReason()).isEqualTo(StopReason.UNTIL);
    Result longer = simulation.until(20).run(engine());
    assertThat(longer.stopReason()).isEqualTo(StopReason.STOPPED);
    assertThat(longer.endTime()).isEqualTo(10);
  }

  @Test
  void aDamagedLogOfValuesRepeatsTheRun() throws IOException {
    assertAsFromTheStart(harbour.until(40), engine(), "first");
    Path log = directory.resolve("statistics.log");
    byte[] bytes = Files.readAllBytes(log);
    bytes[bytes.length / 2] ^= 1;
    Files.write(log, bytes);

    assertThat(goesOnFrom(harbour.until(50), engine())).isLessThan(10);
    assertThat(goesOnFrom(harbour.until(60), engine())).isGreaterThanOrEqualTo(50);
  }

  @Test
  void aFullLogOfValuesRepeatsWhatItLacks() throws IOException {
    Setup setup = new Setup(Settings.of(ONE));
    setup.checkpoints = directory;
    setup.checkpointEvery = 16;
    setup.mostLogBytes = 4000;
    try (LiveRun run = ClusterRun.start(harbour.until(80).output(ledger), setup)) {
      run.await();
    }
    assertThat(Files.size(directory.resolve("statistics.log"))).isLessThanOrEqualTo(4000);
    assertThat(goesOnFrom(harbour.until(90), engine())).isBetween(10.0, 60.0);
  }

  @Test
  void aForkOfSuchARunRecordsTheSame() {
    Simulation simulation = Simulation.of(new Harbour(false, false)).until(1e6);
    try (LiveRun run = engine().start(simulation)) {
      run.pause();
      try (SteppedRun fork = run.fork();
          SteppedRun plain = simulation.open()) {
        double later = fork.now() + 200;
        fork.runUntil(later);
        plain.runUntil(later);
        assertThat(fork.statistics().toMap()).isEqualTo(plain.statistics().toMap());
      }
    }
  }

  record Asking(boolean inFactory) implements Model {
    @Override
    public void build(World world) {
      double end = inFactory ? 0 : world.until();
      world.add("clock", () -> new Ticker(new Clock(inFactory ? world.until() : end, false)));
    }
  }

  @Test
  void aModelThatWasBuiltFromItsEndIsRefused() throws IOException {
    for (boolean inFactory : List.of(false, true)) {
      Simulation simulation = Simulation.of(new Asking(inFactory));
      Path saved = directory.resolve("factory-" + inFactory);
      simulation.until(5).run(ClusterEngine.of(ONE).checkpoint(saved, 4));
      assertRefused(
          simulation.until(6), saved, "past its end at 5: its model was built from the end");
    }
  }

  @Test
  void anEarlierEndOrAnotherRunIsRefused() throws IOException {
    harbour.until(5).run(engine());
    assertRefused(harbour.until(4.5), directory, "an earlier end: it has 5, and 4.5 was asked for");
    assertRefused(harbour.until(6).seed(99), directory, "is of another run");
  }

  private void assertRefused(Simulation simulation, Path saved, String reason) throws IOException {
    Map<Path, Integer> before = contentsOf(saved);
    assertThatThrownBy(() -> simulation.run(ClusterEngine.of(ONE).resume(saved, 4)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
    assertThat(contentsOf(saved)).isEqualTo(before);
  }

  private static Map<Path, Integer> contentsOf(Path saved) throws IOException {
    Map<Path, Integer> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(saved)) {
      for (Path file : files.toList()) {
        contents.put(file, Arrays.hashCode(Files.readAllBytes(file)));
      }
    }
    return contents;
  }

  /** The time of the first record that the resumed run gives. */
  private double goesOnFrom(Simulation simulation, Engine engine) {
    ledger.times.clear();
    assertAsFromTheStart(simulation, engine, "until " + simulation.until());
    return ledger.times.get(0);
  }

  private void assertAsFromTheStart(Simulation simulation, Engine engine, String which) {
    var expected = new Ledger();
    List<Object> plain = outcomeOf(simulation.output(expected), Engine.sequential());
    assertThat(outcomeOf(simulation.output(ledger), engine)).as(which).isEqualTo(plain);
    if (plain.size() > 1) {
      assertThat(ledger.kept.records).as(which).isEqualTo(expected.kept.records);
    }
  }

  /** All that a result says, or only why the run failed. */
  private static List<Object> outcomeOf(Simulation simulation, Engine engine) {
    try {
      Result result = simulation.run(engine);
      var statistics = result.statistics();
      List<Object> all = new ArrayList<>();
      all.addAll(List.of(result.digest(), result.stopReason(), result.endTime()));
      all.addAll(List.of(result.events().committed(), statistics.toMap()));
      if (simulation.series().isPresent()) {
        List.of("water", "weight", "tides", "afloat")
            .forEach(name -> all.add(statistics.series(name)));
        all.add(statistics.of("east").toMap());
      }
      return all;
    } catch (SimulationException failed) {
      return List.of(String.valueOf(failed.getMessage()));
    }
  }

  private ClusterEngine engine() {
    return ClusterEngine.of(ONE).resumeOrStart(directory, 8);
  }
}
