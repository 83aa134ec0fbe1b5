package org.rivalsim.cluster.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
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
 * the same model, gives them their {@link Steps}, and hears when one comes, wants to leave or is
 * lost. Its methods are for the thread that runs the model.
 */
final class Roster implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Roster.class);

  /** Time for a node that is closing to hear that its last words have arrived. */
  static final Executor SOON = CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS);

  /** A shell's exit status for a process that a signal has ended is above this. */
  private static final int SIGNALLED = 128;

  /** Ends an attempt that a recovery may follow. */
  static final class NodeLost extends RuntimeException {
    NodeLost(String node) {
      super("Node " + node + " was lost");
    }
  }

  private final Node node;
  private final Control.Offer offer;
  private final Fingerprint model;
  private final Host host;
  private final ChildJvms children = new ChildJvms();

  // Guarded by this. A node joins, is ready once it has built the model, and then is made a member.
  private final Set<Peer> joined = new LinkedHashSet<>();
  private final Map<Peer, Control.Ready> ready = new LinkedHashMap<>();
  private List<Peer> members = List.of();
  private final Set<Peer> leaving = new HashSet<>();
  private final Set<Peer> dismissed = new HashSet<>();
  private final Map<Peer, Control.Done> done = new HashMap<>();
  private int wanted;
  private int dismissals;
  private @Nullable RuntimeException failure;
  private @Nullable NodeLost loss;
  private boolean gathered;
  private Control.@Nullable Dismissal closing;
  private @Nullable Control advice;
  private int attempt;
  private int step;

  Roster(Endpoint endpoint, int workers, Control.Offer offer, Fingerprint model, Host host) {
    this.offer = offer;
    this.model = model;
    this.host = host;
    wanted = workers;
    node = new Node(endpoint, new Events());
    node.found();
  }

  String address() {
    return node.address();
  }

  /** Starts the workers as JVMs on this machine. */
  synchronized void launch(List<Path> classPath) {
    for (int left = wanted; left > 0; left--) {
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
            "Only %d of %d worker nodes joined %s within %d s. One that has tried says why it could not."
                .formatted(joined.size(), wanted, address(), patience.toSeconds()));
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    gathered = true;
    throwAnyFailure();
  }

  /** Tells each worker that comes in time that the run has finished. */
  synchronized void turnAway(Duration patience) throws InterruptedException {
    LOG.info("Waiting up to {} s at {} to tell the other nodes", patience.toSeconds(), address());
    dismissAll(new Control.Finished());
    long deadline = System.nanoTime() + patience.toNanos();
    while (dismissals < wanted && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  /** The workers of the latest attempt, in order. */
  synchronized List<Peer> members() {
    return members;
  }

  /** The nodes that could take part in the next. */
  synchronized List<Peer> available() {
    return ready.keySet().stream()
        .filter(peer -> !leaving.contains(peer) && !dismissed.contains(peer))
        .toList();
  }

  /** Forgets the latest attempt and its losses. Returns the nodes that can start again. */
  synchronized List<Peer> survivors() {
    loss = null;
    members = List.of();
    List.copyOf(leaving).forEach(peer -> dismiss(peer, new Control.Drained()));
    return available();
  }

  /** Waits until nodes want to join or leave the attempt. Returns false if it ends first. */
  synchronized boolean awaitChange(CompletableFuture<?> end) throws InterruptedException {
    var unused = end.whenComplete((result, fault) -> wake());
    while (!end.isDone()) {
      for (Peer peer : List.copyOf(leaving)) {
        if (!members.contains(peer)) {
          dismiss(peer, new Control.Drained());
        }
      }
      if (!leaving.isEmpty() || !Set.copyOf(members).containsAll(available())) {
        return true;
      }
      wait();
    }
    return false;
  }

  /** Makes these the members, and returns the number of their attempt. */
  synchronized int enlist(List<Peer> workers) {
    members = workers;
    for (Peer peer : workers) {
      loss = loss != null || ready.containsKey(peer) ? loss : new NodeLost(peer.toString());
    }
    return ++attempt;
  }

  /** Gives each member a task, by its number. */
  synchronized void begin(IntFunction<Control.Task> taskOfNode) {
    throwAnyFailure();
    step++;
    done.clear();
    for (int at = 0; at < members.size(); at++) {
      new Control.Step(step, taskOfNode.apply(at + 1)).sendTo(members.get(at));
    }
  }

  /** Waits until all have done theirs, and throws if one fails or is lost. */
  synchronized List<Control.Done> awaitStep() throws InterruptedException {
    while (done.size() < members.size() && failure == null && loss == null) {
      wait();
    }
    throwAnyFailure();
    return members.stream().map(peer -> Objects.requireNonNull(done.get(peer))).toList();
  }

  /** Lets members go that have shipped all their objects. */
  synchronized void release(List<Peer> drained) {
    members = members.stream().filter(peer -> !drained.contains(peer)).toList();
    drained.forEach(peer -> dismiss(peer, new Control.Drained()));
  }

  /** Sends a node away. If it has objects, it will count as lost. */
  synchronized void refuse(Peer peer, String reason) {
    if (!dismissed.contains(peer)) {
      LOG.warn("Node {} is dismissed, since {}", peer, reason);
      dismiss(peer, new Control.Refused(reason));
    }
  }

  /** Tells the workers, once, what the user can do if this node dies. */
  synchronized void advise(String text) {
    if (advice == null) {
      advice = new Control.Resumable(text);
      joined.forEach(advice::sendTo);
    }
  }

  synchronized void dismissAll(Control.Dismissal dismissal) {
    closing = dismissal;
    joined.forEach(peer -> dismiss(peer, dismissal));
  }

  /** Ends the run for a fault on a thread of this node. */
  void failWith(Throwable fault) {
    fail(
        fault instanceof RuntimeException known
            ? known
            : new SimulationException("The run failed: " + fault, fault));
  }

  @Override
  public void close() {
    try (children) {
      node.close();
    }
  }

  private synchronized void dismiss(Peer peer, Control.Dismissal dismissal) {
    leaving.remove(peer);
    if (dismissed.add(peer)) {
      dismissal.sendTo(peer);
      dismissals++;
      notifyAll();
    }
  }

  private synchronized void wake() {
    notifyAll();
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
    peer.ifPresent(node::expel);
    if (!gathered && offer.resumable() && child.exitValue() > SIGNALLED) {
      LOG.warn("A node (process {}) was killed. The run begins without it.", child.pid());
      peer.ifPresent(ready::remove);
      wanted--;
      notifyAll();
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
    if (failure == null && closing == null) {
      failure = cause;
      interrupt(cause);
    }
  }

  private synchronized void interrupt(RuntimeException cause) {
    host.end(cause);
    notifyAll();
  }

  private synchronized void onControl(Peer from, Control message) {
    if (message instanceof Control.Gone) {
      SOON.execute(() -> node.expel(from));
    } else if (!joined.contains(from)) {
      return;
    } else if (message instanceof Control.Ready built) {
      onReady(from, built);
    } else if (message instanceof Control.Done answer && answer.step() == step) {
      done.put(from, answer);
    } else if (message instanceof Control.Leave && !ready.containsKey(from)) {
      dismiss(from, new Control.Drained());
    } else if (message instanceof Control.Leave && !dismissed.contains(from)) {
      leaving.add(from);
    } else if (message instanceof Control.Failed failed) {
      blame(
          from,
          failed.reason(),
          failed.badInput()
              ? new InputException("Node " + from + " is refused: " + failed.reason())
              : new SimulationException("Node " + from + ": " + failed.reason()));
    }
    notifyAll();
  }

  private void onReady(Peer from, Control.Ready built) {
    Optional<String> difference = model.differenceFrom(built.model());
    if (difference.isPresent()) {
      blame(
          from,
          "it differs in " + difference.get(),
          new InputException("Node " + from + " is refused. It differs in " + difference.get()));
    } else {
      ready.put(from, built);
      LOG.info("Node {} (process {}) is ready", from, built.pid());
    }
  }

  /** A run that is under way does not fail for a node that has no part in it. */
  private synchronized void blame(Peer peer, String reason, RuntimeException cause) {
    if (gathered && !members.contains(peer)) {
      refuse(peer, reason);
    } else {
      fail(cause);
    }
  }

  private final class Events implements Node.Listener {
    @Override
    public void joined(Peer peer) {
      synchronized (Roster.this) {
        if (closing != null) {
          dismiss(peer, closing);
        } else if (joined.size() + 1 >= Setup.MAX_NODES) {
          refuse(peer, "the run has " + Setup.MAX_NODES + " nodes already");
        } else {
          joined.add(peer);
          offer.sendTo(peer);
          Optional.ofNullable(advice).ifPresent(known -> known.sendTo(peer));
        }
      }
    }

    @Override
    public void received(Peer from, byte[] message) {
      try {
        if (Exchange.attemptOf(message) == Exchange.NO_ATTEMPT) {
          onControl(from, Control.of(message));
        } else {
          host.received(message);
        }
      } catch (RuntimeException unreadable) {
        String reason = "sent " + unreadable.getMessage();
        blame(
            from,
            "it " + reason,
            new SimulationException("Node " + from + " " + reason, unreadable));
      }
    }

    @Override
    public void lost(Peer peer) {
      synchronized (Roster.this) {
        Control.Ready was = ready.remove(peer);
        joined.remove(peer);
        leaving.remove(peer);
        dismissed.remove(peer);
        if (members.contains(peer) && closing == null) {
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
