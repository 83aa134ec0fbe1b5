package org.rivalsim.examples.queueing.network;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Servers that each serve a batch of jobs, for the service time of its first job.
 *
 * <p>Jobs that arrive at one time come one by one, so a batch takes more jobs at the instant at
 * which it starts. A batch stays together when its server fails, and holds its server until its
 * last blocked job has left.
 */
final class BatchServers implements Servers {
  private static final class Load {
    final Visit first;

    /** Those that have not finished. */
    final ArrayDeque<Visit> jobs = new ArrayDeque<>(2);

    int size;
    int blocked;

    Load(Visit first) {
      this.first = first;
    }
  }

  private final int maxSize;
  private final Resolution resolution;
  private final Meter meter;
  private final TreeMap<Place, Load> byEnd = new TreeMap<>();
  private final ArrayDeque<Load> interrupted = new ArrayDeque<>();

  /** The jobs of both, by ticket. */
  private final Map<Long, Visit> jobs = new TreeMap<>();

  /** The finished batches with blocked jobs, by the {@link Visit#start} that their jobs share. */
  private final Map<Long, Load> holding = new TreeMap<>();

  /** The batch that started last, until it is full or stops. */
  private @Nullable Load filling;

  private @Nullable Load finishing;
  private int usable;

  BatchServers(int maxSize, Resolution resolution, Meter meter) {
    this.maxSize = maxSize;
    this.resolution = resolution;
    this.meter = meter;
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
  public boolean isFilling(double now) {
    return filling != null && now <= resolution.coinciding(filling.first.lastStarted);
  }

  @Override
  public void start(Visit visit, double now) {
    Load load = filling;
    if (load == null || !isFilling(now)) {
      load = new Load(visit);
      visit.ends = now + resolution.rounded(visit.work);
      byEnd.put(placeOf(visit), load);
    }
    visit.work = load.first.work;
    visit.ends = load.first.ends;
    visit.start = load.first.start;
    load.jobs.add(visit);
    jobs.put(visit.ticket, visit);
    filling = ++load.size < maxSize ? load : null;
  }

  @Override
  public double nextEnd() {
    return byEnd.isEmpty() ? Double.POSITIVE_INFINITY : byEnd.firstKey().rank();
  }

  @Override
  public Visit finishNext(double now) {
    Load load = byEnd.firstEntry().getValue();
    Visit visit = load.jobs.remove();
    jobs.remove(visit.ticket);
    finishing = load;
    filling = filling == load ? null : filling;
    if (load.jobs.isEmpty()) {
      byEnd.pollFirstEntry();
      meter.batchEnded(load.size);
    }
    return visit;
  }

  @Override
  public void interrupt(Visit first, Consumer<Visit> suspend, WaitingLine line) {
    Load load = Objects.requireNonNull(byEnd.remove(placeOf(first)));
    filling = filling == load ? null : filling;
    interrupted.add(load);
    load.jobs.forEach(suspend);
  }

  @Override
  public void resume(double now) {
    while (isFree() && !interrupted.isEmpty()) {
      Load load = interrupted.remove();
      for (Visit visit : load.jobs) {
        visit.lastStarted = now;
        visit.ends = now + resolution.rounded(visit.work);
      }
      byEnd.put(placeOf(load.first), load);
    }
  }

  @Override
  public void hold() {
    Load load = Objects.requireNonNull(finishing);
    load.blocked++;
    holding.put(load.first.start, load);
  }

  @Override
  public @Nullable Visit release(Visit visit) {
    Load load = Objects.requireNonNull(holding.get(visit.start));
    if (--load.blocked > 0) {
      return null;
    }
    holding.remove(visit.start);
    return load.first;
  }

  @Override
  public int held(int blocked) {
    return holding.size();
  }

  @Override
  public Collection<Visit> holders(Collection<Visit> blocked) {
    return holding.values().stream().map(load -> load.first).toList();
  }

  @Override
  public Collection<Visit> onePerServer() {
    return byEnd.values().stream().map(load -> load.first).toList();
  }

  @Override
  public int busy() {
    return byEnd.size();
  }

  @Override
  public Collection<Visit> visits() {
    return jobs.values();
  }

  private static Place placeOf(Visit first) {
    return new Place(0, first.ends, first.start);
  }
}
