package org.rivalsim.parallel.internal.lane;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.PendingEventSet;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.Turn;

/**
 * Runs a zone's windows. It takes the requests of one from the pending set, deals them to their
 * MetaObjects, and gives each of those a turn, in no set order.
 */
final class Window {
  /** How many objects are fetched into the cache together. */
  private static final int PREFETCHED = 16;

  /** The collector moves the turn next to other lanes' data, so it is made anew this often. */
  private static final int SLICES_PER_TURN = 1024;

  private final Zone zone;
  private final Directory directory;
  private final Accounts accounts;
  private final Meter meter;
  private final HostingChooser hostings;
  private final Router router;
  private final PendingEventSet pending;
  private final long lookahead;
  private Turn turn;
  private int slices;

  /** No request later than this has been handed out, so none after it can be a straggler. */
  private long latest;

  private Request[] requests = new Request[PREFETCHED];
  private int taken;

  /** For each request, the one that was dealt to the same object before, from 1; else 0. */
  private int[] previous = new int[PREFETCHED];

  // The objects that have requests, and the first that has not had its turn.
  private MetaObject[] objects = new MetaObject[PREFETCHED];
  private int size;
  private int next;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the reads that prefetch.
  private int touched;

  Window(Zone zone, Zone.Parts parts, Router router, PendingEventSet pending) {
    this.zone = zone;
    this.router = router;
    this.pending = pending;
    directory = parts.directory();
    accounts = parts.accounts();
    meter = parts.meter();
    turn = new Turn(router.births, meter.overrun);
    hostings = parts.hostings();
    lookahead = parts.plan().run().lookahead();
  }

  /**
   * Runs one window, and returns how many requests it had. The window ends where its first request
   * could reach another object, or else at the limit.
   *
   * @param first the earliest request, which has left the pending set
   * @param most how many requests to take; the objects may send themselves one fewer than that
   */
  int run(Request first, Moment limit, int most) {
    long time = Ticks.plus(first.arrival, lookahead);
    int depth = lookahead == 0 ? first.depth + 1 : 0;
    if (Moment.precedes(limit.time(), limit.depth(), time, depth)) {
      time = limit.time();
      depth = limit.depth();
    }
    Turn own = turn;
    int allowance = 2 * most - 1;
    own.open(time, depth, allowance);
    if (pending.earliestArrival() > time) { // One request needs no dealing.

      own.add(first);
      runTurn(directory.find(first.target, zone), own);
    } else {
      if (take(first, time, depth, most) && pending.hasBefore(time, depth)) {
        own.endBefore(pending.earliest());
      }
      deal();
      while (next < size) {
        runTurn(fill(own), own);
      }
    }
    if (!own.emissions().isEmpty()) {
      accounts.emit(own.emissions());
      own.emissions().clear();
    }
    if (!own.cancelledTimers().isEmpty()) {
      pending.discard(own.cancelledTimers());
      own.cancelledTimers().clear();
    }
    int handled = allowance - own.allowance();
    own.close();
    return handled;
  }

  /** Returns whether it had no room for more. */
  private boolean take(Request first, long time, int depth, int most) {
    if (taken == requests.length) {
      requests = new Request[2 * taken];
      previous = new int[2 * taken];
      objects = new MetaObject[2 * taken];
    }
    requests[0] = first;
    int room = Math.min(most, requests.length);
    taken = pending.takeBefore(time, depth, requests, 1, room);
    return taken == room;
  }

  private void deal() {
    // Cache misses overlap in a loop without branches. Met one by one, they cost more than events.
    int sum = 0;
    for (int at = 1; at < taken; at++) {
      sum += requests[at].touch() + requests[at].target.home;
    }
    for (int at = 1; at < taken; at++) {
      sum += directory.touchMetaObject(requests[at]);
    }
    touched = sum;
    int count = 0;
    for (int at = 0; at < taken; at++) {
      Request request = requests[at];
      if (!request.cancelled) {
        MetaObject meta = directory.find(request.target, zone);
        objects[count] = meta;
        previous[at] = meta.dealt;
        count += meta.dealt == 0 ? 1 : 0;
        meta.dealt = at + 1;
      }
    }
    size = count;
    next = 0;
  }

  /** Puts the requests of the next object into the turn, and returns its MetaObject. */
  private MetaObject fill(Turn own) {
    if (next % PREFETCHED == 1) {
      int sum = 0;
      for (int at = next, end = Math.min(size, next + PREFETCHED); at < end; at++) {
        sum += objects[at].touch();
      }
      touched = sum;
    }
    MetaObject meta = objects[next++];
    for (int at = meta.dealt; at != 0; at = previous[at - 1]) {
      own.add(requests[at - 1]);
    }
    meta.dealt = 0;
    return meta;
  }

  /** What the window has no room for waits for the next. */
  private void runTurn(MetaObject meta, Turn own) {
    boolean sampled = meter.beginTurn();
    int before = own.allowance();
    while (!own.isEmpty()) {
      if (own.hasRoom()) {
        meta.deliver(own);
        latest = Math.max(latest, own.currentArrival());
      } else {
        pending.add(own.removeFirst());
      }
    }
    Request[] sent = own.sent();
    for (int at = 0, count = own.sends(); at < count; at++) {
      if (sent[at].isToSelf()) {
        pending.add(sent[at]);
      } else {
        router.send(sent[at]);
      }
    }
    accounts.turnEnded(meta.group, own.takeCommitted());
    meta.requests += before - own.allowance();
    if (sampled) {
      hostings.sampled(meta, meter.endTurn(meta, before - own.allowance()));
      meter.goOn();
    }
    if (own.hasLeftVacant()) {
      directory.retireIfGone(meta);
    }
  }

  /** Call it between two slices. */
  void renewIfDue() {
    if (++slices % SLICES_PER_TURN == 0) {
      turn = new Turn(router.births, meter.overrun);
    }
  }

  /** Adds a request of the object at hand to its turn, if it lies in the window. */
  boolean join(Request request) {
    boolean joins = turn.isInWindow(request) && !request.cancelled;
    if (joins) {
      turn.add(request);
    }
    return joins;
  }

  /** Whether all that has been handed out, or is about to be, is earlier than a request. */
  boolean isBefore(Request request) {
    return request.arrival > latest && !turn.isInWindow(request);
  }

  /** The latest arrival of any request that has been handed out. */
  long latest() {
    return latest;
  }

  void undidAllFrom(long time) {
    latest = Math.min(latest, time - 1);
  }

  @Nullable Request activeRequest() {
    return turn.current();
  }

  /** Visits the requests that are dealt, and not yet handled. */
  void forEach(Consumer<Request> visitor) {
    turn.forEach(visitor);
    for (int object = next; object < size; object++) {
      for (int at = objects[object].dealt; at != 0; at = previous[at - 1]) {
        visitor.accept(requests[at - 1]);
      }
    }
  }
}
