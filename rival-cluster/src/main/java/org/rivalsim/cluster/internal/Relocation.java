package org.rivalsim.cluster.internal;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rivalsim.cluster.internal.net.Peer;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.internal.control.Handover;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides, at a handover, which nodes go on and where each object goes. */
final class Relocation {
  private static final Logger LOG = LoggerFactory.getLogger(Relocation.class);

  /** Objects take more room in a heap than when written. */
  private static final int HEAP_PER_BYTE = 4;

  /**
   * What has been decided.
   *
   * @param workers nodes 1, 2 and so on
   * @param drained those that give up all their objects
   * @param migrations the declared objects that change lanes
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
    LaneTable wanted = handover.purpose().wanted();
    Assignment target;
    try {
      target =
          wanted != null
              ? before.after(handover, lanesOf(wanted))
              : Assignment.place(run, setup, next.size() + 1, Assignment.Origin.HANDOVER);
    } catch (RuntimeException fromThePlacement) {
      return refuse(String.valueOf(fromThePlacement.getMessage()));
    }
    List<Host.Departures> answers = new Steps(roster, host).check(checkFor(target));
    Optional<String> refusal =
        answers.stream().map(Host.Departures::refusal).filter(Objects::nonNull).findFirst();
    if (refusal.isPresent()) {
      return refuse(refusal.get());
    } else if (handover.purpose().request() == null && !fits(answers)) {
      return refuse("a node has too little free memory");
    }
    int[] lanes = target.laneOf().clone();
    answers.forEach(
        node -> node.staying().stream().forEach(home -> lanes[home] = stayingLane(home)));
    return grant(target.after(handover, lanes));
  }

  private Control.Check checkFor(Assignment target) {
    int[] destinations = new int[run.size()];
    BitSet required = new BitSet();
    for (int home = 0; home < destinations.length; home++) {
      int stayingOn = renumbered[nodeNow(home)];
      destinations[home] =
          target.nodeOf(home) == stayingOn ? Control.Check.STAYS : target.nodeOf(home);
      required.set(home, stayingOn < 0 || handover.purpose().request() instanceof Admin.Move);
    }
    return new Control.Check(target.nodes(), destinations, required);
  }

  /** The balancer knows only work, and may heap idle objects on one node. */
  private static boolean fits(List<Host.Departures> answers) {
    return IntStream.range(0, answers.size())
        .allMatch(
            node ->
                HEAP_PER_BYTE * answers.stream().mapToLong(from -> from.bytes()[node]).sum()
                    <= answers.get(node).freeHeap());
  }

  private Decision grant(Assignment assignment) {
    int migrations = 0;
    int evacuated = 0;
    for (int home = 0; home < run.size(); home++) {
      boolean leaves = renumbered[nodeNow(home)] < 0;
      evacuated += leaves ? 1 : 0;
      migrations += leaves || assignment.laneOf()[home] != stayingLane(home) ? 1 : 0;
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
        present,
        List.of(),
        before.after(handover, lanesOf(handover.table())),
        0,
        new Admin.Refused(reason));
  }

  private int nodeNow(int home) {
    return handover.table().laneOfUnit(home) / setup.settings.workers;
  }

  /** The next number of the lane that an object is on. */
  private int stayingLane(int home) {
    int workers = setup.settings.workers;
    return renumbered[nodeNow(home)] * workers + handover.table().laneOfUnit(home) % workers;
  }

  private static int[] lanesOf(LaneTable table) {
    return IntStream.range(0, table.declared()).map(table::laneOfUnit).toArray();
  }
}
