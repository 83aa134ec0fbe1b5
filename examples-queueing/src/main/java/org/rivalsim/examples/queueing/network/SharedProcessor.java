package org.rivalsim.examples.queueing.network;

import java.util.Collection;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Processor sharing: n jobs on c servers each progress at the speed min(1, c / n). All progress
 * alike, so one total of the work done stands for them all, and an event costs O(log n).
 */
final class SharedProcessor implements Servers {
  /** By the total at which each is done. */
  private final TreeMap<Place, Visit> jobs = new TreeMap<>();

  private int usable;
  private double done;
  private double since;

  @Override
  public void setUsable(int count, double now) {
    if (count != usable) {
      advance(now);
      usable = count;
    }
  }

  @Override
  public boolean isFree() {
    return true;
  }

  @Override
  public void start(Visit visit, double now) {
    advance(now);
    jobs.put(new Place(0, done + visit.work, visit.start), visit);
  }

  @Override
  public double nextEnd() {
    return jobs.isEmpty() || usable == 0
        ? Double.POSITIVE_INFINITY
        : since + Math.max(0, jobs.firstKey().rank() - done) / speed();
  }

  @Override
  public Visit finishNext(double now) {
    advance(now);
    return Objects.requireNonNull(jobs.pollFirstEntry()).getValue();
  }

  @Override
  public int busy() {
    return Math.min(usable, jobs.size());
  }

  @Override
  public Collection<Visit> visits() {
    return jobs.values();
  }

  @Override
  public boolean areShared() {
    return true;
  }

  @Override
  public void interrupt(Visit visit, Consumer<Visit> suspend, WaitingLine line) {
    throw new IllegalStateException("a shared processor interrupts no job");
  }

  private void advance(double now) {
    done = jobs.isEmpty() ? 0 : done + (now - since) * speed();
    since = now;
  }

  private double speed() {
    return Math.min(1, (double) usable / jobs.size());
  }
}
