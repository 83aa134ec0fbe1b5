package org.rivalsim.parallel.internal.lane;

import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.internal.metaobject.MetaObject;

/**
 * Makes pairs actors where their messages cost under 5% of the run, and fuses them elsewhere. A
 * turn takes three messages, however many requests it has.
 */
final class HostingChooser {
  /**
   * In readings of the clock, of which the messages cost about ten. Actors are fused again below
   * half of this.
   */
  private static final int LONG_TURN = 200;

  /** A pair of actors takes 2 KB, and all of them may take a twentieth of the heap. */
  private static final int HEAP_PER_ACTOR_PAIR = 40_000;

  private final Directory directory;
  private final Meter meter;
  private final long mostActors;
  private boolean turnsAreLong;

  // Since the last review: the time of the sampled turns, and of those whose pairs should be
  // actors.
  private float sampledNanos;
  private float nanosForActors;

  HostingChooser(Directory directory, Meter meter, int lanes) {
    this.directory = directory;
    this.meter = meter;
    mostActors = Runtime.getRuntime().maxMemory() / HEAP_PER_ACTOR_PAIR / lanes;
  }

  /**
   * Looks at all pairs if the lane's turns are long or have been. Returns the share of the lane's
   * work that belongs to pairs which should be actors.
   */
  float review() {
    boolean wereLong = turnsAreLong;
    turnsAreLong = directory.size() <= mostActors && isLong(meter.nanosPerTurn(), wereLong);
    if (turnsAreLong || wereLong) {
      directory.all().forEach(this::choose);
    }
    float share = turnsAreLong ? 1 : nanosForActors / Math.max(1, sampledNanos);
    sampledNanos = 0;
    nanosForActors = 0;
    return share;
  }

  void sampled(MetaObject meta, float turnNanos) {
    sampledNanos += turnNanos;
    nanosForActors += choose(meta) ? turnNanos : 0;
  }

  /**
   * Returns whether the pair should be actors. A created object may not live long enough, so only
   * long requests of its own count for it.
   */
  private boolean choose(MetaObject meta) {
    if (meta.namedHosting != Hosting.AUTO) {
      return false;
    }
    boolean pays =
        (turnsAreLong && meta.address.isDeclared())
            || isLong(meta.cost * meter.nanosPerRequest(), meta.hosting() == Hosting.ACTORS);
    if (!pays) {
      directory.host(meta, Hosting.FUSED);
    } else if (directory.canHostActors() && directory.actors() < mostActors) {
      directory.host(meta, Hosting.ACTORS);
    }
    return pays;
  }

  private boolean isLong(float nanos, boolean wasLong) {
    return meter.readings(nanos) > (wasLong ? LONG_TURN / 2 : LONG_TURN);
  }
}
