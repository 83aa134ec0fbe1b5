package org.rivalsim.cluster.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.internal.net.ChildJvms;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.cluster.internal.net.Node;
import org.rivalsim.cluster.internal.net.Peer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The coordinator's view of the worker nodes: it starts or awaits them, checks that they have built
 * the same model, and hears when one is lost. Its methods are for the thread that runs the model.
 */
final class Roster implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Roster.class);

  /** The attempt that is running. It is called on the network's thread. */
  interface Traffic {
    int attempt();

    void received(byte[] message);

    void failed(RuntimeException failure);
  }

  /** Ends an attempt that a recovery may follow. */
  static final class NodeLost extends RuntimeException {
    NodeLost(String node) {
      super("Node " + node + " was lost");
    }
  }

  private final Node node;
  private final Control.Offer offer;
  private final Fingerprint model;
  private final ChildJvms children = new ChildJvms();

  // Guarded by this.
  private final Set<Peer> joined = new LinkedHashSet<>();
  private final Map<Peer, Control.Ready> ready = new LinkedHashMap<>();
  private final Set<Peer> unprepared = new HashSet<>();
  private final int wanted;
  private @Nullable RuntimeException failure;
  private @Nullable NodeLost loss;
  private boolean gathered;
  private boolean closing;
  private @Nullable Control advice;

  private int attempt;
  private volatile @Nullable Traffic traffic;

  Roster(Endpoint endpoint, int workers, Job job, Fingerprint model) {
    this.model = model;
    wanted = workers;
    offer = new Control.Offer(job, Worker.rivalCode());
    node = new Node(endpoint, new Events());
    node.found();
  }

  String address() {
    return node.address();
  }

  /** Starts the workers as JVMs on this machine. */
  void launch(List<Path> classPath) {
    for (int i = 0; i < wanted; i++) {
      Process child = children.start(Worker.class, classPath, List.of(address()));
      node.admit(child);
      var unused = child.onExit().thenAccept(this::onExit);
    }
  }

  /** Waits until all workers have built the model. */
  synchronized void gather(Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (ready.size() < wanted && failure == null) {
      // A node that has joined may take as long as its model needs.
      long left = joined.size() < wanted ? deadline - System.nanoTime() : Long.MAX_VALUE;
      if (left <= 0) {
        throw new SimulationException(
            "Only %d of %d worker nodes joined %s within %d s. Check their addresses and certificates."
                .formatted(joined.size(), wanted, address(), patience.toSeconds()));
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    gathered = true;
    throwAnyFailure();
  }

  /** Begins an attempt among the nodes that are left. */
  synchronized Exchange nextAttempt() {
    traffic = null;
    loss = null;
    attempt = attempt + 1;
    List<@Nullable Peer> nodes = new ArrayList<>(ready.keySet());
    nodes.add(0, null);
    return new Exchange(attempt, nodes);
  }

  /** Sends each worker its plan, by its place among the nodes. */
  synchronized void assign(IntFunction<byte[]> plans) {
    throwAnyFailure();
    List<Peer> workers = List.copyOf(ready.keySet());
    List<String> names =
        Stream.concat(Stream.of(address()), workers.stream().map(Peer::toString)).toList();
    unprepared.clear();
    unprepared.addAll(workers);
    for (int i = 0; i < workers.size(); i++) {
      new Control.Prepare(attempt, names, i + 1, plans.apply(i + 1)).sendTo(workers.get(i));
    }
  }

  /** Waits until all workers are set up. From then on the receiver hears of them. */
  synchronized void awaitPrepared(Traffic receiver) throws InterruptedException {
    traffic = receiver;
    while (!unprepared.isEmpty() && failure == null && loss == null) {
      wait();
    }
    throwAnyFailure();
  }

  /** Tells the workers, once, what the user can do if this node dies. */
  synchronized void advise(String text) {
    if (advice == null) {
      advice = new Control.Resumable(text);
      joined.forEach(advice::sendTo);
    }
  }

  synchronized void dismiss(@Nullable String reason) {
    closing = true;
    joined.forEach(new Control.Dismiss(reason)::sendTo);
  }

  @Override
  public void close() {
    try (children) {
      node.close();
    }
  }

  private void throwAnyFailure() {
    if (failure != null) {
      throw failure;
    }
    if (loss != null) {
      throw loss;
    }
  }

  private synchronized void onExit(Process child) {
    Optional<Peer> peer =
        ready.keySet().stream()
            .filter(each -> Objects.requireNonNull(ready.get(each)).pid() == child.pid())
            .findFirst();
    if (peer.isPresent()) {
      node.expel(peer.get());
    } else if (!gathered) {
      fail(
          new SimulationException(
              "A node (process "
                  + child.pid()
                  + ") ended with status "
                  + child.exitValue()
                  + " before the run began"));
    }
  }

  private synchronized void fail(RuntimeException cause) {
    if (failure == null && !closing) {
      failure = cause;
      interrupt(cause);
    }
  }

  private synchronized void interrupt(RuntimeException cause) {
    Traffic running = traffic;
    if (running != null) {
      running.failed(cause);
    }
    notifyAll();
  }

  private synchronized void onControl(Peer from, Control message) {
    if (!joined.contains(from)) {
      return;
    }
    if (message instanceof Control.Ready built) {
      Optional<String> difference = model.differenceFrom(built.model());
      if (difference.isPresent()) {
        fail(new InputException("Node " + from + " is refused. It differs in " + difference.get()));
      } else {
        ready.put(from, built);
        LOG.info("Node {} (process {}) is ready", from, built.pid());
      }
    } else if (message instanceof Control.Prepared prepared && prepared.attempt() == attempt) {
      unprepared.remove(from);
    } else if (message instanceof Control.Failed failed) {
      fail(
          failed.badInput()
              ? new InputException("Node " + from + " is refused: " + failed.reason())
              : new SimulationException("Node " + from + ": " + failed.reason()));
    }
    notifyAll();
  }

  private final class Events implements Node.Listener {
    @Override
    public void joined(Peer peer) {
      synchronized (Roster.this) {
        if (gathered || joined.size() == wanted) {
          new Control.Dismiss("the run has all its nodes").sendTo(peer);
        } else {
          joined.add(peer);
          offer.sendTo(peer);
        }
      }
    }

    @Override
    public void received(Peer from, byte[] message) {
      int stamp = Exchange.attemptOf(message);
      Traffic running = traffic;
      try {
        if (stamp == Exchange.NO_ATTEMPT) {
          onControl(from, Control.of(message));
        } else if (running != null && running.attempt() == stamp) {
          running.received(message);
        }
      } catch (RuntimeException unreadable) {
        fail(
            new SimulationException(
                "Node " + from + " sent " + unreadable.getMessage(), unreadable));
      }
    }

    @Override
    public void lost(Peer peer) {
      synchronized (Roster.this) {
        Control.Ready was = ready.remove(peer);
        if (joined.remove(peer) && gathered && !closing) {
          loss = new NodeLost(peer + (was == null ? "" : " (process " + was.pid() + ")"));
          interrupt(loss);
        }
        Roster.this.notifyAll();
      }
    }

    @Override
    public void expelled() {
      fail(new SimulationException("The coordinating node has been put out of its cluster"));
    }

    @Override
    public void failed(SimulationException failure) {
      fail(failure);
    }
  }
}
