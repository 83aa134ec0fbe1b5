package org.rivalsim.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rivalsim.cluster.Workers.awaitThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Model;
import org.rivalsim.Output;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.World;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ObjectStatus;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Selector;
import org.rivalsim.verify.internal.harness.GeneratedModel;

/** Objects that change nodes while the run goes on. Nodes cost seconds, so each run checks much. */
class HandoverTest {
  private static final ParallelEngine ONE_LANE = ParallelEngine.create().workers(1);
  private static final List<Tuning> TUNINGS =
      List.of(
          Tuning.adaptive(),
          Tuning.chandyMisra(),
          Tuning.timeWarp(),
          Tuning.timeWarp().cancellation(Tuning.Cancellation.LAZY),
          Tuning.uds(1, 2),
          Tuning.localTimeWarp().cluster("east"));

  @TempDir Path directory;
  private Workers workers;
  private final List<Output> expected = new ArrayList<>();
  private final List<Output> records = new ArrayList<>();

  @BeforeEach
  void open() throws IOException {
    workers = new Workers();
  }

  @AfterEach
  void close() {
    workers.close();
  }

  private static List<Integer> lanes(LiveRun run, String glob) {
    return run.inspect(Selector.glob(glob)).stream()
        .map(ObjectStatus::lane)
        .distinct()
        .sorted()
        .toList();
  }

  private static void goOnALittle(LiveRun run) throws InterruptedException {
    double before = run.progress().gvt();
    run.resume();
    awaitThat(() -> run.progress().gvt() > before);
    run.pause();
  }

  @Test
  void nodesComeAndGoWithoutCheckpoints() throws InterruptedException {
    Simulation market = Simulation.of(new Market(36, 3)).until(150);
    Result sequential = market.output(expected::add).run();
    ParallelEngine engine =
        ParallelEngine.create()
            .workers(2)
            .group("trader-1*", Tuning.chandyMisra())
            .group("trader-?5", Tuning.localTimeWarp().cluster("fives"));
    Workers.Started first = workers.start();
    try (LiveRun run = workers.coordinator(engine).start(market.output(records::add))) {
      run.pause();
      goOnALittle(run);
      run.retune(Selector.object("trader-20"), Tuning.uds(3, 4));
      run.rehost(Selector.object("trader-20"), Hosting.ACTORS);
      double time = run.pause();
      long committed = run.progress().events().committed();

      Workers.Started second = workers.start();
      awaitThat(() -> lanes(run, "trader-*").size() == 6);
      assertThat(run.move(Selector.glob("trader-?0"), 5)).isEqualTo(3);
      ObjectStatus moved = run.inspect(Selector.object("trader-20")).get(0);
      assertThat(moved.lane()).isEqualTo(5);
      assertThat(moved.tuning().aggressiveness()).hasValue(4);
      assertThat(moved.hosting()).isEqualTo(Hosting.ACTORS);
      assertThat(run.progress().paused()).isTrue();
      assertThat(run.progress().events().committed()).isEqualTo(committed);
      assertThat(run.pause()).isEqualTo(time);
      goOnALittle(run);

      assertThatThrownBy(() -> run.drain("3"))
          .hasMessageStartingWith("there is no worker node 3, only 1 at 127.0.0.1:");
      assertThat(run.drain("1")).isPositive();
      assertThat(first.end().join()).isFalse();
      assertThat(lanes(run, "trader-*")).containsExactly(0, 1, 2, 3);
      goOnALittle(run);

      second.worker().leave();
      assertThat(second.end().join()).isFalse();
      assertThat(lanes(run, "trader-*")).containsExactly(0, 1);
      goOnALittle(run);

      Workers.Started third = workers.start();
      awaitThat(() -> lanes(run, "trader-*").size() == 4);
      run.resume();
      Result result = run.await();

      assertThat(third.end().join()).isTrue();
      assertThat(result.engineCounts()).containsEntry("recoveries", 0L);
      assertThat(result.digest()).isEqualTo(sequential.digest());
      assertThat(result.statistics().toMap()).isEqualTo(sequential.statistics().toMap());
      assertThat(records).isEqualTo(expected);
    }
  }

  record Generated(long seed) implements ModelSource {
    @Override
    public Model model() {
      return GeneratedModel.anyKind(seed).model();
    }
  }

  @Test
  void generatedModelsKeepTheirAnswerThroughMovesAndRetunes() {
    long migrations = 0;
    for (int seed = 1; seed <= Integer.getInteger("rival.handovers", 2); seed++) {
      migrations += movesOf(seed);
    }
    assertThat(migrations).isPositive();
  }

  /** Checks one run, and returns how many objects it was granted to move. */
  private int movesOf(int seed) {
    int migrations = 0;
    SplittableRandom random = new SplittableRandom(seed);
    Simulation simulation = GeneratedModel.anyKind(seed);
    expected.clear();
    records.clear();
    String sequential = outcome(() -> simulation.output(expected::add).run());
    ParallelEngine lanes =
        ParallelEngine.create()
            .workers(2)
            .sync(TUNINGS.get(random.nextInt(TUNINGS.size())))
            .retuneAt(3, Selector.all(), TUNINGS.get(random.nextInt(TUNINGS.size())));
    ClusterEngine engine = workers.coordinator(lanes).source(new Generated(seed));
    Workers.Started worker = workers.start();
    try (LiveRun run =
        (random.nextBoolean() ? engine : engine.checkpoint(directory.resolve("seed-" + seed), 4))
            .start(simulation.output(records::add))) {
      for (int left = 60; left > 0; left--) {
        Selector some = Selector.glob(random.nextInt(4) == 0 ? "*" : "*-" + random.nextInt(6));
        if (random.nextInt(4) == 0) {
          run.ask(new Admin.Retune(some, TUNINGS.get(random.nextInt(TUNINGS.size()))));
        } else if (run.ask(new Admin.Move(some, random.nextInt(4)))
            instanceof Admin.Changed moved) {
          migrations += moved.objects();
        }
      }
      assertThat(outcome(run::await)).as("seed %d", seed).isEqualTo(sequential);
      assertThat(records).as("seed %d", seed).isEqualTo(expected);
    }
    worker.end().exceptionally(failed -> false).join();
    return migrations;
  }

  private static String outcome(Supplier<Result> run) {
    try {
      Result result = run.get();
      return result.digest() + " at " + result.endTime();
    } catch (SimulationException failed) {
      return failed.getMessage();
    }
  }

  /** Writes a line to a file when it is made, and one for each tick. */
  static final class Printer extends SimulationObject<Integer> {
    private final String file;

    Printer(String file) {
      this.file = file;
      print("header");
    }

    @Override
    protected void start() {
      schedule(1, 1);
    }

    @Override
    protected void receive(Integer tick) {
      print("tick " + tick);
      schedule(tick + 1, 1);
    }

    private void print(String line) {
      try {
        Files.write(
            Path.of(file), List.of(line), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      } catch (IOException failed) {
        throw new UncheckedIOException(failed);
      }
    }

    @Override
    protected boolean irreversible() {
      return true;
    }
  }

  /** Counts in a field that would not travel. */
  static final class Tally extends SimulationObject<String> {
    private transient int ticks;

    @Override
    protected void start() {
      schedule("tick", 1);
    }

    @Override
    protected void receive(String tick) {
      observe("ticks", ++ticks);
      schedule(tick, 1);
    }
  }

  record Office(String file) implements Model {
    @Override
    public void build(World world) {
      world.lookahead(1);
      world.add("scribe", ResumeTest.Scribe::new);
      world.add("tally", Tally::new);
      world.add("printer", () -> new Printer(file));
      world.add("drudge", () -> new Drudge(file + ".slow"));
      world.add("courier", () -> new Market.Courier(null));
    }
  }

  record OfficeWithRules(Path file, Path rules) implements ModelSource {
    @Override
    public Model model() {
      return new Office(file.toString());
    }

    @Override
    public List<Path> inputs() {
      return List.of(rules);
    }
  }

  @Test
  void whatWouldLoseSomethingMovesOnlyWhenAskedAndRepeatsNoOutput() throws Exception {
    Path file = directory.resolve("printed");
    Simulation office = Simulation.of(new Office(file.toString())).until(3000);
    String digest = office.run().digest();
    List<String> printed = Files.readAllLines(file);
    Files.delete(file);
    Path slow = Files.createFile(Path.of(file + ".slow")); // Else the run could outrun a pause.
    ParallelEngine engine =
        ONE_LANE.sync(Tuning.chandyMisra()).placement((name, index, objects, lanes) -> lanes - 1);
    Workers.Started first = workers.start();
    Path rules = Files.writeString(directory.resolve("rules.txt"), "old");
    try (LiveRun run =
        workers.coordinator(engine).source(new OfficeWithRules(file, rules)).start(office)) {
      run.pause();
      goOnALittle(run);
      Files.writeString(rules, "new");
      assertThatThrownBy(workers.start().end()::join)
          .hasMessageEndingWith("dismissed this node: it differs in input file rules.txt");
      Files.writeString(rules, "old");
      workers.start();
      awaitThat(() -> lanes(run, "courier").equals(List.of(2)));
      assertThat(List.of("scribe", "tally", "printer"))
          .allMatch(name -> lanes(run, name).equals(List.of(1)));
      goOnALittle(run);

      assertThatThrownBy(() -> run.drain("1"))
          .hasMessage("'scribe' cannot leave its node: field log holds a java.io.StringWriter");
      run.move(Selector.object("printer"), 2);
      goOnALittle(run);
      run.drain("2");
      run.move(Selector.object("printer"), 0);
      Files.delete(slow);
      run.resume();

      assertThat(run.await().digest()).isEqualTo(digest);
      assertThat(first.end().join()).isTrue();
      assertThat(Files.readAllLines(file)).isEqualTo(printed);
    }
  }

  /** Takes long over each request for as long as a file exists. */
  static final class Drudge extends SimulationObject<String> {
    private final String slowWhile;

    Drudge(String slowWhile) {
      this.slowWhile = slowWhile;
    }

    @Override
    protected void start() {
      schedule("work", 1);
    }

    @Override
    protected void receive(String work) {
      if (new File(slowWhile).exists()) {
        LockSupport.parkNanos(2_000_000);
      }
      observe("done", random().nextDouble());
      schedule(work, 1);
    }
  }

  /** The default placement gives one node all the work. */
  record Lopsided(String slowWhile) implements Model {
    @Override
    public void build(World world) {
      world.lookahead(1);
      IntStream.range(0, 16).forEach(i -> world.add("busy-" + i, () -> new Drudge(slowWhile)));
      IntStream.range(0, 16).forEach(i -> world.add("idle-" + i, () -> new Market.Courier(null)));
    }
  }

  @Test
  void workIsEvenedOutBetweenTheNodesThatHostObjects() throws Exception {
    Path slow = directory.resolve("slow");
    Simulation simulation = Simulation.of(new Lopsided(slow.toString())).until(2000);
    String digest = simulation.run().digest();
    Files.createFile(slow);
    workers.start();
    workers.start();
    try (LiveRun run =
        workers.coordinator(ONE_LANE).nodes(3).dedicatedCoordinator().start(simulation)) {
      assertThat(lanes(run, "busy-*")).containsExactly(1);
      awaitThat(() -> lanes(run, "busy-*").size() > 1);
      assertThat(lanes(run, "*")).containsExactly(1, 2);
      assertThatThrownBy(() -> run.move(Selector.all(), 0))
          .hasMessage("the lanes are 1 to 2, not 0");
      Files.delete(slow);

      Result result = run.await();
      assertThat(result.engineCounts().get("migrations")).isPositive();
      assertThat(result.digest()).isEqualTo(digest);
    }
  }
}
