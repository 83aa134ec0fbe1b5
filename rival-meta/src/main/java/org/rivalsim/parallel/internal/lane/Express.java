package org.rivalsim.parallel.internal.lane;

import org.rivalsim.internal.Effects;
import org.rivalsim.internal.Request;
import org.rivalsim.internal.Ticks;
import org.rivalsim.parallel.internal.meta.Errand;
import org.rivalsim.parallel.internal.meta.Errands;
import org.rivalsim.internal.gvt.Moment;
import org.rivalsim.parallel.internal.meta.Turn;

/** Works off the {@link Backlog}. With enough lookahead, a fused lane does little else. */
final class Express {
  static final int NONE = -1;

  /** The index of the object that is handling a request. */
  int active = NONE;

  private final Schedule schedule;
  private final Router router;
  private final Tallies tallies;

  Express(Schedule schedule, Router router, Tallies tallies) {
    this.schedule = schedule;
    this.router = router;
    this.tallies = tallies;
  }

  /** Does an errand without a turn, if it needs only the object, which is at rest and idle. */
  boolean did(Errand errand, Seat seat, Turn turn) {
    FusedSeat idle = seat.time == Ticks.NEVER ? schedule.backlog.resting(seat.address) : null;
    active = seat.address.home;
    boolean done = idle != null && Errands.visit(errand, idle.cell(), false, turn);
    active = NONE;
    return done;
  }

  /**
   * Handles up to so many requests, through a tick at the latest, and returns how many. It stops
   * after the first that needs a full turn.
   */
  int run(long through, int most, Turn turn) {
    Backlog backlog = schedule.backlog;
    Moment horizon = schedule.nearestHorizon();
    // A young object, so that writing to it marks no card and shares no cache line.
    Effects effects = new Effects();
    int handled = 0;
    while (handled < most && backlog.earliestArrival() <= through) {
      Request request = backlog.removeFirst();
      FusedSeat seat = backlog.resting(request.target);
      if (seat == null
          || request.arrival >= seat.time
          || !request.isBefore(horizon.time(), horizon.depth())) {
        router.handOver(request);
        break;
      }
      active = request.target.home;
      if (!seat.handleAtRest(request, effects)) {
        backlog.rouse(seat);
        router.hurry(seat);
      }
      handled++;
      turn.commit(request, effects);
      tallies.commit(seat.group, effects.counted ? 1 : 0);
      for (Request sent = effects.sent, next; sent != null; sent = next) {
        next = sent.sibling;
        sent.sibling = null;
        router.route(sent, turn.zones);
      }
    }
    active = NONE;
    return handled;
  }
}
