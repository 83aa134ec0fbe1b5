package org.rivalsim.examples.phold;

import java.util.PriorityQueue;

/** The baseline: one {@link PriorityQueue} and no framework. */
final class PlainLoop extends Peer {
  private record Pending(double time, int object) implements Comparable<Pending> {
    @Override
    public int compareTo(Pending other) {
      return Double.compare(time, other.time);
    }
  }

  private final PriorityQueue<Pending> pending = new PriorityQueue<>();
  private double now;

  PlainLoop(Phold phold) {
    super(phold);
  }

  @Override
  void schedule(int object, double delay) {
    pending.add(new Pending(now + delay, object));
  }

  @Override
  void loop(double until) {
    for (Pending next = pending.poll(); next.time() < until; next = pending.poll()) {
      now = next.time();
      handle(next.object());
    }
  }
}
