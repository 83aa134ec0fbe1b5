package org.rivalsim.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Model;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.World;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Selector;
import org.rivalsim.parallel.SuspendedException;

/** A coordinator that ends and comes back, while its worker stays. */
class ReturningCoordinatorTest {
  private static final ParallelEngine ONE_LANE = ParallelEngine.create().workers(1);
  private static final int HEAP_MEGABYTES = 40;

  @TempDir Path directory;

  /** Holds a megabyte, on which the answer depends. */
  static final class Silo extends SimulationObject<String> {
    private final byte[] grain = new byte[1 << 20];

    @Override
    protected void start() {
      new Random(random().nextInt(1000)).nextBytes(grain);
      schedule("sample", 1);
    }

    @Override
    protected void receive(String sample) {
      observe("grain", grain[random().nextInt(grain.length)]);
      schedule(sample, 1);
    }
  }

  record Silos(int count) implements Model {
    @Override
    public void build(World world) {
      world.lookahead(1);

      IntStream.range(0, count).forEach(i -> world.add("silo-" + i, Silo::new));
    }
  }

  private static Simulation silos() {
    return Simulation.of(new Silos(2 * HEAP_MEGABYTES + 2)).until(400);
  }

  /** Suspends the run once it is under way, resumes it, and prints the digest. */
  public static final class SmallCoordinator {
    private SmallCoordinator() {}

    public static void main(String[] arguments) throws InterruptedException {
      Path saved = Path.of(arguments[1]);
      ParallelEngine lanes = ONE_LANE.sync(Tuning.chandyMisra());
      // Each of these takes rounds. Without them the run could end before it is asked to suspend.
      for (int time = 1; time < 400; time += 2) {
        lanes = lanes.retuneAt(time, Selector.all(), Tuning.chandyMisra());
      }
      ClusterEngine engine =
          ClusterEngine.of(lanes)
              .nodes(2)
              .dedicatedCoordinator()
              .listen(Network.at(arguments[0]), Workers.PATIENCE);
      try (LiveRun run = engine.checkpoint(saved, 1000).start(silos())) {
        while (run.progress().gvt() == 0) {
          Thread.sleep(1);
        }
        run.suspend();
      }
      System.out.println("digest " + silos().run(engine.resume(saved, 1000)).digest());
    }
  }

  @Test
  void aRunThatIsClosedRightAfterSuspendingKeepsItsWorkerAndFreesItsPort() throws Exception {
    Simulation market = Simulation.of(new Market(4, 2)).until(1e9);
    try (Workers workers = new Workers()) {
      Workers.Started worker = workers.start();
      ClusterEngine engine = workers.coordinator(ONE_LANE).resumeOrStart(directory, 1e9);
      LiveRun first = engine.start(market);
      try (first) {
        first.suspend();
      }
      assertThatThrownBy(first::await).isInstanceOf(SuspendedException.class);
      assertThat(Endpoint.LOOPBACK.diagnose(List.of(Endpoint.LOOPBACK.at(workers.seed))))
          .startsWith("Nothing listens");

      try (LiveRun second = engine.start(market)) {
        second.stop();
        second.await();
      }
      assertThat(worker.end().join()).isTrue();
    }
  }

  @Test
  void theWorkerWaitsAndGetsACheckpointTwiceTheSizeOfTheCoordinatorsHeap() throws Exception {
    Path saved = directory.resolve("saved");
    Path log = directory.resolve("log");
    try (Workers workers = new Workers()) {
      Process coordinator =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Xmx" + HEAP_MEGABYTES + "m",
                  "-XX:+UseSerialGC",
                  "-cp",
                  System.getProperty("java.class.path"),
                  SmallCoordinator.class.getName(),
                  workers.seed,
                  saved.toString())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      try {
        Workers.Started worker = workers.start();
        String digest = silos().run().digest();

        assertThat(coordinator.waitFor()).as(Files.readString(log)).isZero();
        assertThat(Files.readString(log)).contains("digest " + digest);
        assertThat(worker.end().join()).isTrue();
        assertThat(Files.size(saved.resolve("checkpoint-00000002.rival")))
            .isGreaterThan((2L * HEAP_MEGABYTES) << 20);
      } finally {
        coordinator.destroyForcibly().waitFor();
      }
    }
  }
}
