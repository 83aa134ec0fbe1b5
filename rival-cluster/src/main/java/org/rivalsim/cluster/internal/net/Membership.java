package org.rivalsim.cluster.internal.net;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.actor.Address;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.Member;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Who the other nodes are. Pekko finds members and detects silence; this decides what follows.
 *
 * <ul>
 *   <li>A worker counts as joined once it has reached every member, so one behind a broken link
 *       cannot stall a run. Until then it sends the founder nothing but empty frames.
 *   <li>From then on it tells the founder whom it cannot hear. Only the founder downs nodes.
 *   <li>A worker that cannot hear the founder gives itself up.
 * </ul>
 *
 * <p>Belongs to the node's actor, but for {@link #peers}.
 */
final class Membership {
  private static final Logger LOG = LoggerFactory.getLogger(Membership.class);
  private static final String STABLE_AFTER = "pekko.cluster.split-brain-resolver.stable-after";
  private static final Duration CHECK = Duration.ofMillis(500);

  /** Heartbeats can be late on a full link. A node whose data still arrives is not suspected. */
  private static final Duration RECENT = Duration.ofSeconds(2);

  private final Cluster cluster;
  private final long self;
  private final Function<Address, Consumer<byte[]>> network;
  private final NetworkThreads threads;
  private final Node.Listener listener;
  private final Duration stableAfter;

  private final Map<Long, Peer> peers = new ConcurrentHashMap<>();
  private final Set<Long> everMet = new LinkedHashSet<>();
  private final Set<Peer> announced = new HashSet<>();
  private final Map<Long, Set<Long>> suspects = new HashMap<>();
  private @Nullable Downing downing;

  /** Null on the founder itself, and while a worker does not know it. */
  private @Nullable Peer founder;

  private boolean joined;
  private boolean out;
  private long checked = System.nanoTime();

  Membership(
      Cluster cluster,
      Function<Address, Consumer<byte[]>> network,
      NetworkThreads threads,
      Node.Listener listener) {
    this.threads = threads;
    this.cluster = cluster;
    this.network = network;
    this.listener = listener;
    self = cluster.selfUniqueAddress().longUid();
    stableAfter = cluster.system().settings().config().getDuration(STABLE_AFTER);
  }

  Collection<Peer> peers() {
    return peers.values();
  }

  void founderIs(Member oldest) {
    long id = idOf(oldest);
    downing = new Downing(id, stableAfter);
    founder = peers.get(id);
    if (founder != null) {
      founder.markFounder();
    } else if (id != self) {
      listener.expelled();
    }
  }

  void add(Member member) {
    long id = idOf(member);
    if (id != self && everMet.add(id)) {
      Peer peer =
          new Peer(member.address(), id, id ^ self, network.apply(member.address()), threads);
      peers.put(id, peer);
      peer.probe();
      if (joined) {
        announce(peer);
      }
    }
  }

  void remove(Member member) {
    Peer peer = peers.get(idOf(member));
    if (peer != null) {
      lose(peer);
    } else if (idOf(member) == self) {
      putOut();
    }
  }

  /** The node at the address will take no more from this one. */
  void refusedBy(Address address) {
    if (founder != null && founder.address.equals(address)) {
      putOut();
    }
  }

  void expel(Peer peer) {
    // By now its address may be another node's.
    if (peers.containsKey(peer.id)) {
      cluster.down(peer.address);
      lose(peer);
    }
  }

  void receive(byte[] packet) {
    Peer from = Packet.hasHeader(packet) ? peers.get(Packet.linkOf(packet) ^ self) : null;
    if (from == null) {
      return;
    }
    from.heardAt = System.nanoTime();
    if (Packet.SUSPECTS.isKindOf(packet)) {
      suspects.put(from.id, Packet.suspectsIn(packet));
      announce(from);
    } else {
      for (byte[] message : from.receive(Frame.of(packet))) {
        announce(from);
        listener.received(from, message);
      }
      joinIfConnected();
    }
  }

  void tick() {
    peers.values().forEach(Peer::tick);
    joinIfConnected();
    // However long this node stood still, it counts as one check: that was not the others' fault.
    if (downing != null && System.nanoTime() - checked >= CHECK.toNanos()) {
      checked = System.nanoTime();
      suspects.put(self, findSuspects());
      if (founder == null) {
        downBrokenNodes(downing);
      } else {
        watch(founder, downing);
      }
    }
  }

  private void joinIfConnected() {
    Peer known = founder;
    if (!joined && known != null && peers.values().stream().allMatch(Peer::isConnected)) {
      joined = true;
      report(known);
      peers.values().forEach(this::announce);
    }
  }

  private Set<Long> findSuspects() {
    Set<Long> ids = new HashSet<>();
    for (Peer peer : peers.values()) {
      if (checked - peer.heardAt > RECENT.toNanos()
          && !cluster.failureDetector().isAvailable(peer.address)) {
        ids.add(peer.id);
      }
    }
    return ids;
  }

  private void downBrokenNodes(Downing judge) {
    List<Long> workers = new ArrayList<>(everMet);
    workers.removeIf(id -> !peers.containsKey(id));
    for (Downing.Verdict verdict : judge.after(CHECK, workers, suspects)) {
      Peer peer = peers.get(verdict.node());
      Peer other = peers.get(verdict.cutFrom());
      if (peer != null) {
        if (other != null) {
          LOG.warn("Nodes {} and {} cannot reach each other, so {} is put out", other, peer, peer);
        }
        expel(peer);
      }
    }
  }

  private void watch(Peer known, Downing judge) {
    if (!judge.after(CHECK, List.of(self), suspects).isEmpty()) {
      listener.expelled();
    } else if (joined) {
      report(known);
    }
  }

  /** Repeated at every check, so the loss of one does no harm. */
  private void report(Peer to) {
    to.network.accept(Packet.suspects(to.id ^ self, suspects.getOrDefault(self, Set.of())));
  }

  /** If the founder can be heard, the user needs to know which link is the broken one. */
  private void putOut() {
    Set<Long> ids = suspects.getOrDefault(self, Set.of());
    List<Peer> silent = peers.values().stream().filter(peer -> ids.contains(peer.id)).toList();
    if (!out && !silent.isEmpty() && silent.stream().noneMatch(Peer::isFounder)) {
      LOG.warn("This node is put out, since it cannot reach {}", silent);
    }
    out = true;
    listener.expelled();
  }

  private void announce(Peer peer) {
    if (announced.add(peer)) {
      listener.joined(peer);
    }
  }

  private void lose(Peer peer) {
    peers.remove(peer.id);
    suspects.remove(peer.id);
    peer.lose();
    if (announced.remove(peer)) {
      listener.lost(peer);
    }
    if (peer == founder) {
      listener.expelled();
    }
  }

  private static long idOf(Member member) {
    return member.uniqueAddress().longUid();
  }
}
