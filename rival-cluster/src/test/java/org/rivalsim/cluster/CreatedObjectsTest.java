package org.rivalsim.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rivalsim.cluster.Workers.awaitThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.World;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ObjectStatus;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Selector;

/** Where the objects live that one object creates. */
class CreatedObjectsTest {
  private static final int CELLS = 40;

  /** A large object, which shares an instance with all its siblings and sends that back. */
  static final class Cell extends SimulationObject<String> {
    private final long[] values = new long[1024];
    private final int[] common;
    private final Ref<int[]> maker;

    Cell(int[] common, Ref<int[]> maker) {
      this.common = common;
      this.maker = maker;
    }

    @Override
    protected void start() {
      send(maker, common, 1);
      create(self().name().replace("cell", "memo"), new Memo());
      schedule("tick", 1);
    }

    @Override
    protected void receive(String tick) {
      observe("value", (double) values[random().nextInt(4)]++);
      schedule(tick, 20);
    }
  }

  /** Has a field that would be lost on the way to another node. */
  static final class Memo extends SimulationObject<String> {
    private final transient int[] note = {7};

    @Override
    protected void start() {
      count("noted", note[0]);
    }

    @Override
    protected void receive(String never) {}
  }

  record Slip(Cached content) {}

  static final class Cached {
    final transient int number;

    Cached(int number) {
      this.number = number;
    }
  }

  /** Could travel itself, but its messages could not. */
  static final class Reader extends SimulationObject<Slip> {
    @Override
    protected void receive(Slip slip) {
      count("read", slip.content().number);
      end();
    }
  }

  static final class Maker extends SimulationObject<int[]> {
    private int[] common;

    @Override
    protected void start() {
      send(self(), new int[0], 2);
    }

    @Override
    protected void receive(int[] message) {
      if (common != null) {
        count(message == common ? "same" : "copy");
        return;
      }
      int[] local = {1};
      for (int i = 0; i < CELLS; i++) {
        create("cell-" + i, new Cell(local, self()));
        send(create("reader", new Reader()), new Slip(new Cached(i)), 0);
      }
      common = local;
    }
  }

  /** Without lookahead, so that the maker first tries to create all cells speculatively. */
  record Colony() implements Model {
    @Override
    public void build(World world) {
      world.add("maker", Maker::new);
    }
  }

  private static Map<String, Integer> lanes(LiveRun run, String glob) {
    return run.ask(new Admin.Inspect(Selector.glob(glob))) instanceof Admin.Inspected found
        ? found.objects().stream().collect(Collectors.toMap(ObjectStatus::name, ObjectStatus::lane))
        : Map.of();
  }

  @Test
  void theyAreSharedOutUnlessTheyWouldLoseSomething(@TempDir Path directory)
      throws IOException, InterruptedException {
    Simulation colony = Simulation.of(new Colony()).until(2000);
    ParallelEngine engine = ParallelEngine.create().workers(1).sync(Tuning.timeWarp());
    try (Workers workers = new Workers()) {
      Workers.Started worker = workers.start();
      try (LiveRun run = workers.coordinator(engine).checkpoint(directory, 10).start(colony)) {
        awaitThat(() -> run.progress().gvt() > 10);
        run.pause();
        Map<String, Integer> cells = lanes(run, "cell-*");
        Map<String, Integer> memos = lanes(run, "memo-*");
        assertThat(cells.values().stream().filter(lane -> lane == 1).count())
            .isBetween(CELLS / 2L - 2, CELLS / 2L + 2);
        cells.forEach(
            (name, lane) -> assertThat(memos).containsEntry(name.replace("cell", "memo"), lane));

        run.move(Selector.object("maker"), 1);
        assertThat(lanes(run, "cell-*")).isEqualTo(cells);
        run.move(Selector.object("maker"), 0);
        run.drain("1");
        assertThat(worker.end().join()).isFalse();
        assertThat(lanes(run, "cell-*").values()).hasSize(CELLS).containsOnly(0);
        run.stop();
        run.await();
      }
    }
    assertThat(colony.run(ClusterEngine.of(engine).resume(directory, 2000)).digest())
        .isEqualTo(colony.run().digest());
  }
}
