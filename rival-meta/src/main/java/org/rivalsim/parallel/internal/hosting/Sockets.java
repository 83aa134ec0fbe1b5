package org.rivalsim.parallel.internal.hosting;

/**
 * A node's connections to the others. Lanes that are awake read them, so that what arrives need not
 * wake another thread. Any thread may call.
 */
public interface Sockets {
  /** Delivers what has arrived, and does not wait. The caller must hold no lock. */
  void poll();

  /** Runs a task that waits, such as parking, while other threads read. */
  void whileAway(Runnable waiting);
}
