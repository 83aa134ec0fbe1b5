package org.rivalsim.examples.queueing.network;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.examples.queueing.network.VisitRecord.Outcome;

/**
 * One station in a {@link Facility}: it applies the rules of its {@link StationPlan} to its jobs.
 *
 * <p>A station that only awaits arrivals sets no timer for its shifts and failures, and catches up
 * when a job comes. So they do not keep a run going that has nothing else to do.
 */
final class Node {
  final int index;
  final Streams streams;
  final Meter meter;

  /** The blocked jobs that wait for room here. One that may join several stations is at each. */
  final TreeMap<Place, Blocking.Blocked> awaitedBy = new TreeMap<>();

  private final Facility facility;
  private final WaitingLine line;
  private final Servers servers;
  private final @Nullable Breakdowns breakdowns;

  /** The finished jobs that hold a server, by ticket. */
  private final Map<Long, Visit> blocked = new TreeMap<>();

  private long shift;
  private long entered;
  private long tickets;
  private long starts;
  private int impatient;
  private int coming;
  private double due = Double.POSITIVE_INFINITY;

  Node(Facility facility, int index) {
    this.facility = facility;
    this.index = index;
    StationPlan plan = facility.layout().stations().get(index);
    streams = new Streams(facility, index);
    meter = new Meter(facility, index);
    line = new WaitingLine(plan.discipline);
    servers = Servers.of(plan, facility.layout().resolution(), meter);
    breakdowns =
        plan.failures == null
            ? null
            : new Breakdowns(plan.failures, plan.shifts.mostFrom(0), streams.of("failures"));
    takeStock(0);
  }

  StationPlan plan() {
    return facility.layout().stations().get(index);
  }

  Customer newJob(JobClass jobClass, double born) {
    return new Customer(index, ++entered, jobClass, born, 0);
  }

  // What other stations see.

  int jobs() {
    return line.size() + servers.visits().size() + blocked.size();
  }

  boolean isOpen() {
    return staffing().onDuty() > 0;
  }

  boolean hasRoomFor(Customer job) {
    if (servers.areShared()) {
      return jobs() - staffing().onDuty() < plan().waitingRoom;
    }
    return canStart(job.jobClass().priority(), line.size() + 1) || line.size() < plan().waitingRoom;
  }

  Collection<Visit> blocked() {
    return blocked.values();
  }

  /** Whether no place can come free here until another station takes one of the blocked jobs. */
  boolean dependsOnOthers() {
    return !blocked.isEmpty() && impatient == 0 && held() >= plan().shifts.mostFrom(shift);
  }

  // Events.

  /**
   * Takes a job in, or turns it away.
   *
   * @param service from a log, or NaN
   * @param expected whether the job has been promised a place
   */
  void arrive(Customer job, double service, boolean expected) {
    StationPlan plan = plan();
    var visit = new Visit(job, tickets++, facility.time(), service);
    double patience = Double.NaN;
    if (plan.drawsOnArrival) {
      drawWork(visit);
      patience = drawPatience();
    }
    meter.arrived();
    if (!expected && !hasRoomFor(job)) {
      meter.turnedAway(visit, Outcome.LOST);
    } else if (canStart(visit.priority(), line.size() + 1)) {
      if (plan.batch == null) {
        start(visit);
      } else {
        line.add(visit); // The batch starts below, with the jobs that have gathered for it.
      }
    } else if (plan.baulking.applies()
        && streams.of("baulking").chance(plan.baulking.probability(line.size()))) {
      meter.turnedAway(visit, Outcome.BAULKED);
    } else {
      line.add(visit);
      if (plan.patience != null) {
        double limit = plan.drawsOnArrival ? patience : drawPatience();
        visit.patience = facility.startPatience(index, visit, limit);
        impatient++;
      }
    }
    dispatch();
    checkMemory();
  }

  /** Counts the jobs of a spread batch that are on their way: one more, or one fewer. */
  void addComing(int change) {
    coming += change;
    checkMemory();
  }

  private void checkMemory() {
    Layout layout = facility.layout();
    long withEvents = (long) impatient + servers.visits().size() + coming;
    long held = (long) jobs() + coming;
    long recorded = layout.records() ? held + meter.recordedNow() : 0;
    layout
        .budget()
        .check(
            plan().name, held + meter.recordedNow(), Memory.ofVisits(jobs(), withEvents, recorded));
  }

  void renege(int priority, long ticket) {
    if (!line.has(priority, ticket)) {
      return; // A server came free as the job's patience ended, too late to cancel this event.
    }
    impatient--;
    meter.turnedAway(line.remove(priority, ticket), Outcome.RENEGED);
    dispatch();
  }

  /** Ends the services that are due, then changes shifts and repairs, then starts waiting jobs. */
  void advance() {
    List<Visit> returning = new ArrayList<>(0);
    while (servers.nextEnd() <= facility.horizon()) {
      complete(servers.finishNext(facility.time()), returning);
    }
    followCalendar(facility.horizon(), facility.time());
    dispatch();
    // A job that may come back here has just made room for itself, so it is never blocked.
    for (Visit visit : returning) {
      Node target = ShortestQueue.choose(facility, this, visit);
      meter.left(visit, target.index);
      target.arrive(visit.onward, Double.NaN, true);
    }
  }

  void unblock(Visit visit, Node target) {
    blocked.remove(visit.ticket);
    Visit holder = servers.release(visit);
    if (breakdowns != null && holder != null) {
      breakdowns.release(holder);
    }
    meter.left(visit, target.index);
    dispatch();
  }

  void catchUpIfEmpty() {
    if (staffing().nextChange() <= facility.horizon() && due == Double.POSITIVE_INFINITY) {
      followCalendar(facility.horizon(), facility.time());
    }
  }

  void finish() {
    double end = facility.time();
    followCalendar(end, end);
    line.forEach(visit -> meter.unfinished(visit, Outcome.WAITING));
    for (Visit visit : servers.visits()) {
      boolean interrupted = Double.isNaN(visit.lastStarted);
      meter.unfinished(visit, interrupted ? Outcome.WAITING : Outcome.IN_SERVICE);
    }
    blocked.values().forEach(visit -> meter.unfinished(visit, Outcome.BLOCKED));
    meter.closeTotals();
    double last = meter.endOfPeriods();
    if (awaitsArrivals()) {
      followCalendar(last, last);
    }
    meter.closePeriods(last);
  }

  // Service.

  /** {@code waiting} counts the job itself. */
  private boolean canStart(int priority, int waiting) {
    if (servers.isFilling(facility.time())) {
      return true;
    }
    if (servers.isFree()) {
      return plan().batch == null || batchDue(waiting) <= facility.horizon();
    }
    Visit victim = servers.victim();
    return victim != null && victim.priority() > priority;
  }

  /** From when the waiting jobs make a batch; infinite if only more jobs would. */
  private double batchDue(int waiting) {
    ServiceBatch batch = plan().batch;
    if (batch == null || waiting == 0) {
      return Double.POSITIVE_INFINITY;
    }
    double since = Math.min(facility.time(), line.earliestArrival());
    return waiting >= batch.min() ? since : since + batch.maxWait();
  }

  /** Whether nothing happens here until a job comes: there is none, or too few for a batch. */
  private boolean awaitsArrivals() {
    return jobs() == 0
        || (plan().batch != null && jobs() == line.size() && Double.isInfinite(batchDue(jobs())));
  }

  /** Serves whom the rules say, and tells the facility when this station is next due. */
  private void dispatch() {
    double now = facility.time();
    servers.setUsable(usable(), now);
    for (Visit victim; servers.busy() > usable() && (victim = servers.victim()) != null; ) {
      interrupt(victim);
    }
    servers.resume(now);
    while (line.size() > 0 && canStart(line.firstPriority(), line.size())) {
      start(line.takeFirst(streams));
    }
    takeStock(now);
    meter.recordLevels();
    // Jobs that no shift will serve, or that only others can free, have nothing to wait for here.
    double wasDue = due;
    due =
        Math.min(
            servers.nextEnd(), servers.isFree() ? batchDue(line.size()) : Double.POSITIVE_INFINITY);
    if (!awaitsArrivals() && !staffing().isClosedForGood()) {
      due = Math.min(due, staffing().nextChange());
    }
    facility.changed(this, wasDue, due);
  }

  private void start(Visit visit) {
    if (!servers.isFree() && plan().batch == null) {
      interrupt(Objects.requireNonNull(servers.victim()));
    }
    double now = facility.time();
    if (visit.patience != null) {
      facility.endPatience(visit.patience);
      visit.patience = null;
      impatient--;
    }
    if (!visit.hasStarted()) {
      visit.firstStarted = now;
      meter.started(visit);
    }
    drawWork(visit);
    visit.lastStarted = now;
    visit.start = starts++;
    servers.start(visit, now);
    if (sendsAhead()) {
      route(visit);
      visit.next.forEach(station -> facility.sendJob(station, visit.onward, visit.work));
    }
  }

  private void interrupt(Visit visit) {
    servers.interrupt(visit, this::suspend, line);
  }

  private void suspend(Visit visit) {
    visit.interrupt(plan().preemption, facility.time());
    meter.interrupted();
  }

  private void complete(Visit visit, List<Visit> returning) {
    visit.ends = facility.time();
    if (!sendsAhead()) {
      route(visit);
      visit.onward = facility.moved(visit);
    }
    meter.completed(visit);
    int first = visit.next.isEmpty() ? Meter.EXIT : visit.next.get(0);
    if (first == Meter.EXIT || sendsAhead()) {
      meter.left(visit, first);
    } else if (!facility.holds(first)) {
      meter.left(visit, first);
      facility.sendJob(first, visit.onward, 0);
    } else if (!facility.layout().stations().get(first).blocks) {
      facility.handOver(this, visit);
    } else if (visit.next.contains(index)) {
      returning.add(visit);
    } else {
      blocked.put(visit.ticket, visit);
      servers.hold();
      facility.blocking().add(this, visit);
    }
  }

  private void route(Visit visit) {
    visit.onward = plan().classChange.apply(visit.job, streams);
    visit.next = plan().routes.draw(visit.onward.jobClass(), streams.of("routing"));
  }

  private boolean sendsAhead() {
    return facility.layout().grouping().sendsAhead(index);
  }

  private void drawWork(Visit visit) {
    if (Double.isNaN(visit.work)) {
      visit.work = plan().serviceOf(visit.job.jobClass()).draw(streams.of("service"));
    }
  }

  private double drawPatience() {
    StationPlan plan = plan();
    return plan.patience == null ? Double.NaN : plan.patience.draw(streams.of("patience"));
  }

  // Shifts and failures.

  private Staffing staffing() {
    return new Staffing(plan(), shift, breakdowns);
  }

  /** The servers that blocked jobs hold. */
  private int held() {
    return servers.held(blocked.size());
  }

  private int usable() {
    return staffing().usable(held());
  }

  /** Applies the changes of shift, failures and repairs up to the horizon. */
  private void followCalendar(double horizon, double now) {
    for (double time; (time = staffing().nextChange()) <= horizon; ) {
      if (staffing().shiftEndsNext()) {
        shift++;
      } else {
        staffing().failOrRepair(streams, servers, blocked(), jobs() > 0).forEach(this::interrupt);
      }
      takeStock(Math.min(time, now));
    }
  }

  private void takeStock(double time) {
    Staffing staffing = staffing();
    servers.setUsable(staffing.usable(held()), time);
    meter.set(time, jobs(), servers.busy(), held(), staffing.onDuty(), staffing.down());
  }
}
