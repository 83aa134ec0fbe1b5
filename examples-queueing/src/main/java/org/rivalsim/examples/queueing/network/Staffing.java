package org.rivalsim.examples.queueing.network;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which of a station's servers can work, under its {@link Shifts} and {@link Failures}. This is a
 * view, made when needed: released checkpoints hold the shift and the breakdowns in {@link Node}.
 */
record Staffing(StationPlan plan, long shift, @Nullable Breakdowns breakdowns) {
  int onDuty() {
    return plan.shifts.servers(shift);
  }

  int down() {
    return breakdowns == null ? 0 : breakdowns.down(onDuty());
  }

  /** The servers that are on duty, not down, and not among those that blocked jobs hold. */
  int usable(int held) {
    int countedTwice = breakdowns == null ? 0 : breakdowns.downAndHeld(onDuty());
    return Math.max(0, onDuty() - down() - held + countedTwice);
  }

  boolean isClosedForGood() {
    return onDuty() == 0 && Double.isInfinite(plan.shifts.end(shift));
  }

  /** The time of the next change of shift, failure or repair. */
  double nextChange() {
    double shiftEnd = plan.shifts.end(shift);
    return breakdowns == null ? shiftEnd : Math.min(shiftEnd, breakdowns.nextChange());
  }

  /** Whether that change is one of shift, which goes first in a tie. */
  boolean shiftEndsNext() {
    return nextChange() == plan.shifts.end(shift);
  }

  /**
   * Applies the next failure or repair, and returns a job for each service that it interrupts. A
   * failure strikes every job in service, or that of one sound server, which may be idle.
   */
  List<Visit> failOrRepair(
      Streams streams, Servers servers, Collection<Visit> blocked, boolean hasJobs) {
    Breakdowns state = Objects.requireNonNull(breakdowns);
    Failures failures = Objects.requireNonNull(plan.failures);
    int sound = onDuty() - down();
    int failed = state.change(failures, streams.of("failures"));
    if (failed < 0 || !hasJobs || servers.areShared()) {
      return List.of();
    }
    List<Visit> exposed = new ArrayList<>(servers.onePerServer());
    if (failures.together()) {
      return exposed;
    } else if (failed >= onDuty()) {
      return List.of();
    }
    int inService = exposed.size();
    servers.holders(blocked).stream()
        .filter(one -> !state.isOnFailedServer(one))
        .forEach(exposed::add);
    int struck = streams.of("struck").nextInt(Math.max(sound, exposed.size()));
    if (struck < inService) {
      return List.of(exposed.get(struck));
    } else if (struck < exposed.size()) {
      state.failedUnder(failed, exposed.get(struck));
    }
    return List.of();
  }
}
