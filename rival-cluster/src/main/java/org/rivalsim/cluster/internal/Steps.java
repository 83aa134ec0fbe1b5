package org.rivalsim.cluster.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cluster.internal.net.Peer;

/**
 * Takes the {@link Host}s of all nodes through their steps together. The coordinator's own does
 * each while the workers do.
 */
final class Steps {
  private final Roster roster;
  private final Host host;

  Steps(Roster roster, Host host) {
    this.roster = roster;
    this.host = host;
  }

  /** Returns the answers of all nodes, by their numbers. */
  List<Host.Departures> check(IntFunction<Control.Check> taskOfNode) throws InterruptedException {
    roster.begin(taskOfNode::apply);
    List<Host.Departures> answers = new ArrayList<>(List.of(host.check(taskOfNode.apply(0))));
    roster.awaitStep().forEach(one -> answers.add(Objects.requireNonNull(one.answer())));
    return answers;
  }

  /** Begins an attempt. Nodes that are being drained take part until they have shipped. */
  void prepare(
      List<Peer> workers,
      List<Peer> drained,
      Assignment assignment,
      byte[] encoded,
      Consumer<SavedObjects> disk)
      throws InterruptedException {
    List<Peer> all = Stream.concat(workers.stream(), drained.stream()).toList();
    int attempt = roster.enlist(all);
    List<String> names =
        Stream.concat(Stream.of(roster.address()), all.stream().map(Peer::toString)).toList();
    roster.begin(node -> new Control.Prepare(attempt, names, node, encoded));
    List<@Nullable Peer> nodes = new ArrayList<>(all);
    nodes.add(0, null);
    host.prepare(assignment, new Exchange(attempt, nodes), disk, roster::failWith);
    roster.awaitStep();
  }

  void ship(@Nullable Checkpoint from) throws InterruptedException {
    roster.begin(node -> new Control.Ship());
    host.ship(from);
    roster.awaitStep();
  }

  NodePartition assemble() throws InterruptedException {
    roster.begin(node -> new Control.Assemble());
    NodePartition partition = host.assemble();
    roster.awaitStep();
    return partition;
  }
}
