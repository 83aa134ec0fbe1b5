package org.rivalsim.parallel.internal.lane;

import org.rivalsim.internal.Request;
import org.rivalsim.internal.Ticks;
import org.rivalsim.internal.gvt.Moment;
import org.rivalsim.internal.sequential.EventList;

/**
 * The requestQs of a lane's objects at rest, merged into one event list. A request that is safe by
 * the time it comes up is then handled as the sequential engine would, with no queue of the
 * object's own and no place in the agenda. Any other is handed to its MetaObject at that point.
 *
 * <p>Invariants: no request here can be cancelled, and each is later than all that its object has
 * handled, since a turn of that object stops short of the earliest here.
 */
final class Backlog {
  private final EventList requests = new EventList();

  void add(Seat seat, Request request) {
    seat.backlogged++;
    requests.add(request);
  }

  /** NEVER if it is empty. */
  long earliestArrival() {
    return requests.earliestArrival();
  }

  Moment earliest() {
    long arrival = earliestArrival();
    return arrival == Ticks.NEVER ? Moment.NEVER : new Moment(arrival, first().depth);
  }

  /** Call it only after {@link #earliestArrival} has found one. */
  Request first() {
    return requests.earliest();
  }

  void removeFirst(Seat seat) {
    seat.backlogged--;
    requests.removeEarliest();
  }
}
