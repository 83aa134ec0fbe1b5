package org.rivalsim.parallel.internal.lane;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.gvt.clusters.Clocks;
import org.rivalsim.parallel.internal.metaobject.AntiMessage;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.Zones;
import org.rivalsim.parallel.internal.transport.Outbox;

/** Takes each signal to where it belongs: another lane, a zone's pending set, or a MetaObject. */
final class Router {
  /** An object on its way to another lane of this JVM. Its sender no longer touches any of it. */
  private static final class Moving extends Signal {
    final Resident resident;

    Moving(Resident resident) {
      super(resident.state().address());
      this.resident = resident;
    }
  }

  private final int lane;
  private final Directory directory;
  private final Accounts accounts;
  private final Outbox outbox;
  private final Zone.Parts parts;
  private Zones zones;
  private LaneTable table;

  /** For MetaObjects of this lane, in order. Delivering at once could re-enter the sender. */
  private final ArrayDeque<Signal> inbox = new ArrayDeque<>();

  /** By number. Null where the lane has no object. */
  private @Nullable Zone[] byNumber;

  private final List<Zone> local = new ArrayList<>();
  private List<Clocks> clocks = List.of();
  private long fence;

  final BirthDealer births;

  /** Takes the way to send what the outbox holds, in the middle of a slice. */
  Router(int lane, Zone.Parts parts, Outbox outbox, Post post, Runnable flush) {
    this.lane = lane;
    this.parts = parts;
    this.outbox = outbox;
    directory = parts.directory();
    accounts = parts.accounts();
    zones = parts.plan().zones();
    table = parts.plan().table();
    byNumber = new Zone[zones.size()];
    births = new BirthDealer(lane, parts.plan(), this, directory, post, flush);
  }

  Zones zones() {
    return zones;
  }

  LaneTable table() {
    return table;
  }

  /** No request at or after this tick is handled for now. */
  long fence() {
    return fence;
  }

  /** The zones that have objects here. */
  List<Zone> local() {
    return local;
  }

  @Nullable Zone zoneIfAny(int number) {
    return byNumber[number];
  }

  Zone zoneOf(Address<?> object) {
    int number = zones.of(object);
    Zone zone = byNumber[number];
    if (zone == null) {
      zone = new Zone(number, parts, this);
      zone.advance(number < clocks.size() ? clocks.get(number).horizon() : Moment.at(0), false);
      byNumber[number] = zone;
      local.add(zone);
    }
    return zone;
  }

  /** Starts afresh with other zones. The lane must have no object. */
  void rezone(Zones others, List<Clocks> theirClocks) {
    zones = others;
    clocks = theirClocks;
    byNumber = new Zone[others.size()];
    local.clear();
  }

  void follow(LaneTable other) {
    table = other;
  }

  /** Lets stragglers undo their work before a new horizon commits it, and then moves the fence. */
  boolean moveFence(long to) {
    boolean lowered = to < fence;
    fence = Math.min(fence, to); // Else a null message could commit work beyond the new one.
    deliverSignals();
    fence = to;
    return lowered;
  }

  /** Takes whether to wake objects that wait for a later horizon too, as beyond a new fence. */
  void advance(List<Clocks> next, boolean all) {
    clocks = next;
    for (Zone zone : List.copyOf(local)) { // Advancing may send into a zone that is new here.
      zone.advance(next.get(zone.number()).horizon(), all);
    }
    deliverSignals();
  }

  /** The one way in which an object comes to a lane: at the start, from a node, or from a lane. */
  void place(Resident resident) {
    Address<?> address = resident.state().address();
    int to = table.laneOf(address);
    if (to == lane) {
      admit(resident);
    } else {
      outbox.add(to, new Moving(resident), zones.of(address));
      resident.pending().forEach(request -> outbox.count(request, zones.of(address)));
      accounts.migrated(1);
    }
  }

  private void admit(Resident resident) {
    Zone zone = zoneOf(resident.state().address());
    directory.admit(resident.state(), resident.steering(), zone);
    resident.pending().forEach(zone::schedule);
  }

  void send(Signal signal) {
    if (!signal.target.isDeclared()) {
      directory.noteCreation(); // After a hold, a reference may leave long before the birth.
    }
    int to = table.laneOf(signal.target);
    if (to == lane) {
      arrive(signal);
    } else {
      outbox.add(to, signal, zones.of(signal.target));
      accounts.sentAway();
    }
  }

  /** Takes the signals of a batch from another lane. */
  void receive(List<Signal> signals) {
    int touched = 0;
    for (int at = 0; at < signals.size(); at++) {
      touched += signals.get(at).target.home; // Fetches them all from the sender's cache at once.
    }
    for (int at = 0; at < signals.size() && touched != -1; at++) {
      Signal signal = signals.get(at);
      Request request = Outbox.requestOf(signal);
      if (signal instanceof Moving moving) {
        admit(moving.resident);
      } else if (request != null && zoneOf(request.target).isBeforeHorizon(request)) {
        throw new IllegalStateException("arrived behind the safe horizon: " + request);
      } else {
        arrive(signal);
      }
    }
  }

  private void arrive(Signal signal) {
    if (!(signal instanceof Request request && zoneOf(signal.target).offer(request))) {
      inbox.addLast(signal);
    }
  }

  boolean hasSignals() {
    return !inbox.isEmpty();
  }

  /** Lets rollbacks run their course. No window may be dealt before that. */
  void deliverSignals() {
    while (!inbox.isEmpty()) {
      deliver(inbox.removeFirst());
    }
  }

  private void deliver(Signal signal) {
    MetaObject target = directory.findIfAny(signal.target);
    if (target != null) {
      target.tell(new MetaObject.Receive(signal));
    } else if (signal instanceof AntiMessage anti) {
      zoneOf(signal.target).annihilate(anti.request);
    } else {
      zoneOf(signal.target).schedule((Request) signal);
    }
  }
}
