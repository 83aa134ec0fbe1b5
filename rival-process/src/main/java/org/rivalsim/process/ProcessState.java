package org.rivalsim.process;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.debug.Coroutines;
import org.rivalsim.process.internal.CallStack;
import org.rivalsim.process.internal.ProcessErrors;
import org.rivalsim.process.internal.ProcessNames;
import org.rivalsim.process.internal.ResumePoint;
import org.rivalsim.process.internal.WaitError;

/** One process: its frames, and what it waits for. */
final class ProcessState extends CallStack implements SimProcess {
  private enum Phase {
    /** Running, or about to. */
    ACTIVE,
    WAITING,
    /** About to run, and to throw the first of its interrupts. */
    INTERRUPTED,
    ENDED
  }

  /** An interrupt that is yet to be thrown. */
  private record Pending(@Nullable Object cause) {}

  /** Its place in the scheduler's table, while it lives. */
  final int slot;

  final long id;

  private final Scheduler scheduler;
  private final @Nullable String name;
  private final Agenda.Alarm alarm = new Agenda.Alarm(this, null);
  private Phase phase = Phase.ACTIVE;

  /** Until it begins: a runnable, or a consumer of its argument. */
  private @Nullable Object body;

  private @Nullable Site argument;

  /** Null during a plain delay. */
  private @Nullable Wait wait;

  private Reply reply = Reply.HAPPENED;
  private double waitingSince;
  private double limit;
  private @Nullable ArrayDeque<Pending> interrupts;
  private @Nullable Line<Ending> joiners;

  ProcessState(
      Scheduler scheduler, int slot, @Nullable String name, Object body, @Nullable Site argument) {
    this.scheduler = scheduler;
    this.slot = slot;
    this.name = name;
    this.body = body;
    this.argument = argument;
    id = scheduler.nextSerial();
  }

  /** Runs it until it waits or ends, and says whether it has ended. */
  boolean step() {
    boolean ended;
    try {
      ended = body == null ? resume() : start(body);
    } catch (Interrupt uncaught) {
      throw uncaught.notCaughtBy(ProcessErrors.describe(name, uncaught, loader()));
    }
    if (ended) {
      phase = Phase.ENDED;
      interrupts = null;
      while (joiners != null && !joiners.isEmpty()) {
        Objects.requireNonNull(joiners.poll()).complete();
      }
    }
    return ended;
  }

  private boolean start(Object first) {
    Site site = argument;
    body = null;
    argument = null;
    if (site == null) {
      return begin((Runnable) first);
    }
    try {
      return begin((Consumer<?>) first, site);
    } catch (ClassCastException cast) {
      throw new WaitError(
          ProcessErrors.wrongSite((Consumer<?>) first, site).orElseThrow(() -> cast));
    }
  }

  boolean mayWait() {
    return takePermit();
  }

  void delay(double duration) {
    throwIfInterrupted(Checks.time("a delay", duration));
    suspend(duration);
  }

  boolean happens(Wait what, double patience) {
    waitFor(what, patience, Reply.HAPPENED);
    return what.happened();
  }

  /** The result means nothing if the process is suspending. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
  <R> R await(Wait what, double patience, Reply result) {
    waitFor(what, patience, result);
    return (R) result.to(what);
  }

  private void waitFor(Wait what, double patience, Reply result) {
    Checks.time("patience", patience);
    scheduler.serveDue();
    if (what.attempt(this)) {
      return;
    }
    if (patience == 0) {
      what.recordGaveUp(0);
      if (scheduler.isTraced()) {
        scheduler.activities().gaveUp(this, what);
      }
      return;
    }
    throwIfInterrupted(what.remaining(patience));
    what.begin(this);
    wait = what;
    reply = result;
    suspend(patience);
  }

  private void suspend(double atMost) {
    scheduler.set(alarm, atMost);
    waitingSince = scheduler.now();
    limit = atMost;
    phase = Phase.WAITING;
    suspend();
  }

  private void throwIfInterrupted(double remaining) {
    if (interrupts != null && !interrupts.isEmpty()) {
      throw new Interrupt(interrupts.remove().cause(), remaining);
    }
  }

  /** Its delay or its patience is over. */
  void timeIsUp() {
    if (wait != null && scheduler.isTraced()) {
      scheduler.activities().gaveUp(this, wait);
    }
    wake();
  }

  /** Ends the wait, whether or not it has happened, and lines the process up to run. */
  void wake() {
    if (wait != null) {
      wait.withdraw();
    }
    scheduler.agenda.cancel(alarm);
    phase = Phase.ACTIVE;
    scheduler.makeReady(this);
  }

  @Override
  public @Nullable Object outcome() {
    Wait over = wait;
    wait = null;
    if (phase == Phase.INTERRUPTED) {
      phase = Phase.ACTIVE;
      double left = limit - (scheduler.now() - waitingSince);
      throwIfInterrupted(Math.max(0, over == null ? left : over.remaining(left)));
    }
    return over == null ? null : reply.to(over);
  }

  @Override
  protected ClassLoader loader() {
    return scheduler.loader();
  }

  @Override
  protected @Nullable Coroutines threads() {
    return scheduler.threads();
  }

  @Override
  protected String threadName(Object first) {
    return scheduler.siteName() + "/" + (name != null ? name : ProcessNames.of(first));
  }

  @Override
  public boolean interrupt(@Nullable Object cause) {
    if (scheduler.isRunning(this)) {
      throw Checks.misuse("a process cannot interrupt itself: return, or throw an exception");
    }
    disturb(cause);
    scheduler.serveDue();
    return isAlive();
  }

  void disturb(@Nullable Object cause) {
    if (phase == Phase.ENDED
        || (wait != null && cause instanceof Preemption lost && wait.survives(lost))) {
      return;
    }
    if (scheduler.isTraced()) {
      scheduler.activities().interrupted(this, cause);
    }
    if (interrupts == null) {
      interrupts = new ArrayDeque<>(1);
    }
    interrupts.add(new Pending(cause));
    if (phase == Phase.WAITING) {
      wake();
      phase = Phase.INTERRUPTED;
    }
  }

  /** A process that gives up a claim before it learns of its loss has nothing left to learn. */
  void forgetPreemptionOf(Claim claim) {
    if (interrupts != null) {
      // The first has already ended a wait, which has to say why.
      Pending kept = phase == Phase.INTERRUPTED ? interrupts.peek() : null;
      interrupts.removeIf(
          each -> each != kept && each.cause() instanceof Preemption lost && lost.claim() == claim);
    }
  }

  @Override
  public void join() {
    join(Double.POSITIVE_INFINITY);
  }

  @Override
  public boolean join(double patience) {
    return scheduler.waiter("join()").happens(ending(), patience);
  }

  @Override
  public Wait ending() {
    return new Ending(this);
  }

  @Override
  public boolean isAlive() {
    return phase != Phase.ENDED;
  }

  /** Who it is, where it waits and for what. */
  String describeWait() {
    return describePlace() + " for " + (wait == null ? "an interrupt" : wait);
  }

  String describePlace() {
    return this + (place().isEmpty() ? "" : " at " + place());
  }

  /** The file and line of its wait; empty while it runs. */
  String place() {
    List<ResumePoint> frames = resumePoints();
    return frames.isEmpty() ? "" : frames.get(0).place();
  }

  @Nullable Wait currentWait() {
    return wait;
  }

  /** The length of its delay, or its patience. */
  double limit() {
    return limit;
  }

  /** Only before it begins. */
  void traceSpawn(Activities activities) {
    activities.spawned(this, name, Objects.requireNonNull(body));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  /** The same in every run, so that a hash table of processes has a repeatable order. */
  @Override
  public int hashCode() {
    return (int) id;
  }

  /** Its name; or, while it waits, its outermost method that has one. */
  @Override
  public String toString() {
    if (name != null) {
      return name;
    }
    String outermost = "a process";
    for (ResumePoint frame : resumePoints()) {
      if (!frame.method().startsWith("lambda$")) {
        outermost = frame.method() + "()";
      }
    }
    return outermost;
  }

  private static final class Ending extends Wait {
    private final ProcessState awaited;

    Ending(ProcessState awaited) {
      super(awaited.scheduler);
      this.awaited = awaited;
    }

    @Override
    boolean tryNow(ProcessState process) {
      if (process == awaited) {
        throw Checks.misuse("a process cannot wait for its own end");
      }
      return !awaited.isAlive();
    }

    @Override
    void enter(ProcessState process) {
      if (awaited.joiners == null) {
        awaited.joiners = new Line<>();
      }
      awaited.joiners.add(this);
    }

    @Override
    void leave() {
      Objects.requireNonNull(awaited.joiners).remove(this);
    }

    @Override
    public String toString() {
      return "the end of " + awaited;
    }
  }
}
