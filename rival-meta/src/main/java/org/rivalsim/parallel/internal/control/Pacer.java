package org.rivalsim.parallel.internal.control;

import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.stepping.Pace;

/**
 * Moves a fence with the clock, and has the conductor wait there. Without a pace it does nothing.
 */
final class Pacer {
  private final @Nullable Pace pace;
  private final long until;
  private final LongSupplier clock;
  private final Executor later;
  private long fence = Ticks.NEVER;
  private long suspected = -1;
  private @Nullable Runnable waiting;
  private boolean alarmIsSet;

  /** Takes how to run a task on the conductor's thread, after a {@link Pace#STEP}. */
  Pacer(@Nullable Pace pace, long until, LongSupplier clock, Executor later) {
    this.pace = pace;
    this.until = until;
    this.clock = clock;
    this.later = later;
  }

  boolean hasPace() {
    return pace != null;
  }

  /** The fence for the next round, given the tick that the run has reached. */
  long nextFence(long reached) {
    if (pace != null) {
      long nanos = clock.getAsLong();
      long due = pace.tickAt(nanos);
      pace.reached(reached, nanos);
      fence = due < until ? due : Ticks.NEVER;
    }
    return fence;
  }

  /** Whether a tick is the clock's fence. */
  boolean holdsAt(long tick) {
    return tick == fence && tick != Ticks.NEVER;
  }

  /**
   * Whether it is worth finding out if the run is over, which cancelled timers can hide. That is so
   * once for each long wait.
   */
  boolean mayWaitInVain(long earliestWork) {
    if (pace == null || earliestWork == suspected || pace.secondsBetween(fence, earliestWork) < 1) {
      return false;
    }
    suspected = earliestWork;
    return true;
  }

  /** Runs a task when the clock has moved on, or at an earlier {@link #wake}. */
  void await(Runnable then) {
    waiting = then;
    if (!alarmIsSet) {
      alarmIsSet = true;
      later.execute(
          () -> {
            alarmIsSet = false;
            wake();
          });
    }
  }

  void wake() {
    Runnable then = waiting;
    waiting = null;
    if (then != null) {
      then.run();
    }
  }

  double secondsBehind() {
    return pace == null ? 0 : pace.secondsBehind();
  }

  Optional<String> warning() {
    return pace == null ? Optional.empty() : pace.warning();
  }
}
