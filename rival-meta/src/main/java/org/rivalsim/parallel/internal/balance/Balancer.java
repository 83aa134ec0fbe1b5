package org.rivalsim.parallel.internal.balance;

import java.util.ArrayDeque;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.internal.lane.ControlCommand;
import org.rivalsim.parallel.internal.lane.Load;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;

/**
 * Chooses which objects each lane gets, and has a {@link LaneChooser} choose how many lanes. The
 * lanes report their loads at the end of each epoch, and the work of each object when the balancer
 * has a use for that. It has no thread or clock, and the conductor calls it.
 */
public final class Balancer {
  private static final long EPOCH = 40_000_000;

  /** Between nodes a move costs more, so epochs are this many times as long. */
  private static final int EPOCHS_OF_NODES = 12;

  private static final int RECENT_EPOCHS = 5;

  /** Weighing and moving may take one part in so many of the run's time. */
  private static final int PAUSE_FACTOR = 40;

  /** Each look at the objects that live apart from their families waits so many times as long. */
  private static final int GATHERING_BACKOFF = 4;

  /** A shorter run would feel the start of an actor system. */
  private static final long LONG_RUN = 6_000_000_000L;

  private final RunPlan plan;
  private final LaneChooser chooser;
  private final ArrayDeque<Epoch> recent = new ArrayDeque<>();
  private boolean active;
  private boolean started;
  private long began;
  private long lookahead = -1;
  private int @Nullable [] line;

  // The epoch that is under way. It does not count if something has held the lanes up.
  private long epochBegan;
  private long epochGvt;
  private boolean interrupted = true;
  private boolean weighs;

  // Over all epochs that count: the time of the lanes that host objects, and that of their
  // requests.
  private long laneNanos;
  private long usefulNanos;

  /** How long the whole run will take at its present pace; with no end, how long it has taken. */
  private long expected;

  private double shareForActors;

  private long nextWeighing;
  private long nextGathering;
  private int tables;

  /** Whether the objects have been shared out by their work before. */
  private boolean hasFitted;

  /** A better table from the last weights. Work is noisy, so the next have to confirm it. */
  private @Nullable LaneTable proposal;

  /** The table that the run had before it changed its number of lanes. */
  private LaneTable former;

  public Balancer(RunPlan plan) {
    this.plan = plan;
    chooser = new LaneChooser(plan.lanes(), plan.table().lanesInUse());
    active = plan.balances();
    former = plan.table();
  }

  /** The user places the objects from now on. */
  public void standDown() {
    active = false;
  }

  /** Goes on from the balancer of the lanes that these replace, which took so long. */
  public void takeOver(Balancer earlier, long nanos) {
    tables = earlier.tables;
    hasFitted = earlier.hasFitted;
    laneNanos = earlier.laneNanos;
    usefulNanos = earlier.usefulNanos;
    nextWeighing = PAUSE_FACTOR * Math.min(LONG_RUN, nanos);
    active &= earlier.active || !earlier.plan.balances();
  }

  /** What the lanes are to measure in the next round; null while the epoch goes on. */
  public @Nullable ControlCommand measureIfDue(long now) {
    if (!started) {
      started = true;
      began = now;
      epochBegan = now;
    }
    return now - epochBegan < epoch() ? null : new ControlCommand.Measure(weighs);
  }

  private long epoch() {
    return plan.spansNodes() ? EPOCHS_OF_NODES * EPOCH : EPOCH;
  }

  /** The lanes have stood still, so this epoch says nothing of their speed. */
  public void interrupt() {
    interrupted = true;
  }

  /** The objects have moved as the balancer has said. */
  public void moved(long now) {
    // The first move runs code that is not compiled, and says little of the next.
    nextWeighing =
        now - began + (tables == 0 ? 0 : PAUSE_FACTOR * Math.min(LONG_RUN, now - epochBegan));
    interrupt();
  }

  /** Whether pairs that should be actors have so much work to do that it pays to start a system. */
  public boolean wantsActors() {
    // The pace of the first seconds is that of code which is not compiled, and says little.
    return shareForActors * (double) expected > LONG_RUN && 2 * (epochBegan - began) > LONG_RUN;
  }

  /** Takes the lanes' answers. Returns a table to change to, or null to go on as it is. */
  public @Nullable LaneTable review(List<Load> loads, LaneTable current, long gvt, long now) {
    long nanos = Math.max(1, now - epochBegan);
    long ticks = gvt - epochGvt;
    boolean counts = !interrupted;
    boolean weighed = weighs;
    epochBegan = now;
    epochGvt = gvt;
    interrupted = false;
    weighs = false;
    long elapsed = now - began;
    expect(elapsed, (double) nanos / (double) Math.max(1, ticks), gvt);
    double share = loads.stream().mapToDouble(Load::shareForActors).max().orElse(0);
    shareForActors += (share - shareForActors) / RECENT_EPOCHS;
    if (counts) {
      laneNanos += nanos * (plan.lanes() - plan.firstLane());
      usefulNanos += loads.stream().mapToLong(Load::usefulNanos).sum();
    }
    // Weighing and handing over take room on every node, and no full node would be given objects.
    if (!active || !counts || (plan.spansNodes() && loads.stream().anyMatch(Load::isCrowded))) {
      return null;
    }
    int first = plan.firstLane();
    int lanes = plan.choosesLanes() ? loads.size() : plan.lanes() - first;
    if (recent.size() == RECENT_EPOCHS) {
      recent.removeFirst();
    }
    recent.addLast(Epoch.of(loads, lanes, nanos, ticks, lookahead()));
    // Whether a model plainly allows more lanes shows in its first counts.
    if (recent.size() <= RECENT_EPOCHS / 2 && !(lanes == 1 && former == plan.table())) {
      return null;
    }
    LaneTable next =
        decide(
            Epoch.median(recent),
            weighed ? loads : List.of(),
            current.shifted(-first),
            lanes,
            elapsed);
    if (next != null) {
      recent.clear();
      proposal = null;
      hasFitted = true;
    }
    return next == null ? null : next.shifted(first);
  }

  private void expect(long elapsed, double nanosPerTick, long gvt) {
    long until = plan.run().until();
    double left = until == Ticks.NEVER ? 0 : nanosPerTick * (double) (until - gvt);
    // One slow epoch says little, so the figure grows by a tenth at most.
    expected = (long) Math.min(elapsed + left, 1.1 * (double) Math.max(expected, elapsed));
  }

  private long lookahead() {
    if (lookahead < 0) {
      lookahead = plan.choosesLanes() ? plan.links(plan.spread()).shortest() : 0;
    }
    return lookahead;
  }

  private @Nullable LaneTable decide(
      Epoch epoch, List<Load> weighed, LaneTable current, int lanes, long now) {
    int wanted = plan.choosesLanes() ? chooser.wanted(epoch, lanes, now, expected) : lanes;
    if (wanted != lanes && wanted == former.lanesInUse()) {
      return change(current, former, epoch, now);
    } else if (weighed.isEmpty()) {
      weighs =
          wanted != lanes
              || (current.dealsBirths() && now >= Math.max(nextGathering, nextWeighing))
              || (now >= nextWeighing
                  && (proposal != null || epoch.imbalance() > LaneChooser.BETTER));
      return null;
    }
    // The time of small requests says more about their core than about them.
    Partitioner work =
        new Partitioner(
            plan.run().size(), weighed, epoch.stepsPerRequest() >= LaneChooser.LONG_REQUEST);
    if (wanted != lanes) {
      LaneTable table = tableOf(wanted, work, epoch);
      int useful = (int) Math.ceil(2 * work.speedUp(table)); // A few objects fill only a few lanes.
      table = wanted > useful && useful > lanes ? tableOf(useful, work, epoch) : table;
      if (wanted < lanes || work.speedUp(table) > LaneChooser.BETTER * LaneChooser.BETTER * lanes) {
        return change(current, table, epoch, now);
      }
      chooser.cannotShare(now);
      return null;
    }
    if (current.dealsBirths() && now >= nextGathering) {
      nextGathering = GATHERING_BACKOFF * now;
      LaneTable gathered = gathered(current, work, lanes);
      if (gathered != null) {
        tables++;
        return gathered;
      }
    }
    LaneTable proposed = proposal;
    if (proposed != null && isBetter(proposed, current, work)) {
      tables++;
      return proposed;
    }
    LaneTable best = better(current, work, lanes, epoch);
    proposal = best == current ? null : best;
    // A small gain has to last, since a core may be slow for a while.
    boolean isLarge = work.speedUp(best) > Math.pow(LaneChooser.BETTER, 4) * work.speedUp(current);
    long wait = (isLarge ? RECENT_EPOCHS / 2 : PAUSE_FACTOR / 2) * epoch();
    // Weighing or moving costs each object about as much as a small request.
    double requests = (double) PAUSE_FACTOR * plan.run().size();
    double perRequest =
        Math.min(1, LaneChooser.LONG_REQUEST / Math.max(1, epoch.stepsPerRequest())) / epoch.rate();
    nextWeighing = now + Math.max(wait, (long) Math.min(LONG_RUN, requests * perRequest));
    return null;
  }

  /** The model's own placement on so many lanes, unless that is uneven. */
  private LaneTable tableOf(int lanes, Partitioner work, Epoch epoch) {
    return better(LaneTable.of(plan.topology().defaultLanes(lanes)), work, lanes, epoch);
  }

  private LaneTable change(LaneTable from, LaneTable to, Epoch epoch, long now) {
    chooser.changed(from.lanesInUse(), epoch, now);
    former = from;
    return to;
  }

  /** A table that is clearly better than the given one, or else that one. */
  private LaneTable better(LaneTable given, Partitioner work, int lanes, Epoch epoch) {
    if (work.speedUp(given) * LaneChooser.BETTER > lanes) {
      return given;
    }
    if (line == null) {
      line = plan.topology().line(plan.lanes() - plan.firstLane());
    }
    LaneTable best = work.slices(line, lanes, false);
    LaneTable spread = work.slices(line, lanes, true);
    if (plan.spansNodes()) {
      best = withBucketsOf(given, given.spreadsCreated() ? spread : best);
    } else if (isBetter(spread, best, work)) {
      best = spread;
    }
    // A load that has moved before will move again, and traffic is nothing beside long requests.
    if (hasFitted && epoch.stepsPerRequest() > 4 * LaneChooser.LONG_REQUEST) {
      LaneTable dealt = Partitioner.dealt(line, lanes, best.spreadsCreated());
      dealt = plan.spansNodes() ? withBucketsOf(given, dealt) : dealt;
      best = isBetter(best, dealt, work) ? best : dealt;
    }
    return isBetter(best, given, work) ? best : given;
  }

  /** On several nodes the buckets share out memory as well as work, and stay where they are. */
  private static LaneTable withBucketsOf(LaneTable buckets, LaneTable declared) {
    return buckets.with(unit -> (unit < buckets.declared() ? declared : buckets).laneOfUnit(unit));
  }

  /**
   * Objects that were dealt to other nodes at their birth mostly talk to their families. They
   * return to their ancestors if the work is even without them.
   */
  private @Nullable LaneTable gathered(LaneTable current, Partitioner work, int lanes) {
    LaneTable families = withBucketsOf(LaneTable.of(new int[current.declared()]), current);
    boolean pays =
        work.createdShare() > LaneChooser.BETTER - 1
            && work.speedUp(families) * LaneChooser.BETTER * LaneChooser.BETTER > lanes;
    // The handover knows its time, and puts that in the place of the tick.
    return pays ? current.onNodes(Ticks.NEVER) : null;
  }

  private boolean isBetter(LaneTable one, LaneTable other, Partitioner work) {
    double needed =
        plan.spansNodes() ? LaneChooser.BETTER * LaneChooser.BETTER : LaneChooser.BETTER;
    return work.speedUp(one) > needed * work.speedUp(other);
  }

  /** What was chosen and why, in a line; null if the user has named everything. */
  public @Nullable String describe(int lanes, int actors) {
    if (plan.settings().hosting != Hosting.AUTO) {
      return null;
    }
    StringJoiner text = new StringJoiner("; ");
    if (plan.choosesLanes()) {
      String why =
          !active
              ? "objects were moved on request"
              : recent.isEmpty() && lanes == 1 && former == plan.table()
                  ? "the run was too short for more to pay"
                  : chooser.reason();
      text.add(lanes + " of " + plan.lanes() + " workers, since " + why);
    }
    if (plan.spansNodes() && laneNanos > 0) {
      text.add(describeNodes());
    }
    if (tables > 0) {
      text.add("rebalanced " + (tables == 1 ? "once" : tables + " times"));
    }
    String fused =
        shareForActors > 0.5
            ? "the run was too short to start actors"
            : "actors would cost too much here";
    return text.add(actors == 0 ? "all pairs fused, as " + fused : actors + " pairs as actors")
        .toString();
  }

  private String describeNodes() {
    double busy = (double) usefulNanos / (double) laneNanos;
    int nodes = (plan.lanes() - plan.firstLane()) / plan.settings().workers;
    return "all nodes, whose lanes had requests to handle for %d%% of the time%s"
        .formatted(
            Math.round(100 * busy),
            nodes > 1 && busy * nodes < 1 ? ", so one node would be faster" : "");
  }
}
