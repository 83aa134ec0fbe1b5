package org.rivalsim.examples.phold;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ObjectStatus;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Selector;

/** Counts the memory of an object, and what a lane costs as lanes are added. */
final class Footprint {
  private static final int OBJECTS = 1 << 16;
  private static final int BUSY_PER_LANE = 16;
  private static final int ROUNDS = 2000;

  private Footprint() {}

  public static void main(String[] args) throws InterruptedException {
    System.out.println(
        "lanes  live MB with " + OBJECTS + " objects  bytes allocated a lane and round");
    for (int lanes : new int[] {2, 8, 64}) {
      System.out.printf(
          Locale.ROOT,
          "%5d  %26.1f  %,32d%n",
          lanes,
          (double) liveBytes(OBJECTS, Hosting.FUSED, lanes) / 1e6,
          bytesPerRound(lanes));
    }
    System.out.printf(
        Locale.ROOT, "Busiest of 64 lanes over the mean, by counted requests: %s%n", balance(64));
    // Actors come last, since their system is still ending when the next run begins.
    System.out.println("PHOLD with one event an object: live bytes an object");
    for (Hosting hosting : List.of(Hosting.FUSED, Hosting.ACTORS)) {
      long more = liveBytes(2 * OBJECTS, hosting, 2) - liveBytes(OBJECTS, hosting, 2);
      System.out.printf("  %-6s %,d%n", hosting, more / OBJECTS);
    }
  }

  private static long liveBytes(int objects, Hosting hosting, int lanes)
      throws InterruptedException {
    Simulation phold = Simulation.of(new Phold(objects, 1, 0, 0.25, 0.1));
    try (LiveRun run = ParallelEngine.create().workers(lanes).hosting(hosting).start(phold)) {
      pauseAfter(run, 10);
      System.gc();
      // As the collection left it: since then each thread may have reserved a buffer.
      return ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getCollectionUsage() != null)
          .mapToLong(pool -> pool.getCollectionUsage().getUsed())
          .sum();
    }
  }

  /** In a ring that moves in steps, a round is one step, and each lane has one neighbour. */
  private static long bytesPerRound(int lanes) throws InterruptedException {
    int size = BUSY_PER_LANE * lanes;
    Model ring =
        world -> {
          world.lookahead(1);
          for (int index = 0; index < size; index++) {
            Ref<String> next = world.ref("stage-" + (index + 1) % size);
            world.add("stage-" + index, () -> new Stage(next));
          }
        };
    ParallelEngine engine =
        ParallelEngine.create().workers(lanes).hosting(Hosting.FUSED).sync(Tuning.chandyMisra());
    try (LiveRun run = engine.start(Simulation.of(ring))) {
      double from = pauseAfter(run, 10 * ROUNDS);
      long before = allocated();
      run.resume();
      double to = pauseAfter(run, from + ROUNDS);
      return (long) ((double) (allocated() - before) / (to - from) / lanes);
    }
  }

  /** On a grid with a hot spot: at the start, and after twenty seconds. */
  private static String balance(int lanes) throws InterruptedException {
    int side = 64;
    Model grid =
        world -> {
          for (int cell = 0; cell < side * side; cell++) {
            double distance = Math.hypot(cell % side - 20, Math.floorDiv(cell, side) - 20);
            double period = 1 / (1 + 20 * Math.exp(-distance / 8));
            Ref<String> south = world.ref("cell-" + (cell + side) % (side * side));
            world.link(world.add("cell-" + cell, () -> new Beacon(south, period)), south, 5);
          }
        };
    try (LiveRun run = ParallelEngine.create().workers(lanes).start(Simulation.of(grid))) {
      run.pause();
      List<ObjectStatus> first = run.inspect(Selector.all());
      run.resume();
      Thread.sleep(20_000);
      run.pause();
      List<ObjectStatus> last = run.inspect(Selector.all());
      return String.format(
          Locale.ROOT,
          "%.2f, then %.2f",
          imbalance(first, last, lanes),
          imbalance(last, last, lanes));
    }
  }

  private static double imbalance(
      List<ObjectStatus> placed, List<ObjectStatus> counted, int lanes) {
    double[] requests = new double[lanes];
    for (int at = 0; at < placed.size(); at++) {
      requests[placed.get(at).lane()] += (double) counted.get(at).events().committed();
    }
    return Arrays.stream(requests).max().orElseThrow() * lanes / Arrays.stream(requests).sum();
  }

  private static final class Beacon extends SimulationObject<String> {
    private final Ref<String> neighbour;
    private final double period;

    Beacon(Ref<String> neighbour, double period) {
      this.neighbour = neighbour;
      this.period = period;
    }

    @Override
    protected void start() {
      receive("flash");
    }

    @Override
    protected void receive(String message) {
      if (message.equals("flash")) {
        send(neighbour, "light", 5);
        send(self(), message, period);
      }
    }
  }

  private static double pauseAfter(LiveRun run, double time) throws InterruptedException {
    while (run.progress().gvt() < time) {
      Thread.sleep(20);
    }
    return run.pause();
  }

  private static long allocated() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
  }

  private static final class Stage extends SimulationObject<String> {
    private final Ref<String> next;

    Stage(Ref<String> next) {
      this.next = next;
    }

    @Override
    protected void start() {
      receive("token");
    }

    @Override
    protected void receive(String token) {
      send(next, token, 1);
    }
  }
}
