package org.rivalsim.parallel.internal.balance;

import java.util.StringJoiner;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.internal.lane.LaneReport;
import org.rivalsim.parallel.internal.lane.Load;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;

/**
 * Chooses which objects each lane gets, and has a {@link LaneChooser} choose how many lanes. At the
 * end of each epoch it predicts from samples whether another table would be faster.
 *
 * <p>It has no thread or clock, and the conductor calls it.
 */
public final class Balancer {
  private static final long MILLISECOND = 1_000_000;
  private static final long EPOCH = 50 * MILLISECOND;
  private static final int FEWEST_SAMPLES = 32;

  /** The gain that must be predicted for a new table on the same lanes. */
  private static final double BETTER = 1.08;

  /** The share of the time that searching and moving may take. */
  private static final int PAUSE_FACTOR = 40;

  private static final long LONGEST_MOVE = 5000 * MILLISECOND;

  // Between nodes a move costs more, so it takes a larger gain, in longer epochs.
  private static final long EPOCH_OF_NODES = 1000 * MILLISECOND;
  private static final double BETTER_FOR_NODES = 1.15;

  /** An estimate for writing, sending and reading a request. */
  private static final double REMOTE_NODE_NANOS = 2_000;

  private final RunPlan plan;
  private final @Nullable Load[] loads;
  private final WarmUp warmUp;
  private final RecentEpochs recent = new RecentEpochs();
  private final LaneChooser chooser;
  private @Nullable Partitioner partitioner;
  private boolean active;
  private long gvt;
  private @Nullable Epoch epoch;
  private long started;
  private long searchedAt;
  private long nextSearch;
  private boolean moving;
  private boolean stoodDown;
  private long firstPause;

  /** A better table from the last search. Samples are noisy, so the next has to confirm it. */
  private @Nullable LaneTable proposal;

  private int tables;

  public Balancer(RunPlan plan, WarmUp warmUp) {
    this.warmUp = warmUp;
    this.plan = plan;
    chooser = new LaneChooser(plan, recent);
    active = plan.balances();
    loads = new Load[plan.lanes()];
  }

  /** The user places the objects from now on. */
  public void standDown() {
    active = false;
    stoodDown = true;
  }

  /** Goes on from the balancer of the lanes that these replace, which took so long. */
  public void takeOver(Balancer earlier, long nanos) {
    tables = earlier.tables;
    firstPause = PAUSE_FACTOR * Math.min(LONGEST_MOVE, nanos);
    if (earlier.stoodDown) {
      standDown();
    }
  }

  public void observe(Report<LaneReport> report) {
    if (active) {
      gvt = report.gvt() == Ticks.NEVER ? gvt : report.gvt();
      for (LaneReport lane : report.lanes()) {
        loads[lane.lane()] = lane.load();
        if (epoch != null) {
          epoch.add(lane.load().samples());
        }
      }
    }
  }

  /** Forgets what was measured before a pause or a migration. */
  public void startEpoch(long now) {
    epoch = new Epoch(now, gvt, loads);
    if (searchedAt != 0) {
      // A search is short, unless the collector met it. Moving millions of requests is not.
      long pause = Math.min(moving ? LONGEST_MOVE : EPOCH, now - searchedAt);
      nextSearch = Math.max(nextSearch - now, PAUSE_FACTOR * pause) + now;
      searchedAt = 0;
    }
  }

  /** A table to change to; null to go on as it is. */
  public @Nullable LaneTable review(LaneTable current, int lanes, LongSupplier clock) {
    if (!active) {
      return null;
    }
    long now = clock.getAsLong();
    Epoch past = epoch;
    if (past == null) {
      started = now;
      nextSearch = now + firstPause;
      startEpoch(now);
      return null;
    } else if (now - past.began < (plan.spansNodes() ? EPOCH_OF_NODES : EPOCH)
        || past.samples()
            < (now - past.began < RecentEpochs.LONG_ENOUGH ? FEWEST_SAMPLES : 2 * plan.lanes())) {
      return null;
    }
    past.end(now, gvt, loads);
    recent.add(past);
    boolean warm = warmUp.isOver(now - started, lanes);
    if (warm) {
      chooser.warmedUp(now - started);
    }
    LaneTable next = recent.suffice() ? decide(past, current, lanes, now, warm) : null;
    moving = next != null;
    if (next == null) {
      startEpoch(clock.getAsLong());
    } else if (next.lanesInUse() != lanes) {
      recent.clear();
    }
    return next;
  }

  private @Nullable LaneTable decide(
      Epoch past, LaneTable current, int lanes, long now, boolean warm) {
    long elapsed = now - started;
    LaneTable before = chooser.judge(lanes, elapsed);
    if (before != null) {
      return before;
    } else if (!warm || now - nextSearch < 0 || (lanes == 1 && !chooser.isReady(elapsed))) {
      return null;
    }
    searchedAt = now;
    int first = plan.firstLane();
    LaneTable next = search(past, current, lanes - first, elapsed);
    return next == null ? null : next.shifted(first);
  }

  private @Nullable LaneTable search(Epoch past, LaneTable table, int lanes, long elapsed) {
    // What a request would cost on one lane; on several, it is measured with their overheads.
    double measured = recent.nanosPerRequest();
    double overhead = lanes == 1 ? 0 : past.overhead(table, plan.run().lookahead());
    Forecast forecast = forecast(past, Math.max(measured / 2, measured - overhead));
    LaneTable current = table.shifted(-plan.firstLane());
    LaneTable trial =
        chooser.isReady(elapsed) ? chooser.beginTrial(forecast, current, lanes, elapsed) : null;
    if (trial != null) {
      return trial;
    }
    double needed =
        (plan.spansNodes() ? BETTER_FOR_NODES : BETTER) * forecast.speedUp(current, lanes);
    LaneTable found = proposal;
    proposal = null;
    if (lanes == 1 || needed > lanes) {
      return null;
    } else if (found != null
        && found.lanesInUse() == lanes
        && forecast.speedUp(found, lanes) >= needed) {
      tables++;
      return found;
    }
    Partitioner.Choice best = forecast.best(lanes, current);
    proposal = best.speedUp() >= needed ? best.table() : null;
    return null;
  }

  private Forecast forecast(Epoch past, double nanosPerRequest) {
    if (partitioner == null) {
      partitioner =
          new Partitioner(
              plan.topology().positions(plan.lanes() - plan.firstLane()), plan.spansNodes());
    }
    long lookahead = plan.run().lookahead();
    double remote = plan.spansNodes() ? REMOTE_NODE_NANOS : Overheads.REMOTE;
    return new Forecast(
        past,
        partitioner,
        past.workload(0, nanosPerRequest, lookahead, remote),
        past.workload(1, nanosPerRequest, lookahead, remote));
  }

  /** What was chosen and why, in a line; null if the user has named everything. */
  public @Nullable String describe(int lanes, int actors) {
    if (plan.settings().hosting != Hosting.AUTO) {
      return null;
    }
    StringJoiner text = new StringJoiner("; ");
    if (plan.choosesLanes()) {
      text.add(
          "%d of %d workers, since %s"
              .formatted(
                  lanes,
                  plan.lanes(),
                  stoodDown ? "objects were moved on request" : chooser.reason()));
    }
    if (tables > 0) {
      text.add("rebalanced " + (tables == 1 ? "once" : tables + " times"));
    }
    return text.add(
            actors == 0
                ? "all objects fused, as actors would cost too much here"
                : actors + " objects with long requests as actors")
        .toString();
  }
}
