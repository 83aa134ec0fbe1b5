package org.rivalsim.cluster.internal;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.cluster.internal.net.Node;
import org.rivalsim.cluster.internal.net.Peer;
import org.slf4j.LoggerFactory;

/**
 * The {@link Worker}s of an experiment, as its coordinator sees them. They share no state, so any
 * may come or go at any time. This class carries lines of text to each worker's {@link
 * ExperimentService} and back, and leaves their meaning to the command. Thread-safe.
 */
public final class ExperimentRoster implements AutoCloseable {
  /** The way to one worker. */
  public interface Link {
    String name();

    void send(String line);

    /** Sends the worker away. The reason completes "since ...". */
    void dismiss(String reason);
  }

  /** Hears of one worker. It must not block. */
  public interface Member {
    void received(String line);

    /** The worker is lost. */
    void lost();

    /** The worker has asked to leave, or was dismissed. */
    void left();
  }

  private final Function<Link, Member> arrivals;
  private final Consumer<SimulationException> failures;
  private final Node node;

  // Guarded by this.
  private final Map<Peer, Member> members = new HashMap<>();
  private int everJoined;
  private Control.@Nullable Dismissal closing;

  /** Starts listening. A failure is one of this node's own network. */
  public ExperimentRoster(
      Endpoint endpoint, Function<Link, Member> arrivals, Consumer<SimulationException> failures) {
    this.arrivals = arrivals;
    this.failures = failures;
    node = new Node(endpoint, new Events());
    node.found();
  }

  public String address() {
    return node.address();
  }

  /** Tells the workers, and any that join later, that the experiment is done. */
  public void finish() {
    dismissAll(new Control.Finished());
  }

  /** Tells them that it has failed, unless it is done. */
  public void fail(String reason) {
    dismissAll(new Control.Refused(reason));
  }

  /** Waits until so many workers have joined in all. Returns how many have. */
  public synchronized int awaitJoined(int count, Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (everJoined < count && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    return everJoined;
  }

  @Override
  public void close() {
    node.close();
  }

  private synchronized void dismissAll(Control.Dismissal dismissal) {
    if (closing == null) {
      closing = dismissal;
      List.copyOf(members.keySet()).forEach(peer -> dismiss(peer, dismissal));
    }
  }

  private synchronized void dismiss(Peer peer, Control.Dismissal dismissal) {
    Member member = members.remove(peer);
    if (member != null) {
      dismissal.sendTo(peer);
      member.left();
    }
  }

  private synchronized void refuse(Peer peer, String reason) {
    if (members.containsKey(peer)) {
      LoggerFactory.getLogger(ExperimentRoster.class)
          .warn("Node {} is dismissed, since {}", peer, reason);
      dismiss(peer, new Control.Refused(reason));
    }
  }

  private synchronized void onJoined(Peer peer) {
    if (closing != null) {
      closing.sendTo(peer);
    } else if (members.size() + 1 >= Setup.MAX_NODES) {
      new Control.Refused("the experiment has " + Setup.MAX_NODES + " nodes already").sendTo(peer);
    } else {
      members.put(peer, arrivals.apply(new PeerLink(peer)));
    }
    everJoined++;
    notifyAll();
  }

  private synchronized void onControl(Peer from, Control message) {
    Member member = members.get(from);
    if (message instanceof Control.Line line && member != null) {
      member.received(line.text());
    } else if (message instanceof Control.Failed failed) {
      refuse(from, failed.reason());
    } else if (message instanceof Control.Leave && member != null) {
      LoggerFactory.getLogger(ExperimentRoster.class).info("Node {} leaves", from);
      dismiss(from, new Control.Drained());
    } else if (message instanceof Control.Gone) {
      Roster.SOON.execute(() -> node.expel(from));
    }
  }

  private synchronized void onLost(Peer peer) {
    Member member = members.remove(peer);
    if (member != null) {
      member.lost();
    }
  }

  private final class PeerLink implements Link {
    private final Peer peer;

    PeerLink(Peer peer) {
      this.peer = peer;
    }

    @Override
    public String name() {
      return peer.toString();
    }

    @Override
    public void send(String line) {
      new Control.Line(line).sendTo(peer);
    }

    @Override
    public void dismiss(String reason) {
      refuse(peer, reason);
    }
  }

  private final class Events implements Node.Listener {
    @Override
    public void joined(Peer peer) {
      onJoined(peer);
    }

    @Override
    public void received(Peer from, byte[] message) {
      try {
        onControl(from, Control.of(message));
      } catch (RuntimeException unreadable) {
        refuse(from, "it sent " + unreadable.getMessage());
      }
    }

    @Override
    public void lost(Peer peer) {
      onLost(peer);
    }

    @Override
    public void expelled() {
      failed(new SimulationException("The coordinating node has been put out of its cluster"));
    }

    @Override
    public void failed(SimulationException failure) {
      failures.accept(failure);
    }
  }
}
