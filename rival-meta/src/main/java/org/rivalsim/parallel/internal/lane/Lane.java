package org.rivalsim.parallel.internal.lane;

import java.util.ArrayDeque;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.Request;
import org.rivalsim.internal.Signal;
import org.rivalsim.internal.Ticks;
import org.rivalsim.internal.gvt.Moment;
import org.rivalsim.internal.gvt.Poll;
import org.rivalsim.internal.gvt.Transit;
import org.rivalsim.parallel.internal.meta.AntiMessage;
import org.rivalsim.parallel.internal.meta.Errand;
import org.rivalsim.parallel.internal.meta.Job;
import org.rivalsim.parallel.internal.meta.Surroundings;
import org.rivalsim.parallel.internal.meta.Turn;
import org.rivalsim.parallel.internal.plan.RunPlan;
import org.rivalsim.parallel.internal.protocol.Throttle;

/**
 * One worker's share of the objects. It gives the earliest a turn, batches what goes to other
 * lanes, and answers the GVTEstimator for all of them. It works in slices, shares nothing mutable
 * with other lanes, and takes no lock. One thread calls it at a time.
 */
public final class Lane {
  /** Why a call to {@link #work} or {@link #resume} returned. */
  public enum Pause {
    /** Its slice is over: call {@link #work} again. */
    YIELDED,
    /** It has nothing to do until it receives something. */
    IDLE,
    /** A seat has the turn: call {@link #resume} when that is over. */
    IN_TURN
  }

  private static final int TURN_ALLOWANCE = 64;
  private static final int LONGEST_REPLAY = 32;
  private static final int BYTES_PER_REPLAYED = 256;

  /** Safe work puts a report off, since finishing it moves GVT most; but not for ever. */
  private static final int SLICES_PER_REPORT = 128;

  private final RunPlan plan;
  private final long lookahead;
  private final Post post;
  private final Transit transit;
  private final Outbox outbox;
  private final Roster roster;
  private final Schedule schedule = new Schedule();
  private final Throttle throttle;
  private final MemoryBudget budget;
  private final Tallies tallies;
  private final Pace pace;
  private final Turn turn;

  /** Seats that need a turn whatever their next request is: woken, asked or sent on an errand. */
  private final ArrayDeque<Seat> urgent = new ArrayDeque<>();

  private final ArrayDeque<Seat> onErrand = new ArrayDeque<>();
  private @Nullable Poll<Orders> unread;
  private Orders orders = Orders.FREEZE;
  private boolean owesReport;

  /** How many of the urgent seats must have their turn before the lane reports. */
  private int owedTurns;

  private int slicesSincePoll;
  private int workSinceReport;
  private int sliceSize;
  private int sliceWork;
  private boolean urgentWasLast;

  /** The furthest that any object may run past the horizon, apart from the throttled ones. */
  private long reach;

  private boolean throttled;

  /** The last tick at which a seat is worth a turn. */
  private long limit;

  private @Nullable Seat active;

  /**
   * Seats the residents, declared ones first, and empties their list.
   *
   * @param window the most requests that a MetaObject hands its object at once
   * @param clock in nanoseconds; it steers only speed
   */
  public Lane(
      RunPlan plan,
      int number,
      List<Resident> residents,
      Seat.Host host,
      int window,
      Post post,
      LongSupplier clock) {
    this.plan = plan;
    this.post = post;
    lookahead = plan.run().lookahead();
    transit = new Transit(number, plan.lanes());
    outbox = new Outbox(plan.lanes(), transit, post);
    throttle = new Throttle(lookahead);
    budget = new MemoryBudget(plan.laneBudget());
    tallies = new Tallies(plan.groupNames().size());
    pace = new Pace(clock, residents.size());
    turn = new Turn(new Job(window, clock), plan.zones());
    long affordable = plan.laneBudget() / BYTES_PER_REPLAYED / Math.max(1, residents.size());
    int longestReplay = (int) Math.max(1, Math.min(LONGEST_REPLAY, affordable));
    roster = new Roster(new Surroundings(plan, throttle, lookahead, longestReplay), host);
    schedule.rezone(plan.zones().size(), List.of());
    for (Resident resident : residents) {
      Seat seat = roster.admit(resident.cell(), turn.zones);
      resident.pending().forEach(request -> deliver(seat, request));
    }
    residents.clear();
  }

  public void receive(Batch batch) {
    transit.received(batch.round());
    for (Signal signal : batch.signals()) {
      signal.next = null; // Fetches them all from the sender's cache at once, not one by one.
    }
    for (Signal signal : batch.signals()) {
      route(signal);
    }
  }

  public void receive(Poll<Orders> poll) {
    unread = poll;
  }

  /** Runs one slice. */
  public Pause work() {
    if (unread != null && transit.hasAllFor(unread)) {
      read(unread);
    }
    sliceSize = pace.begin(hasSafeWork());
    sliceWork = 0;
    long horizon = schedule.furthestHorizon();
    long affordable = Math.max(horizon, budget.ceiling(schedule.nearestHorizon().time()));
    turn.ceiling = Math.min(turn.fence - 1, affordable);
    updateLimit();
    return takeTurns();
  }

  /** Goes on with the slice after a turn that {@link Seat#take} left open. */
  public Pause resume() {
    endTurn(java.util.Objects.requireNonNull(active));
    return takeTurns();
  }

  /** The object that has the turn, if any. Other threads may ask, and get a recent answer. */
  public @Nullable String activeObject() {
    Seat seat = active;
    return seat == null ? null : seat.address.name();
  }

  private void read(Poll<Orders> poll) {
    unread = null;
    orders = poll.orders();
    if (poll.fence() < turn.fence) {
      // The horizon that a seat waits for may now lie beyond the fence, where it never gets.
      roster.all().stream().filter(seat -> seat.waiting != null).forEach(this::hurry);
    }
    turn.fence = poll.fence();
    if (orders.zones() != null) {
      turn.zones = orders.zones();
      List<Seat> seats = roster.all();
      seats.forEach(seat -> seat.zone = turn.zones.of(seat.address));
      schedule.rezone(turn.zones.size(), seats);
    }
    schedule.advance(poll.clocks(), this::hurry);
    Errand errand = orders.errand();
    if (errand != null) {
      for (Seat seat : roster.all()) {
        if (plan.selects(errand.objects(), seat.address, turn.zones)) {
          onErrand.add(seat);
        }
      }
    }
    throttle.roundEnded();
    pace.roundEnded();
    owesReport = true;
    owedTurns = urgent.size();
    slicesSincePoll = 0;
  }

  private Pause takeTurns() {
    while (sliceWork < sliceSize) {
      Seat seat = choose();
      if (seat == null) {
        return endSlice(false);
      }
      if (owesReport && workSinceReport >= sliceSize && sliceWork > 0 && !hasSafeWork()) {
        break; // Report now, and speculate while the round goes on.
      }
      beginTurn(seat);
      if (!seat.take(turn)) {
        return Pause.IN_TURN;
      }
      endTurn(seat);
    }
    return endSlice(true);
  }

  /** Urgent and ready seats alternate, so that neither starves the other. */
  private @Nullable Seat choose() {
    if (!onErrand.isEmpty()) {
      return onErrand.getFirst();
    }
    if (owedTurns > 0) {
      return urgent.getFirst();
    }
    if (orders.freeze()) {
      return null;
    }
    Seat first = schedule.ready.first();
    boolean runnable = first != null && first.time <= limit;
    return runnable && (urgent.isEmpty() || urgentWasLast) ? first : urgent.peekFirst();
  }

  private void beginTurn(Seat seat) {
    active = seat;
    boolean errand = !onErrand.isEmpty();
    if (errand) {
      onErrand.removeFirst();
      turn.errand = orders.errand();
    }
    urgentWasLast = !errand && seat.urgent && urgent.getFirst() == seat;
    if (urgentWasLast) {
      urgent.removeFirst().urgent = false;
      owedTurns = Math.max(0, owedTurns - 1);
    }
    schedule.beginTurn(seat, turn);
    turn.inbox = seat.takeInbox();
    turn.allowance = errand || orders.freeze() ? 0 : Math.min(TURN_ALLOWANCE, sliceSize);
    turn.localTime = Ticks.NEVER;
    Seat next = schedule.ready.first();
    if (next != null
        && next.precedes(turn.horizonTime, turn.horizonDepth)
        && turn.zones.size() == 1) {
      turn.localTime = 0; // No speculation while safe work waits.
    } else if (next != null) {
      turn.othersActAt(next.time, next.depth, lookahead);
    }
  }

  private void endTurn(Seat seat) {
    active = null;
    turn.errand = null;
    schedule.endTurn(seat, turn);
    for (Signal signal = turn.outgoing, next; signal != null; signal = next) {
      next = signal.next;
      signal.next = null;
      route(signal);
    }
    tallies.add(seat.group, turn);
    throttle.count(turn.handled, turn.undone);
    int work = Math.max(1, turn.handled);
    sliceWork += work;
    workSinceReport += work;
    if (turn.tuning != null) {
      seat.tuning = turn.tuning;
      turn.tuning = null;
    }
    if (turn.reach != seat.reach) {
      seat.reach = turn.reach;
      extendReach(seat);
    }
    if (turn.retires && !seat.hasMail() && !seat.urgent) {
      roster.dismiss(seat);
    }
  }

  private void route(Signal signal) {
    Seat seat = roster.find(signal.target, turn.zones);
    if (seat != null) {
      deliver(seat, signal);
      return;
    }
    outbox.add(plan.laneOf(signal.target), signal);
    Request request = requestOf(signal);
    if (request != null) {
      outbox.carrying(turn.zones.of(signal.target), request);
    }
  }

  private void deliver(Seat seat, Signal signal) {
    seat.enqueue(signal);
    Request request = requestOf(signal);
    if (request == null) {
      hurry(seat);
    } else {
      schedule.delivered(seat, request);
    }
  }

  private static @Nullable Request requestOf(Signal signal) {
    if (signal instanceof Request request) {
      return request;
    }
    return signal instanceof AntiMessage anti ? anti.request : null;
  }

  private void hurry(Seat seat) {
    if (!seat.urgent) {
      seat.urgent = true;
      urgent.addLast(seat);
    }
  }

  private void extendReach(Seat seat) {
    throttled |= seat.reach == Turn.THROTTLED;
    reach = Math.max(reach, seat.reach);
    updateLimit();
  }

  private void updateLimit() {
    long window = throttled ? Math.max(reach, throttle.window()) : reach;
    limit = Math.min(turn.ceiling, Ticks.plus(schedule.furthestHorizon(), window));
  }

  private boolean hasSafeWork() {
    if (owedTurns > 0 || !onErrand.isEmpty()) {
      return true;
    }
    Seat first = schedule.ready.first();
    Moment horizon = schedule.nearestHorizon();
    return first != null && first.precedes(horizon.time(), horizon.depth());
  }

  private Pause endSlice(boolean more) {
    outbox.flush();
    post.sliceEnded(!more);
    pace.end(sliceWork, hasSafeWork());
    budget.spend(turn.bytesAhead, turn.furthestAhead);
    turn.bytesAhead = 0;
    turn.furthestAhead = 0;
    Seat first = schedule.ready.first();
    if (!more && first != null && first.time <= turn.ceiling && !orders.freeze()) {
      throttle.starved(first.time - schedule.furthestHorizon());
    }
    boolean overdue =
        ++slicesSincePoll >= SLICES_PER_REPORT && owedTurns == 0 && onErrand.isEmpty();
    if (owesReport && (!more || overdue || !hasSafeWork())) {
      report();
    }
    return more || (unread != null && transit.hasAllFor(unread)) ? Pause.YIELDED : Pause.IDLE;
  }

  private void report() {
    owesReport = false;
    workSinceReport = 0;
    if (orders.errand() instanceof Errand.Retune) {
      reach = 0;
      throttled = false;
      roster.all().forEach(this::extendReach);
    }
    Slot holder = schedule.earliest();
    News news =
        new News(
            List.copyOf(turn.emissions),
            List.copyOf(turn.answers),
            turn.failure,
            tallies.byGroup(),
            turn.latestCommitted,
            holder == null ? null : holder.seat().address.name(),
            holder == null ? Moment.NEVER : new Moment(holder.time, holder.depth));
    turn.emissions.clear();
    turn.answers.clear();
    post.report(transit.report(schedule.floors(), schedule.holding(), news));
  }
}
