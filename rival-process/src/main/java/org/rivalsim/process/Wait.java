package org.rivalsim.process;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.process.internal.Waits;

/**
 * Something that a process can wait for, alone or in {@link Site#anyOf} and {@link Site#allOf}.
 *
 * <p>It is in no line and takes nothing except while a process waits for it. One that has not
 * happened may be waited for again; one that has stays so.
 */
public abstract class Wait extends PriorityLine.Entry {
  final Scheduler scheduler;
  private final int id;

  /** The process that waits for this now. */
  @Nullable ProcessState waiter;

  /** The larger wait of which this is a part, while it is waited for. */
  @Nullable Wait whole;

  private boolean happened;
  private double since;

  Wait(Scheduler scheduler) {
    this.scheduler = scheduler;
    id = (int) scheduler.nextSerial();
  }

  /** Whether it has happened. */
  public final boolean happened() {
    return happened;
  }

  /** Waits until it happens. */
  @Waits
  public final void await() {
    await(Double.POSITIVE_INFINITY);
  }

  /** Waits at most this long, and says whether it happened. */
  @Waits
  public final boolean await(double patience) {
    return scheduler.waiter("await()").happens(this, patience);
  }

  /** Does what is waited for, if that is possible at once. */
  abstract boolean tryNow(ProcessState process);

  /** Joins the line, or sets the timer. This never completes a wait. */
  abstract void enter(ProcessState process);

  /** Undoes {@link #enter}, for a wait that has not happened. */
  abstract void leave();

  /** Where its line and waits are recorded. */
  @Nullable Meter meter() {
    return null;
  }

  /** The waits that it is made of, for a trace. */
  List<? extends Wait> parts() {
    return List.of();
  }

  /** Whether it holds all the claims among its {@link #parts}, and only time has yet to pass. */
  boolean isWorking() {
    return false;
  }

  /** An alarm that this wait has set rings. */
  void timeIsUp() {
    complete();
  }

  /** Tells a wait that has parts. */
  void partHappened(Wait part) {}

  /** Whether it deals with this preemption itself, so that its process is not interrupted. */
  boolean survives(Preemption preemption) {
    return false;
  }

  /** What an {@link Interrupt} gives as remaining, when this much patience is left. */
  double remaining(double patience) {
    return patience;
  }

  /** Happens without waiting if it can, and says whether it has happened. */
  final boolean attempt(ProcessState process) {
    requireUsable();
    if (!happened && tryNow(process)) {
      happened = true;
      recordServed(0, 0);
    }
    return happened;
  }

  final void begin(ProcessState process) {
    requireUsable();
    waiter = process;
    since = scheduler.now();
    enter(process);
    recordQueued();
  }

  /** Called by what was waited for, once it has taken this out of its line and served it. */
  final void complete() {
    ProcessState process = waiter;
    Wait larger = whole;
    waiter = null;
    whole = null;
    happened = true;
    recordServed(-1, scheduler.now() - since);
    if (larger != null) {
      larger.partHappened(this);
    } else if (process != null) {
      process.wake();
    }
  }

  final void withdraw() {
    if (waiter != null) {
      leave();
      waiter = null;
      whole = null;
      recordGaveUp(-1);
    }
  }

  /** For a wait that is served as part of another. */
  final void markHappened() {
    happened = true;
  }

  void requireUsable() {
    if (waiter != null) {
      throw Checks.misuse(
          "this wait for " + this + " is in use: make one for each time it is waited for at once");
    }
  }

  void recordQueued() {
    Meter meter = meter();
    if (meter != null) {
      meter.queued();
    }
  }

  void recordServed(int lineChange, double waited) {
    Meter meter = meter();
    if (meter != null) {
      meter.served(lineChange, waited);
    }
  }

  void recordGaveUp(int lineChange) {
    Meter meter = meter();
    if (meter != null) {
      meter.gaveUp(lineChange);
    }
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return this == other;
  }

  /** The same in every run, so that a hash table of waits has a repeatable order. */
  @Override
  public final int hashCode() {
    return id;
  }

  /** What is waited for. */
  @Override
  public abstract String toString();
}
