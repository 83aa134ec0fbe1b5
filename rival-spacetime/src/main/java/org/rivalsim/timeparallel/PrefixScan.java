package org.rivalsim.timeparallel;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.rivalsim.spacetime.internal.Crew;
import org.rivalsim.timeparallel.Prefix.Product;

/**
 * Fujimoto 6.3, as a scan in one sweep. Workers multiply segments out in order; whoever completes
 * the earliest carries the state across it; a segment with a known start is measured next, while
 * its items are still in the cache. Only a few segments are alive at once, however long the run.
 */
final class PrefixScan<S, T extends Totals<T>> {
  private static final int ALIVE_PER_WORKER = 8;

  private final Prefix<S, T> model;
  private final Split split;
  private final int maxAlive;

  // Guarded by this. Always summed <= carried <= begun.
  private final Map<Long, Product<S, T>> products = new HashMap<>();
  private final Deque<Runnable> measurements = new ArrayDeque<>();
  private final Map<Long, T> measured = new HashMap<>();
  private long begun;
  private long carried;
  private long summed;
  private S state;
  private @Nullable T totals;
  private boolean abandoned;

  PrefixScan(Prefix<S, T> model, Split split, S initial, int workers) {
    this.model = model;
    this.split = split;
    this.state = initial;
    this.maxAlive = ALIVE_PER_WORKER * workers;
  }

  Solution<S, T> solve(Crew crew) {
    crew.forEach(crew.size(), worker -> work());
    return new Solution<>(state, Objects.requireNonNull(totals), split.segments(), 2, 0);
  }

  private void work() {
    try {
      for (Runnable task = nextTask(); task != null; task = nextTask()) {
        task.run();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted");
    } finally {
      leave();
    }
  }

  /** A worker leaves when all is summed or when it has failed; either way the others follow. */
  private synchronized void leave() {
    abandoned = true;
    notifyAll();
  }

  private synchronized @Nullable Runnable nextTask() throws InterruptedException {
    while (!abandoned && summed < split.segments()) {
      if (!measurements.isEmpty()) {
        return measurements.removeLast();
      }
      if (begun < split.segments() && begun - summed < maxAlive) {
        long segment = begun++;
        return () -> carry(segment, model.multiply(split.from(segment), split.to(segment)));
      }
      wait();
    }
    return null;
  }

  private synchronized void carry(long segment, Product<S, T> product) {
    products.put(segment, product);
    while (products.containsKey(carried)) {
      long ready = carried++;
      Product<S, T> next = Objects.requireNonNull(products.remove(ready));
      S start = state;
      state = next.apply(start);
      measurements.add(() -> sum(ready, next.measure(start)));
    }
    notifyAll();
  }

  private synchronized void sum(long segment, T measurement) {
    measured.put(segment, measurement);
    while (measured.containsKey(summed)) {
      T next = Objects.requireNonNull(measured.remove(summed++));
      totals = totals == null ? next : totals.plus(next);
    }
    notifyAll();
  }
}
