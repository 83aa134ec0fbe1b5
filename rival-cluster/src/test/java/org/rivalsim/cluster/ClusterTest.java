package org.rivalsim.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Output;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.World;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ObjectStatus;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Selector;

/** Runs with real JVMs. Each costs seconds, so one run checks several things. */
class ClusterTest {
  private static final ParallelEngine MIXED =
      ParallelEngine.create()
          .workers(2)
          .hosting(Hosting.FUSED)
          .sync(Tuning.uds(1, 1))
          .group("trader-1*", Tuning.chandyMisra())
          .group("trader-2*", Tuning.timeWarp().cancellation(Tuning.Cancellation.LAZY))
          .group("trader-?5", Tuning.localTimeWarp().cluster("fives"));

  @TempDir Path directory;
  private final List<Output> expected = new ArrayList<>();
  private final List<Output> records = new ArrayList<>();
  private final Simulation market = Simulation.of(new Market(36, 3)).until(30);

  @AfterEach
  void noProcessIsLeft() {
    assertThat(ProcessHandle.current().children().filter(ProcessHandle::isAlive)).isEmpty();
  }

  private static void killAWorker() {
    ProcessHandle.current().children().findFirst().orElseThrow().destroyForcibly();
  }

  /** Keeps the records, and does something on reaching one of them. */
  private Consumer<Output> recordingAnd(int number, Runnable action) {
    return record -> {
      records.add(record);
      if (records.size() == number) {
        action.run();
      }
    };
  }

  @Test
  void threeNodesTakeAdminMessagesAndSurviveAKill() {
    Result sequential = market.output(expected::add).run();
    Simulation simulation =
        market.output(recordingAnd(expected.size() / 2, ClusterTest::killAWorker));
    try (LiveRun run =
        ClusterEngine.of(MIXED).nodes(3).checkpoint(directory, 4).start(simulation)) {
      run.pause();
      List<ObjectStatus> traders = run.inspect(Selector.glob("trader-*"));
      assertThat(traders).extracting(ObjectStatus::lane).containsOnly(0, 1, 2, 3, 4, 5);
      assertThat(run.inspect(Selector.cluster("fives")))
          .extracting(status -> status.lane() / 2)
          .containsOnly(1);
      assertThat(run.retune(Selector.glob("trader-?0"), Tuning.timeWarp()).objects()).isEqualTo(3);
      run.resume();
      Result result = run.await();

      assertThat(result.engineCounts()).containsEntry("recoveries", 1L);
      assertThat(result.digest()).isEqualTo(sequential.digest());
      assertThat(result.statistics().toMap()).isEqualTo(sequential.statistics().toMap());
      assertThat(records).isEqualTo(expected);
    }
  }

  @Test
  void withoutCheckpointsALostNodeIsNamed() {
    Simulation simulation = market.output(recordingAnd(10, ClusterTest::killAWorker));
    assertThatThrownBy(() -> simulation.run(ClusterEngine.of(MIXED).nodes(2)))
        .isInstanceOf(SimulationException.class)
        .hasMessageMatching(
            "Node 127.0.0.1:\\d+ \\(process \\d+\\) was lost, and the run has no checkpoints.*");
  }

  /** Sends a burst of small messages, and then one that spans hundreds of frames. */
  static final class Flooder extends SimulationObject<Object> {
    private final Ref<Object> other;

    Flooder(Ref<Object> other) {
      this.other = other;
    }

    @Override
    protected void start() {
      IntStream.range(0, Integer.getInteger("rival.burst", 50_000)).forEach(i -> send(other, i, 1));
      send(other, new byte[10_000_000], 2);
    }

    @Override
    protected void receive(Object message) {
      count("received");
    }
  }

  record Flood() implements Model {
    @Override
    public void build(World world) {
      Ref<Object> east = world.ref("east");
      Ref<Object> west = world.add("west", () -> new Flooder(east));
      world.add("east", () -> new Flooder(west));
    }
  }

  @Test
  void burstsAndLargeMessagesSurviveABadNetwork() {
    Simulation flood = Simulation.of(new Flood());
    System.setProperty("rival.internal.mischief", "0.05");
    ConfigFactory.invalidateCaches();
    try {
      Result result = flood.run(ClusterEngine.of(ParallelEngine.create().workers(1)).nodes(2));
      assertThat(result.engineCounts().get("frameBytes")).isGreaterThan(20_000_000);
      assertThat(result.digest()).isEqualTo(flood.run().digest());
    } finally {
      System.clearProperty("rival.internal.mischief");
      ConfigFactory.invalidateCaches();
    }
  }

  static final class Faulty extends SimulationObject<String> {
    @Override
    protected void start() {
      schedule("soon", 1);
    }

    @Override
    protected void receive(String message) {
      throw new IllegalStateException("broken");
    }
  }

  record OneFault() implements Model {
    @Override
    public void build(World world) {
      world.add("faulty", Faulty::new);
    }
  }

  @Test
  void aModelsExceptionOnAWorkerReadsAsInTheSequentialRun() {
    Engine engine =
        ClusterEngine.of(
                ParallelEngine.create().workers(1).placement((name, index, objects, lanes) -> 1))
            .nodes(2);
    assertThatThrownBy(() -> Simulation.of(new OneFault()).run(engine))
        .hasMessage(
            org.assertj.core.api.Assertions.catchThrowable(Simulation.of(new OneFault())::run)
                .getMessage())
        .cause()
        .satisfies(
            cause -> assertThat(cause.getStackTrace()[0].getMethodName()).isEqualTo("receive"));
  }

  /** Every process has its own copy of the input file. */
  record LocalFile(Path directory) implements ModelSource {
    @Override
    public Model model() {
      return new Market(4, 1);
    }

    @Override
    public List<Path> inputs() {
      try {
        Path own = Files.createTempDirectory(directory, "node");
        return List.of(Files.writeString(own.resolve("roads.txt"), own.toString()));
      } catch (IOException failed) {
        throw new UncheckedIOException(failed);
      }
    }
  }

  @Test
  void aNodeWithAnotherInputFileIsRefusedByName() {
    LocalFile source = new LocalFile(directory);
    Engine engine = ClusterEngine.of(ParallelEngine.create()).nodes(2).source(source);
    assertThatThrownBy(() -> Simulation.of(source.model()).until(1).run(engine))
        .isInstanceOf(InputException.class)
        .hasMessageEndingWith("is refused. It differs in input file roads.txt");
  }
}
