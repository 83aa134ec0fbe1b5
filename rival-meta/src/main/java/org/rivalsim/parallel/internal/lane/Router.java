package org.rivalsim.parallel.internal.lane;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.Request;
import org.rivalsim.internal.Signal;
import org.rivalsim.internal.Ticks;
import org.rivalsim.parallel.internal.meta.AntiMessage;
import org.rivalsim.parallel.internal.plan.RunPlan;
import org.rivalsim.parallel.internal.plan.Zones;

/** Takes a lane's signals to where they wait: a seat's inbox, the backlog or the outbox. */
final class Router {
  /** Seats that need a turn whatever their next request is: woken, or sent a promise or demand. */
  final ArrayDeque<Seat> urgent = new ArrayDeque<>();

  private final RunPlan plan;
  private final Roster roster;
  private final Schedule schedule;
  private final Outbox outbox;
  private boolean keepsBacklog;

  Router(RunPlan plan, Roster roster, Schedule schedule, Outbox outbox) {
    this.plan = plan;
    this.roster = roster;
    this.schedule = schedule;
    this.outbox = outbox;
  }

  boolean keepsBacklog() {
    return keepsBacklog;
  }

  void keepBacklog(boolean keep) {
    keepsBacklog = keep;
    if (!keep) {
      emptyBacklog();
    }
  }

  /** Gives every MetaObject all its requests. */
  void emptyBacklog() {
    Backlog backlog = schedule.backlog;
    while (backlog.earliestArrival() != Ticks.NEVER) {
      Request request = backlog.first();
      Seat seat = roster.of(request.target);
      backlog.removeFirst(seat);
      handOver(seat, request);
    }
  }

  void route(Signal signal, Zones zones) {
    Seat seat = roster.find(signal.target, zones);
    Request request = requestOf(signal);
    if (seat == null) {
      outbox.add(plan.laneOf(signal.target), signal);
      if (request != null) {
        outbox.carrying(zones.of(signal.target), request);
      }
    } else if (request == null) {
      seat.enqueue(signal);
      hurry(seat);
    } else {
      if (request.sender.id != request.target.id) {
        schedule.checkNotLate(seat, request);
      }
      if (seat.atRest && keepsBacklog && signal == request && !request.speculative) {
        schedule.backlog.add(seat, request);
      } else {
        seat.enqueue(signal);
        schedule.delivered(seat, request);
      }
    }
  }

  /** Puts a request in its MetaObject's inbox. */
  void handOver(Seat seat, Request request) {
    seat.enqueue(request);
    schedule.delivered(seat, request);
  }

  void hurry(Seat seat) {
    if (!seat.urgent) {
      seat.urgent = true;
      urgent.addLast(seat);
    }
  }

  private static @Nullable Request requestOf(Signal signal) {
    if (signal instanceof Request request) {
      return request;
    }
    return signal instanceof AntiMessage anti ? anti.request : null;
  }
}
