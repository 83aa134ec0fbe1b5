package org.rivalsim.process;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.object.Layered;
import org.rivalsim.process.internal.Waits;

/**
 * Units, such as doctors or machines, that processes take and give back.
 *
 * <p>Claims are served by priority, the lower number first, and then in order of arrival. One that
 * needs more units than are free holds up those behind it.
 *
 * <p>It records {@code NAME.busy}, {@code .capacity}, {@code .utilization}, {@code .line}, {@code
 * .wait}, {@code .gaveUp} and {@code .preempted}.
 */
public final class Resource extends Facility implements Layered.Resizable {
  final PriorityLine<Claim> line = new PriorityLine<>(false);
  final List<PriorityLine<JointClaim>> jointLines = new ArrayList<>();

  /** The claims that hold units, the next victim first. Null unless it is preemptive. */
  private @Nullable PriorityLine<Claim> holders;

  private int capacity;
  private int busy;
  private int recordedBusy;
  private int recordedOnDuty;

  Resource(Scheduler scheduler, String name, int capacity) {
    super(scheduler, Meter.Kind.RESOURCE, name);
    setCapacity(capacity);
  }

  /**
   * Lets a claim take units from those with a higher priority number: from the highest, and among
   * equals from the one that started last. A victim loses all its units, and its process is
   * interrupted with a {@link Preemption}.
   *
   * @return this resource
   */
  public Resource preemptive() {
    if (holders == null) {
      if (busy > 0) {
        throw Checks.misuse(this + " is in use: make it preemptive where it is created");
      }
      holders = new PriorityLine<>(true);
    }
    return this;
  }

  /** Waits for a unit, with priority 0. */
  @Waits
  public Claim acquire() {
    return acquire(0, Double.POSITIVE_INFINITY, 1);
  }

  /** Waits for a unit. A lower number goes first. */
  @Waits
  public Claim acquire(double priority) {
    return acquire(priority, Double.POSITIVE_INFINITY, 1);
  }

  /**
   * Waits at most {@code patience} for a unit. Ask the claim whether it was {@link Claim#granted}.
   */
  @Waits
  public Claim acquire(double priority, double patience) {
    return acquire(priority, patience, 1);
  }

  /** Waits at most {@code patience}, which may be infinite, for several units at once. */
  @Waits
  public Claim acquire(double priority, double patience, int units) {
    return scheduler.waiter("acquire()").await(claim(priority, units), patience, Reply.WAIT);
  }

  /** Waits for a unit, with priority 0, holds it this long and gives it back. */
  @Waits
  public void use(double duration) {
    use(0, duration);
  }

  /**
   * Waits for a unit, holds it this long and gives it back. An {@link Interrupt} gives it back too,
   * and says how much of the duration remains.
   */
  @Waits
  public void use(double priority, double duration) {
    scheduler
        .waiter("use()")
        .happens(
            new Service(claim(priority), Checks.time("a duration", duration)),
            Double.POSITIVE_INFINITY);
  }

  /** A claim on a unit with priority 0, not yet waited for. */
  public Claim claim() {
    return claim(0, 1);
  }

  /** A claim on a unit, not yet waited for: pass it to {@link Site#allOf} or {@link Site#anyOf}. */
  public Claim claim(double priority) {
    return claim(priority, 1);
  }

  /** A claim on several units, not yet waited for. */
  public Claim claim(double priority, int units) {
    if (Double.isNaN(priority)) {
      throw Checks.refusal("a priority for " + this + " must be a number, not NaN");
    } else if (units < 1) {
      throw Checks.refusal("a claim on " + this + " must be for 1 unit or more, not " + units);
    }
    return new Claim(this, priority, units);
  }

  /**
   * Changes the number of units, as at the end of a shift. If more are in use, their holders finish
   * first, unless the resource is preemptive.
   */
  @Override
  public void setCapacity(int units) {
    if (units < 0) {
      throw Checks.refusal("the capacity of " + this + " must be 0 or more, not " + units);
    }
    capacity = units;
    interrupt(makeRoom(0), null);
    serve();
  }

  /** The number of units. */
  @Override
  public int capacity() {
    return capacity;
  }

  /** The units in use. */
  public int busy() {
    return busy;
  }

  /** The number of claims that wait. */
  public int waiting() {
    int waiting = line.size();
    for (PriorityLine<JointClaim> joint : jointLines) {
      waiting += joint.size();
    }
    return waiting;
  }

  /** Whether the claim, with this place in line, has nobody ahead of it and can have its units. */
  boolean admits(Claim claim, Ranked place) {
    Claim first = line.first();
    return (first == null || first == place || place.isAheadOf(first))
        && (claim.units() <= capacity - busy || canPreemptFor(claim));
  }

  private boolean canPreemptFor(Claim claim) {
    PriorityLine<Claim> victims = holders;
    if (victims == null || claim.units() > capacity) {
      return false;
    }
    List<Claim> counted = new ArrayList<>();
    int free = capacity - busy;
    for (Claim next = victims.first();
        free < claim.units() && next != null && next.priority > claim.priority;
        next = victims.first()) {
      victims.remove(next);
      counted.add(next);
      free += next.units();
    }
    counted.forEach(victims::add);
    return free >= claim.units();
  }

  void grant(Claim claim, ProcessState process) {
    List<Claim> preempted = makeRoom(claim.units());
    claim.holder = process;
    busy += claim.units();
    if (scheduler.isTraced()) {
      scheduler.activities().acquired(claim, process);
    }
    record();
    if (holders != null) {
      claim.order = scheduler.nextSerial();
      holders.add(claim);
      interrupt(preempted, process); // Last, since a victim gives up what it waits for.
    }
  }

  /** Takes units back until this many are free, if it is preemptive. */
  private List<Claim> makeRoom(int units) {
    if (holders == null || units <= capacity - busy) {
      return List.of();
    }
    List<Claim> preempted = new ArrayList<>(0);
    while (units > capacity - busy) {
      Claim claim = Objects.requireNonNull(holders.first());
      claim.victim = claim.holder;
      takeBack(claim);
      preempted.add(claim);
    }
    return preempted;
  }

  private void interrupt(List<Claim> preempted, @Nullable ProcessState by) {
    for (int at = 0; at < preempted.size(); at++) {
      Claim claim = preempted.get(at);
      meter.preempted();
      Objects.requireNonNull(claim.victim).disturb(new Preemption(claim, by));
      scheduler.serveSoon(this); // The victim may have had more units than were needed.
    }
  }

  void release(Claim claim) {
    takeBack(claim);
    serve();
  }

  /** The caller sees to it that the resource is served. */
  void takeBack(Claim claim) {
    if (scheduler.isTraced()) {
      scheduler.activities().released(claim);
    }
    if (holders != null) {
      holders.remove(claim);
    }
    claim.holder = null;
    busy -= claim.units();
  }

  @Override
  void serve() {
    for (Ranked next = next(); next != null; next = next()) {
      next.serve();
    }
    record();
  }

  private @Nullable Ranked next() {
    Claim first = line.first();
    Ranked best = first != null && admits(first, first) ? first : null;
    for (int i = 0; i < jointLines.size(); i++) {
      JointClaim joint = Objects.requireNonNull(jointLines.get(i).first());
      if ((best == null || joint.isAheadOf(best)) && joint.isAdmitted()) {
        best = joint;
      }
    }
    return best;
  }

  /**
   * Left to the end of an operation, since a unit that passes to the next in line changes nothing.
   */
  private void record() {
    int onDuty = Math.max(busy, capacity); // A unit that finishes its job after its shift counts.
    if (busy != recordedBusy || onDuty != recordedOnDuty) {
      meter.use(recordedBusy, busy, recordedOnDuty, onDuty);
      recordedBusy = busy;
      recordedOnDuty = onDuty;
    }
  }
}
