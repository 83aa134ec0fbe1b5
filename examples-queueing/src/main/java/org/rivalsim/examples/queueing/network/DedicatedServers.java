package org.rivalsim.examples.queueing.network;

import java.util.Collection;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Servers that each serve one job at a time. */
final class DedicatedServers implements Servers {
  private final TreeMap<Place, Visit> byEnd = new TreeMap<>();

  /** By priority and then by start, so that the victim is last. Null without preemption. */
  private final @Nullable TreeMap<Place, Visit> byPriority;

  private final Resolution resolution;
  private int usable;

  DedicatedServers(boolean preemptive, Resolution resolution) {
    this.resolution = resolution;
    byPriority = preemptive ? new TreeMap<>() : null;
  }

  @Override
  public void setUsable(int count, double now) {
    usable = count;
  }

  @Override
  public boolean isFree() {
    return byEnd.size() < usable;
  }

  @Override
  public void start(Visit visit, double now) {
    visit.ends = now + resolution.rounded(visit.work);
    byEnd.put(new Place(0, visit.ends, visit.start), visit);
    if (byPriority != null) {
      byPriority.put(new Place(visit.priority(), 0, visit.start), visit);
    }
  }

  @Override
  public double nextEnd() {
    return byEnd.isEmpty() ? Double.POSITIVE_INFINITY : byEnd.firstKey().rank();
  }

  @Override
  public Visit finishNext(double now) {
    Visit visit = byEnd.firstEntry().getValue();
    remove(visit);
    return visit;
  }

  /** The job of lowest priority that started last. */
  @Override
  public @Nullable Visit victim() {
    return byPriority == null || byPriority.isEmpty() ? null : byPriority.lastEntry().getValue();
  }

  @Override
  public void interrupt(Visit visit, Consumer<Visit> suspend, WaitingLine line) {
    remove(visit);
    suspend.accept(visit);
    line.addInterrupted(visit);
  }

  private void remove(Visit visit) {
    byEnd.remove(new Place(0, visit.ends, visit.start));
    if (byPriority != null) {
      byPriority.remove(new Place(visit.priority(), 0, visit.start));
    }
  }

  @Override
  public int busy() {
    return byEnd.size();
  }

  @Override
  public Collection<Visit> visits() {
    return byEnd.values();
  }
}
