package org.rivalsim.cluster.internal.net;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.pekko.actor.Address;
import org.rivalsim.parallel.internal.hosting.Sockets;

/** Another node, and the link to it. Thread-safe. */
public final class Peer {
  private static final int TICKS_PER_PROBE = 10;

  /** A round trip includes the time until each node looks, so only the quickest of many counts. */
  private static final int LEAST_PROBES = 8;

  final Address address;
  final long id;

  /** Takes packets, and may lose them. */
  final Consumer<byte[]> network;

  /** When its last packet arrived. Belongs to the node's actor. */
  long heardAt = System.nanoTime();

  private final NetworkThreads threads;
  private final Link link;
  private volatile boolean founder;
  private boolean lost;
  private long frames;
  private long bytes;
  private int ticks;

  // The frame that is being timed, if its serial is above 0.
  private long timedSerial;
  private long timedSince;

  private long probes;
  private long roundTripNanos = Long.MAX_VALUE;

  Peer(Address address, long id, long linkId, Consumer<byte[]> network, NetworkThreads threads) {
    this.threads = threads;
    this.address = address;
    this.id = id;
    this.network = network;
    link =
        new Link(
            frame -> {
              byte[] wire = frame.toPacket(linkId);
              frames++;
              bytes += wire.length;
              if (timedSerial == 0 || frame.probe()) {
                timedSerial = frame.serial();
                timedSince = System.nanoTime();
              }
              network.accept(wire);
            });
  }

  /** Delivers the message once and in order, unless the node is lost. Never blocks. */
  public synchronized void send(byte[] message) {
    if (!lost) {
      link.send(message);
    }
  }

  /** The same, and the caller's thread takes the message to the socket. It must hold no lock. */
  public void carry(byte[] message) {
    threads.carry(() -> send(message));
  }

  /** Those of this node, to all others. */
  public Sockets sockets() {
    return threads;
  }

  /** Half of the quickest round trip so far, or 0 until that can be trusted. */
  public synchronized long latencyNanos() {
    return probes <= LEAST_PROBES ? 0 : roundTripNanos / 2;
  }

  /**
   * Waits until the node has consumed all but so many bytes, is lost, or need not be waited for.
   */
  public void awaitBacklog(long most, BooleanSupplier ended) {
    if (exceeds(most)) {
      probe(); // Else the node would answer only with its next tick.
      threads.whileAway(
          () -> {
            while (exceeds(most) && !ended.getAsBoolean()) {
              LockSupport.parkNanos(500_000);
            }
          });
    }
  }

  private synchronized boolean exceeds(long backlog) {
    return !lost && link.backlog() > backlog;
  }

  /** Whether this node started the cluster. Settled before its first message arrives. */
  public boolean isFounder() {
    return founder;
  }

  public synchronized long framesSent() {
    return frames;
  }

  public synchronized long bytesSent() {
    return bytes;
  }

  synchronized List<byte[]> receive(Frame frame) {
    if (timedSerial > 0 && frame.receipt().latest() >= timedSerial) {
      roundTripNanos = Math.min(roundTripNanos, System.nanoTime() - timedSince);
      timedSerial = 0;
    }
    List<byte[]> messages = link.receive(frame);
    notifyAll();
    return messages;
  }

  void markFounder() {
    founder = true;
  }

  synchronized void probe() {
    link.probe();
  }

  synchronized boolean isConnected() {
    return link.isConnected();
  }

  synchronized void tick() {
    link.tick();
    if (++ticks % TICKS_PER_PROBE == 0 && link.isConnected()) {
      probes++;
      link.probe(); // It is answered at once, where a piece waits for the next in return.
    }
  }

  synchronized void lose() {
    lost = true;
    notifyAll();
  }

  /** Keeps an interrupt for later. */
  synchronized void awaitDrained(long deadlineNanos) {
    boolean interrupted = false;
    while (!lost && !link.isDrained() && deadlineNanos - System.nanoTime() > 0) {
      try {
        TimeUnit.NANOSECONDS.timedWait(this, deadlineNanos - System.nanoTime());
      } catch (InterruptedException later) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** HOST:PORT. */
  @Override
  public String toString() {
    return nameOf(address);
  }

  static String nameOf(Address address) {
    return address.host().get() + ":" + address.port().get();
  }
}
