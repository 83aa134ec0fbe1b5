package org.rivalsim.dist.soak;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.rivalsim.dist.soak.Plan.Blow;
import org.rivalsim.dist.soak.Plan.Target;

/** Deals a plan's blows, and like a scheduler runs the command again whenever one has ended it. */
final class Trial {
  private static final int KILLED = 137;
  private static final int TERMINATED = 143;
  private static final int MAX_RUNS = 6;

  /** About how long a node takes to start, and a run to recover or to drain a node. */
  private static final long START_MILLIS = 3000;

  private static final long RECOVERY_MILLIS = 600;

  /** Just under the time after which a signalled worker asks to be drained. */
  private static final long NOTICE_MILLIS = 900;

  private final Plan plan;
  private final Command command;
  private final Path directory;
  private final List<Blow> ahead;
  private int starts;

  /** Shortens the wait for a blow that has come too late for a run. */
  private double haste = 1;

  Trial(Plan plan, Command command, Path directory) {
    this.plan = plan;
    this.command = command;
    this.directory = directory;
    ahead = new ArrayList<>(plan.blows());
  }

  /** Returns the blows, once each has met a live process. A run that ends too soon has a sequel. */
  List<Blow> run(Answer expected) throws Exception {
    for (int run = 1; !ahead.isEmpty(); run++) {
      if (run > MAX_RUNS) {
        throw new AssertionError("the runs keep ending before their blows");
      }
      Path home = Files.createDirectories(directory.resolve("run-" + run));
      boolean finished = false;
      while (!finished) {
        finished = startAndStrike(home);
      }
      new Answer(home.resolve("out")).requireSameAs(expected);
      haste *= 4;
    }
    return plan.blows();
  }

  /** Returns whether the run has finished. */
  private boolean startAndStrike(Path home) throws Exception {
    String layout = plan.layoutFor(ahead);
    System.out.println("  " + layout);
    try (var nodes = new Nodes(command, layout, home, directory.resolve(++starts + ".log"))) {
      while (!ahead.isEmpty() && awaitMoment(nodes, ahead.get(0))) {
        Blow blow = ahead.get(0);
        if (!blow.target().isOneWorker()) {
          return endedByItself(nodes, blow);
        }
        if (!nodes.endWorker(blow.victim(), blow.target() == Target.WORKER)) {
          break;
        }
        dealt(nodes);
        if (blow.target() == Target.WORKER_WITH_SIGTERM && !nodes.outlasts(NOTICE_MILLIS)) {
          break;
        }
      }
      nodes.requireExit(0);
      return true;
    }
  }

  /** Strikes the coordinator. Returns true if it was too late, and the run has finished. */
  private boolean endedByItself(Nodes nodes, Blow blow) throws Exception {
    boolean kills = blow.target() == Target.COORDINATOR;
    if (kills) {
      nodes.killCoordinator();
    } else if (nodes.await(() -> nodes.checkpoints() > 1)) { // At time 0 nothing is new.
      nodes.terminateAll();
    }
    if (nodes.requireExit(0, kills ? KILLED : TERMINATED) == 0) {
      return true;
    }
    if (!kills) {
      nodes.requireSaid("Saved a checkpoint");
    }
    dealt(nodes);
    return false;
  }

  /** Returns false if the run ends first. */
  private boolean awaitMoment(Nodes nodes, Blow blow) throws Exception {
    switch (blow.moment()) {
      case SOON -> {
        if (blow.target() == Target.COORDINATOR && !nodes.hasSaved()) {
          return nodes.outlasts(blow.delay() / haste * START_MILLIS);
        }
        if (blow.target() == Target.WORKER && !nodes.hasSaved()) {
          return nodes.await(nodes::hasWorker)
              && nodes.outlasts(blow.delay() / haste * START_MILLIS);
        }
        return nodes.await(nodes::hasSaved)
            && nodes.outlasts(blow.delay() / haste * RECOVERY_MILLIS);
      }
      case WRITING_THE_RESULTS -> {
        return nodes.await(nodes::writesResults);
      }
      case WRITING_A_CHECKPOINT -> {
        return awaitStride(nodes, blow) && nodes.await(nodes::writesCheckpoint);
      }
      default -> {
        return awaitStride(nodes, blow)
            && nodes.outlasts(blow.delay() / haste * nodes.intervalMillis());
      }
    }
  }

  private boolean awaitStride(Nodes nodes, Blow blow) throws Exception {
    int now = nodes.checkpoints();
    double part = (double) (Workload.CHECKPOINTS - now) / (ahead.size() + 0.5);
    int due = now + 1 + (int) Math.max(0, blow.stride() / haste * part);
    return nodes.await(() -> nodes.checkpoints() >= due);
  }

  private void dealt(Nodes nodes) throws Exception {
    Blow blow = ahead.remove(0);
    haste = 1;
    String what = (blow.target() + ", " + blow.moment()).toLowerCase(Locale.ROOT).replace('_', ' ');
    System.out.println("    " + what + ", after checkpoint " + nodes.checkpoints());
  }
}
