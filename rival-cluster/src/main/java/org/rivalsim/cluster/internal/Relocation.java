package org.rivalsim.cluster.internal;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;
import org.rivalsim.cluster.internal.net.Peer;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.internal.control.Handover;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides, at a handover, which nodes go on and where each object goes. */
final class Relocation {
  private static final Logger LOG = LoggerFactory.getLogger(Relocation.class);

  /** The balancer may fill a heap up to this share, and a drain or a move up to the next. */
  private static final double FULL_UNASKED = 0.5;

  private static final double FULL = 0.9;

  /**
   * What has been decided.
   *
   * @param workers nodes 1, 2 and so on
   * @param drained those that give up all their objects
   * @param migrations the declared objects that change lanes, and the created ones that change
   *     nodes
   */
  record Decision(
      List<Peer> workers,
      List<Peer> drained,
      Assignment assignment,
      int migrations,
      Admin.Reply reply) {}

  private final Blueprint run;
  private final Setup setup;
  private final Roster roster;
  private final Host host;
  private final Handover handover;
  private final Assignment before;
  private final List<Peer> present;
  private final List<Peer> next;
  private final List<Peer> drained;

  /** For each present node, its next number; -1 if it is drained. */
  private final int[] renumbered;

  Relocation(
      Blueprint run, Setup setup, Roster roster, Host host, Handover handover, Assignment before) {
    this.run = run;
    this.setup = setup;
    this.roster = roster;
    this.host = host;
    this.handover = handover;
    this.before = before;
    present = roster.members();
    String named = handover.purpose().request() instanceof Admin.Drain drain ? drain.node() : "";
    next =
        handover.purpose().wanted() != null
            ? present
            : roster.available().stream().filter(peer -> !peer.toString().equals(named)).toList();
    drained = present.stream().filter(peer -> !next.contains(peer)).toList();
    renumbered = new int[present.size() + 1];
    for (int node = 1; node < renumbered.length; node++) {
      int at = next.indexOf(present.get(node - 1));
      renumbered[node] = at < 0 ? -1 : at + 1;
    }
  }

  Decision decide() throws InterruptedException {
    if (next.isEmpty() && setup.dedicatedCoordinator) {
      return refuse("the coordinator hosts no objects, and no other node would be left");
    }
    LaneTable now = handover.table();
    LaneTable wanted = handover.purpose().wanted();
    Assignment target;
    try {
      target =
          wanted != null
              ? before
              : Assignment.place(run, setup, next.size() + 1, Assignment.Origin.HANDOVER);
    } catch (RuntimeException fromThePlacement) {
      return refuse(String.valueOf(fromThePlacement.getMessage()));
    }
    boolean gathers = wanted != null && wanted.apartFrom() > now.apartFrom();
    LaneTable table =
        (wanted != null ? wanted : target.table())
            .onNodes(
                gathers
                    ? Ticks.plus(handover.time() + 1, run.lookahead())
                    : Math.max(0, now.apartFrom()));
    boolean moves = handover.purpose().request() instanceof Admin.Move;
    List<Host.Departures> answers =
        new Steps(roster, host)
            .check(
                node ->
                    new Control.Check(
                        target.nodes(), table, renumbered[node], moves || renumbered[node] < 0));
    BitSet staying = new BitSet();
    answers.forEach(node -> staying.or(node.staying()));
    Optional<String> refusal =
        answers.stream()
            .map(Host.Departures::refusal)
            .filter(Objects::nonNull)
            .findFirst()
            .or(() -> lackOfMemory(answers));
    if (refusal.isPresent()) {
      return refuse(refusal.get());
    } else if (gathers && !staying.isEmpty()) {
      return refuse("a created object cannot return to its ancestor");
    }
    LaneTable granted =
        table.with(unit -> staying.get(unit) ? stayingLane(unit) : table.laneOfUnit(unit));
    return grant(target.after(handover, granted), answers);
  }

  /** The balancer knows only work, and may heap idle objects on one node. */
  private Optional<String> lackOfMemory(List<Host.Departures> answers) {
    boolean asked = handover.purpose().request() != null;
    for (int node = 0; node < answers.size(); node++) {
      int to = renumbered[node];
      Host.Departures own = answers.get(node);
      long coming = to < 0 ? 0 : answers.stream().mapToLong(from -> from.bytes()[to]).sum();
      // Objects may come faster than others leave, and an unasked move must risk nothing.
      long added = asked ? coming - LongStream.of(own.bytes()).sum() : coming;
      if (added > 0
          && own.usedHeap() + added > (asked ? FULL : FULL_UNASKED) * (double) own.maxHeap()) {
        return Optional.of(
            "node %d would need about %d MB, and its heap has %d MB. Add a node first"
                .formatted(node, (own.usedHeap() + added) >> 20, own.maxHeap() >> 20));
      }
    }
    return Optional.empty();
  }

  private Decision grant(Assignment assignment, List<Host.Departures> answers) {
    int migrations = answers.stream().mapToInt(Host.Departures::created).sum();
    int evacuated = 0;
    for (int home = 0; home < run.size(); home++) {
      boolean leaves = renumbered[nodeNow(home)] < 0;
      evacuated += leaves ? 1 : 0;
      migrations += leaves || assignment.table().laneOfUnit(home) != stayingLane(home) ? 1 : 0;
    }
    if (handover.purpose().request() instanceof Admin.Move) {
      handover.balancer().standDown();
    }
    String time = run.ticks().text(handover.time());
    drained.forEach(peer -> LOG.info("Node {} is drained at time {}", peer, time));
    next.stream()
        .filter(peer -> !present.contains(peer))
        .forEach(peer -> LOG.info("Node {} takes part from time {}", peer, time));
    LOG.debug("{} objects change lanes at time {}", migrations, time);
    return new Decision(next, drained, assignment, migrations, new Admin.Changed(evacuated));
  }

  /** Nodes that have asked for the change are sent away, or they would ask for ever. */
  private Decision refuse(String reason) {
    if (handover.purpose().request() instanceof Handover.Regroup) {
      for (Peer peer : drained.isEmpty() ? next : drained) {
        if (!drained.isEmpty()) {
          roster.refuse(peer, "it cannot be drained: " + reason);
        } else if (!present.contains(peer)) {
          roster.refuse(peer, "it cannot be given objects: " + reason);
        }
      }
    }
    return new Decision(
        present, List.of(), before.after(handover, handover.table()), 0, new Admin.Refused(reason));
  }

  /** Only on a single node can a bucket without a lane have objects that are to be apart. */
  private int laneNow(int unit) {
    return Math.max(0, handover.table().laneOfUnit(unit));
  }

  private int nodeNow(int unit) {
    return laneNow(unit) / setup.settings.workers;
  }

  /** The next number of the lane that a unit is on. */
  private int stayingLane(int unit) {
    int workers = setup.settings.workers;
    return renumbered[nodeNow(unit)] * workers + laneNow(unit) % workers;
  }
}
