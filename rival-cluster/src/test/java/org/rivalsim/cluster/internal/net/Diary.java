package org.rivalsim.cluster.internal.net;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.rivalsim.SimulationException;

/** Keeps what a node hears. */
public class Diary implements Node.Listener {
  public final BlockingQueue<Peer> joined = new LinkedBlockingQueue<>();
  public final BlockingQueue<byte[]> received = new LinkedBlockingQueue<>();

  /** Waits until the peer has taken all that was sent to it. */
  public static void awaitDelivery(Peer peer) throws InterruptedException {
    peer.awaitDrained(System.nanoTime() + TimeUnit.MINUTES.toNanos(1));
  }

  @Override
  public void joined(Peer peer) {
    joined.add(peer);
  }

  @Override
  public void received(Peer from, byte[] message) {
    received.add(message);
  }

  @Override
  public void lost(Peer peer) {}

  @Override
  public void expelled() {}

  @Override
  public void failed(SimulationException failure) {
    throw failure;
  }
}
