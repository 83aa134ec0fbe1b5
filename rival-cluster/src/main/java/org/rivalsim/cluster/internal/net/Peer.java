package org.rivalsim.cluster.internal.net;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.pekko.actor.Address;

/** Another node, and the link to it. Thread-safe. */
public final class Peer {
  final Address address;
  private final Link link;
  private boolean lost;
  private long frames;
  private long bytes;

  Peer(Address address, long self, Consumer<byte[]> network) {
    this.address = address;
    link =
        new Link(
            frame -> {
              byte[] wire = frame.toBytes(self);
              frames++;
              bytes += wire.length;
              network.accept(wire);
            });
  }

  /** Delivers the message once and in order, unless the node is lost. Never blocks. */
  public synchronized void send(byte[] message) {
    if (!lost) {
      link.send(message);
    }
  }

  public synchronized long framesSent() {
    return frames;
  }

  public synchronized long bytesSent() {
    return bytes;
  }

  synchronized List<byte[]> receive(Frame frame) {
    List<byte[]> messages = link.receive(frame);
    notifyAll();
    return messages;
  }

  synchronized void tick() {
    link.tick();
  }

  synchronized void lose() {
    lost = true;
    notifyAll();
  }

  synchronized void awaitDrained(long deadlineNanos) throws InterruptedException {
    while (!lost && !link.isDrained() && deadlineNanos - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadlineNanos - System.nanoTime());
    }
  }

  /** HOST:PORT. */
  @Override
  public String toString() {
    return address.host().get() + ":" + address.port().get();
  }
}
