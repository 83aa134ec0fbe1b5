package org.rivalsim.parallel.internal.balance;

import java.util.Locale;
import java.util.Objects;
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
 * Chooses how many lanes to use and which objects each gets. At the end of each epoch it predicts
 * from samples whether another table would be faster. A change in the number of lanes is a trial,
 * which stands only if the run then is faster. Each trial that fails doubles the wait for the next.
 *
 * <p>It has no thread or clock, and the conductor calls it.
 */
public final class Balancer {
  private static final long MILLISECOND = 1_000_000;
  private static final String TOO_SHORT = "the run was too short for more to pay";
  private static final long EPOCH = 50 * MILLISECOND;
  private static final int FEWEST_SAMPLES = 32;

  /** What compiling the code for several lanes takes from a run of small requests. */
  private static final long FIRST_TRIAL_COST = 800 * MILLISECOND;

  private static final double LARGE_REQUEST_NANOS = 5_000;

  /** The first use of several lanes runs code that is not compiled yet. */
  private static final long FIRST_PATIENCE = 1000 * MILLISECOND;

  private static final long PATIENCE = 300 * MILLISECOND;
  private static final long FIRST_WAIT = 2000 * MILLISECOND;

  /** Predictions can be wrong, so a long run tries more lanes in spite of them. */
  private static final long FIRST_BLIND_TRIAL = 30_000 * MILLISECOND;

  /** The gain that must be predicted for a trial, and for a new table on the same lanes. */
  private static final double PROMISING = 1.25;

  private static final double BETTER = 1.08;
  private static final double CLEAR = 1.5;

  /** The share of the time that searching and moving may take. */
  private static final int PAUSE_FACTOR = 40;

  private static final long LONGEST_MOVE = 5000 * MILLISECOND;

  // Between nodes a move costs more, so it takes a larger gain, in two longer epochs in a row.
  private static final long EPOCH_OF_NODES = 1000 * MILLISECOND;
  private static final double BETTER_FOR_NODES = 1.15;

  /** An estimate for writing, sending and reading a request. */
  private static final double REMOTE_NODE_NANOS = 2_000;

  /** A change of lanes that has yet to prove itself against the rate before it. */
  private record Trial(LaneTable before, int lanesBefore, double rateBefore, long deadline) {}

  private final RunPlan plan;
  private final @Nullable Load[] loads;
  private final WarmUp warmUp;
  private final RecentEpochs recent = new RecentEpochs();
  private @Nullable Partitioner partitioner;
  private boolean active;
  private long gvt;
  private @Nullable Epoch epoch;
  private @Nullable Trial trial;
  private long started;
  private long searchedAt;
  private long nextSearch;
  private long nextTrial;
  private long nextBlindTrial;
  private long wait = FIRST_WAIT;
  private boolean moving;
  private boolean everParallel;
  private boolean stoodDown;
  private long firstPause;

  /** The searches in a row that have found a better table. */
  private int findings;

  /** That of fewer lanes, if those have lost a trial and not had another. */
  private double beatenRate;

  private String reason = TOO_SHORT;
  private int tables;

  public Balancer(RunPlan plan, WarmUp warmUp) {
    this.warmUp = warmUp;
    this.plan = plan;
    active = plan.balances();
    loads = new Load[plan.lanes()];
  }

  /** The user places the objects from now on. */
  public void standDown() {
    active = false;
    stoodDown = true;
    reason = "objects were moved on request";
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
      nextTrial = now;
      nextBlindTrial = now + FIRST_BLIND_TRIAL;
      startEpoch(now);
      return null;
    } else if (now - past.began < (plan.spansNodes() ? EPOCH_OF_NODES : EPOCH)
        || past.samples()
            < (now - past.began < RecentEpochs.LONG_ENOUGH ? FEWEST_SAMPLES : 2 * plan.lanes())) {
      return null;
    }
    past.end(now, gvt, loads);
    recent.add(past);
    LaneTable next = null;
    if (trial != null && recent.suffice()) {
      next = judge(trial, lanes, now);
    }
    if (next == null
        && warmUp.isOver(now - started, lanes)
        && recent.suffice()
        && now - nextSearch >= 0) {
      searchedAt = now;
      int first = plan.firstLane();
      next = search(past, current.shifted(-first), lanes - first, now);
      next = next == null ? null : next.shifted(first);
    }
    moving = next != null;
    if (next == null) {
      startEpoch(clock.getAsLong());
    } else if (next.lanesInUse() != lanes) {
      recent.clear();
    }
    return next;
  }

  private boolean hasLargeRequests() {
    return recent.nanosPerRequest() > LARGE_REQUEST_NANOS;
  }

  private @Nullable LaneTable judge(Trial tried, int lanes, long now) {
    double gain = recent.rate() / tried.rateBefore;
    boolean more = lanes > tried.lanesBefore;
    // Fewer lanes win a tie, since they leave cores free.
    if (gain > (more ? BETTER : 1)) {
      trial = null;
      beatenRate = more ? tried.rateBefore : 0;
      reason =
          more
              ? "that was faster than " + tried.lanesBefore
              : tried.lanesBefore + " were no faster";
      postponeTrials(now);
      return null;
    } else if (now - tried.deadline < 0) {
      return null;
    }
    trial = null;
    reason =
        String.format(
            Locale.ROOT, "%d %s %.2f times as fast", lanes, lanes == 1 ? "was" : "were", gain);
    postponeTrials(now);
    return tried.before;
  }

  private void postponeTrials(long now) {
    nextTrial = now + wait;
    wait = Math.min(2 * wait, 600_000 * MILLISECOND);
  }

  private @Nullable LaneTable search(Epoch past, LaneTable current, int lanes, long now) {
    if (partitioner == null) {
      partitioner =
          new Partitioner(
              plan.topology().positions(plan.lanes() - plan.firstLane()), plan.spansNodes());
    }
    // What a request would cost on one lane; on several, it is measured with their overheads.
    double cost =
        lanes == 1
            ? recent.nanosPerRequest()
            : Math.max(
                recent.nanosPerRequest() / 2,
                recent.nanosPerRequest() - Overheads.REQUEST - Overheads.REMOTE);
    if (lanes == 1 && now - nextTrial < 0) {
      return null;
    }
    double remote = plan.spansNodes() ? REMOTE_NODE_NANOS : Overheads.REMOTE;
    Workload training = past.workload(0, cost, plan.run().lookahead(), remote);
    Workload test = past.workload(1, cost, plan.run().lookahead(), remote);
    double expected = test.speedUp(current, lanes);
    if (plan.choosesLanes() && trial == null && now - nextTrial >= 0) {
      LaneTable other = chooseLanes(past, training, test, lanes, expected, now);
      if (other != null) {
        trial =
            new Trial(
                current, lanes, recent.rate(), now + (everParallel ? PATIENCE : FIRST_PATIENCE));
        everParallel = true;
        return other;
      }
    }
    double margin = plan.spansNodes() ? BETTER_FOR_NODES : BETTER;
    Partitioner.Choice best =
        lanes == 1 || expected * margin > lanes
            ? null
            : partitioner.best(lanes, training, test, current);
    if (best == null || best.speedUp() < margin * expected || best.table().lanesInUse() < lanes) {
      findings = 0;
      return null;
    } else if (plan.spansNodes() && ++findings < 2) {
      return null;
    }
    tables++;
    return best.table();
  }

  /** The table for a trial with more or fewer lanes, if one is worth making. */
  private @Nullable LaneTable chooseLanes(
      Epoch past, Workload training, Workload test, int lanes, double expected, long now) {
    Partitioner search = Objects.requireNonNull(partitioner);
    Partitioner.Choice best = null;
    double hoped = 0;
    for (int more = lanes; more < plan.lanes(); ) {
      more = Math.min(2 * more, plan.lanes());
      Partitioner.Choice choice = search.best(more, training, test, null);
      hoped = Math.max(hoped, choice.speedUp());
      if (choice.speedUp() > PROMISING * (best == null ? expected : best.speedUp())
          && choice.table().lanesInUse() > lanes) {
        best = choice;
      }
    }
    if (best != null && !isWorthCompiling(past, best.speedUp(), now)) {
      reason = TOO_SHORT;
      return null;
    } else if (best != null) {
      return best.table();
    } else if (lanes < plan.lanes() && now - nextBlindTrial >= 0) {
      nextBlindTrial = now + Math.max(FIRST_BLIND_TRIAL, now - started);
      LaneTable table =
          search.best(Math.min(2 * lanes, plan.lanes()), training, test, null).table();
      return table.lanesInUse() > lanes ? table : null;
    } else if (lanes == 1) {
      nextTrial = now + Math.min(FIRST_WAIT, (now - started) / 2);
      reason =
          everParallel
              ? reason
              : String.format(
                  Locale.ROOT,
                  "more were predicted to be at most %.2f times as fast, with requests of %.0f ns",
                  hoped,
                  recent.nanosPerRequest());
      return null;
    }
    // A run also gets faster by itself, so a narrow win has to be repeated the other way round.
    boolean unconfirmed = recent.rate() < CLEAR * beatenRate;
    // The work that counted, at its cost on one lane, shows how many lanes' worth is being done.
    int fewer = lanes / 2;
    boolean doubtful = unconfirmed || recent.rate() * test.nanosPerRequest() < BETTER * fewer;
    beatenRate = 0;
    return doubtful ? search.best(fewer, training, test, null).table() : null;
  }

  /** A run with no end in sight is taken to go on for twice as long as it has. */
  private boolean isWorthCompiling(Epoch past, double speedUp, long now) {
    long until = plan.run().until();
    double left = until == Ticks.NEVER ? 2.0 * (double) (now - started) : past.nanosToReach(until);
    return everParallel || hasLargeRequests() || left - left / speedUp > FIRST_TRIAL_COST;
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
                  lanes, plan.lanes(), trial != null ? "the run ended during a trial" : reason));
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
