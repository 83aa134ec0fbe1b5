package org.rivalsim.process;

import java.util.Locale;
import org.rivalsim.internal.object.Actions;

/** Records the statistics of all that has one name at a site. */
final class Meter {
  enum Kind {
    RESOURCE,
    STORE,
    CONTAINER,
    SIGNAL,
    CONDITION,
    /** The line of those who wait to put something in a full store or container. */
    ROOM
  }

  /** Built once, and shared by all sites: a statistic is found by the identity of its name. */
  private record Names(
      String name,
      String line,
      String waits,
      String gaveUp,
      String used,
      String capacity,
      String preempted) {}

  final Kind kind;
  private final Scheduler scheduler;
  private final Names names;
  private int line;
  private double used;
  private double capacity;

  // Integrals since the warm-up.
  private double usedArea;
  private double capacityArea;
  private double since;

  Meter(Scheduler scheduler, Kind kind, String name) {
    this.scheduler = scheduler;
    this.kind = kind;
    String use = kind == Kind.RESOURCE ? ".busy" : ".level";
    names =
        new Names(
            name,
            (name + ".line").intern(),
            (name + ".wait").intern(),
            (name + ".gaveUp").intern(),
            (name + use).intern(),
            (name + ".capacity").intern(),
            (name + ".preempted").intern());
  }

  String name() {
    return names.name;
  }

  /** The name that the model gave, also for the line of those who wait for room. */
  String facilityName() {
    return kind == Kind.ROOM ? names.name.substring(0, names.name.lastIndexOf('.')) : names.name;
  }

  /** Records what was set before, as in a constructor. */
  void start() {
    Actions site = scheduler.actions();
    since = Math.max(scheduler.now(), scheduler.warmup());
    if (kind != Kind.ROOM) {
      site.level(names.line, line);
    }
    if (kind == Kind.RESOURCE || kind == Kind.STORE || kind == Kind.CONTAINER) {
      recordUsed();
    }
    if (kind == Kind.RESOURCE) {
      site.level(names.capacity, capacity);
    }
  }

  void queued() {
    changeLine(1);
  }

  void served(int lineChange, double waited) {
    if (lineChange != 0) {
      changeLine(lineChange);
    }
    scheduler.actions().observe(names.waits, waited);
  }

  void gaveUp(int lineChange) {
    changeLine(lineChange);
    scheduler.actions().count(names.gaveUp, 1);
  }

  void preempted() {
    scheduler.actions().count(names.preempted, 1);
  }

  /** Replaces one facility's share of the totals. One without a limit has no capacity here. */
  void use(double oldUsed, double newUsed, double oldCapacity, double newCapacity) {
    integrate();
    used = used - oldUsed + newUsed;
    if (scheduler.hasStarted()) {
      recordUsed();
    }
    if (oldCapacity != newCapacity) {
      capacity = capacity - oldCapacity + newCapacity;
      if (kind == Kind.RESOURCE && scheduler.hasStarted()) {
        scheduler.actions().level(names.capacity, capacity);
      }
    }
  }

  private void changeLine(int change) {
    line += change;
    scheduler.actions().level(names.line, line);
    if (change != 0 && scheduler.isTraced()) {
      scheduler.activities().level(this, names.line, line);
    }
  }

  private void recordUsed() {
    scheduler.actions().level(names.used, used);
    if (kind != Kind.RESOURCE && scheduler.isTraced()) {
      scheduler.activities().level(this, names.used, used);
    }
  }

  private void integrate() {
    double span = scheduler.now() - since;
    if (span > 0) {
      usedArea += used * span;
      capacityArea += capacity * span;
      since = scheduler.now();
    }
  }

  /** A tally with one value for each site, since levels of one name would be added up. */
  void finish() {
    integrate();
    if (capacityArea > 0) {
      scheduler.actions().observe(names.name + ".utilization", usedArea / capacityArea);
    }
  }

  @Override
  public String toString() {
    return kind.name().toLowerCase(Locale.ROOT) + " '" + names.name + "'";
  }
}
