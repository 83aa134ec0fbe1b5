package org.rivalsim.cluster.internal.net;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.PoisonPill;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.ClusterEvent;
import org.apache.pekko.remote.artery.ThisActorSystemQuarantinedEvent;
import org.rivalsim.SimulationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This JVM as a member of a Pekko cluster, with a {@link Link} to each other member. Only byte
 * arrays cross Pekko's remoting, and only those from members are read.
 */
public final class Node implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Node.class);
  private static final String ACTOR = "links";
  private static final Duration TICK = Duration.ofMillis(25);
  private static final Duration FAREWELL = Duration.ofSeconds(3);
  private static final Duration ORDERLY_END = Duration.ofSeconds(1);
  private static final Duration FORCED_END = Duration.ofSeconds(10);
  private static final Duration SLOW_JOIN = Duration.ofSeconds(20);

  /** Hears of the other nodes, one call at a time. It must not block for long. */
  public interface Listener {
    void joined(Peer peer);

    void received(Peer from, byte[] message);

    void lost(Peer peer);

    /** This node is cut off from the founder, or was put out. From any thread, and maybe again. */
    void expelled();

    /** A network thread met a fatal error, or a call here threw. Once, from any thread. */
    void failed(SimulationException failure);
  }

  private enum Tick {
    TICK
  }

  private record Expel(Peer peer) {}

  private final Endpoint endpoint;
  private final Listener listener;
  private final AtomicBoolean failed = new AtomicBoolean();
  private final ActorSystem system;
  private final Cluster cluster;
  private final FaultInjector mischief;
  private final Membership membership;
  private final ActorRef<Object> actor;
  private volatile boolean member;
  private volatile boolean closed;

  /** Starts listening. The node is alone until {@link #found} or {@link #join}. */
  public Node(Endpoint endpoint, Listener listener) {
    this.endpoint = endpoint;
    this.listener = listener;
    NetworkThreads threads = new NetworkThreads(this::fail);
    system = Remoting.start(endpoint, threads);
    cluster = Cluster.get(system);
    mischief = new FaultInjector(system.settings().config(), system);
    membership = new Membership(cluster, this::networkTo, threads, listener);
    actor = Adapter.spawn(system, behavior(), ACTOR);
    cluster.subscribe(
        Adapter.toClassic(actor),
        ClusterEvent.initialStateAsEvents(),
        ClusterEvent.MemberEvent.class);
    system
        .getEventStream()
        .subscribe(Adapter.toClassic(actor), ThisActorSystemQuarantinedEvent.class);
    system.registerOnTermination(
        () -> {
          if (!closed) {
            listener.expelled();
          }
        });
  }

  /** Starts a new cluster, of which this node stays the oldest member. */
  public void found() {
    cluster.join(cluster.selfAddress());
  }

  /** Keeps asking the seeds until one lets this node in. */
  public void join(List<Endpoint> seeds) {
    List<Endpoint> others =
        seeds.stream().filter(seed -> !addressOf(seed).equals(cluster.selfAddress())).toList();
    cluster.joinSeedNodes(others.stream().map(Node::addressOf).toList());
    CompletableFuture.delayedExecutor(SLOW_JOIN.toSeconds(), TimeUnit.SECONDS)
        .execute(
            () -> {
              String why = member || closed ? "" : endpoint.diagnose(others);
              if (!member && !closed) {
                LOG.warn("Still trying to join. {}", why);
              }
            });
  }

  /** Gives a child of {@link ChildJvms} the key of {@link Endpoint#ownNodes()}. */
  public void admit(Process child) {
    if (!(endpoint.credentials instanceof RunKey key)) {
      throw new IllegalStateException(endpoint + " is not for a run's own nodes");
    }
    try {
      key.writeTo(child.getOutputStream());
    } catch (IOException ended) {
      LOG.debug("A child ended at once, which its exit status will tell", ended);
    }
  }

  /** HOST:PORT, with the port that was really bound. */
  public String address() {
    return Peer.nameOf(cluster.selfAddress());
  }

  /** Gives a node up without waiting for the failure detector. */
  public void expel(Peer peer) {
    actor.tell(new Expel(peer));
  }

  /**
   * Gives the last messages a moment to arrive, stops, and frees the port. An interrupt does not
   * cut that short, since whoever abandons a run may listen on the same port next.
   */
  @Override
  public void close() {
    closed = true;
    long deadline = System.nanoTime() + FAREWELL.toNanos();
    for (Peer peer : membership.peers()) {
      peer.tick();
      peer.awaitDrained(deadline);
    }
    system.terminate();
    if (!endsWithin(ORDERLY_END)) {
      // Pekko 1.7 unbinds only after all its streams have ended, and waits for that without limit.
      // Now and then a stream stalls after a peer was lost. The TCP manager owns every socket.
      system.actorSelection("/system/IO-TCP").tell(PoisonPill.getInstance(), null);
      if (!endsWithin(FORCED_END)) {
        LOG.debug("Remoting is still shutting down");
      }
    }
  }

  private boolean endsWithin(Duration patience) {
    return system
        .getWhenTerminated()
        .toCompletableFuture()
        .handle((ended, failure) -> true)
        .completeOnTimeout(false, patience.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  private static Address addressOf(Endpoint node) {
    HostPort address = node.advertised;
    return new Address("pekko", Remoting.SYSTEM, address.canonicalHost(), address.port());
  }

  private Consumer<byte[]> networkTo(Address address) {
    ActorRef<byte[]> remote =
        ActorRefResolver.get(Adapter.toTyped(system)).resolveActorRef(address + "/user/" + ACTOR);
    return mischief.around(remote::tell);
  }

  private void fail(Throwable cause) {
    if (failed.compareAndSet(false, true)) {
      listener.failed(new SimulationException("A network thread failed: " + cause, cause));
    }
  }

  private Behavior<Object> behavior() {
    return Behaviors.setup(
        context ->
            Behaviors.withTimers(
                timers -> {
                  timers.startTimerWithFixedDelay(Tick.TICK, TICK);
                  return Behaviors.receiveMessage(
                      message -> {
                        // The actor lives on, so that the other nodes can be told of a failure.
                        try {
                          onMessage(message, context.getSelf());
                        } catch (RuntimeException | Error failure) {
                          fail(failure);
                        }
                        return Behaviors.same();
                      });
                }));
  }

  private void onMessage(Object message, ActorRef<Object> self) {
    if (message instanceof byte[] packet) {
      membership.receive(packet);
    } else if (message instanceof Tick) {
      membership.tick();
    } else if (message instanceof Expel expel) {
      membership.expel(expel.peer);
    } else if (message instanceof ClusterEvent.MemberEvent event) {
      onMember(event, self);
    } else if (message instanceof ClusterEvent.CurrentClusterState state) {
      StreamSupport.stream(state.getMembers().spliterator(), false)
          .reduce((one, other) -> one.isOlderThan(other) ? one : other)
          .ifPresent(membership::founderIs);
    } else if (message instanceof ThisActorSystemQuarantinedEvent event) {
      membership.refusedBy(event.remoteAddress().address());
    }
  }

  private void onMember(ClusterEvent.MemberEvent event, ActorRef<Object> self) {
    if (!member) {
      member = true;
      // Events come one by one. Only the whole list tells which member is the oldest.
      cluster.sendCurrentClusterState(Adapter.toClassic(self));
    }
    if (event instanceof ClusterEvent.MemberDowned || event instanceof ClusterEvent.MemberRemoved) {
      membership.remove(event.member());
    } else {
      membership.add(event.member());
    }
  }
}
