package org.rivalsim.examples.queueing.network;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rivalsim.Result;
import org.rivalsim.StopReason;

/**
 * The time from the last job's leaving to {@code until}. A run that drains ends before it, so its
 * means leave it out, although the servers are still on duty.
 */
final class IdleEnd {
  /** A shorter part of the run needs no warning. */
  private static final double NOTABLE = 0.05;

  private IdleEnd() {}

  /**
   * Whether the arrivals run out, and the user chose an end. It is the same in all replications.
   */
  static boolean isPossible(List<StationPlan> stations, Result result) {
    List<Inflow> inflows = stations.stream().flatMap(plan -> plan.inflows.stream()).toList();
    return Network.isChosen(result.until())
        && !inflows.isEmpty()
        && inflows.stream().noneMatch(Inflow::isEndless);
  }

  /** Adds the utilization that counts it, given the busy time and the time on duty before it. */
  static void put(
      Map<String, Object> figures, Shifts shifts, double busy, double onDuty, Result result) {
    double end = Math.max(result.endTime(), result.warmup());
    double until = result.stopReason() == StopReason.DRAINED ? result.until() : end;
    double available =
        shifts.isUnlimited()
            ? until - result.warmup()
            : onDuty + shifts.steps().integralTo(until) - shifts.steps().integralTo(end);
    if (available > 0) {
      figures.put("utilizationToUntil", busy / available);
    }
  }

  static Optional<String> warning(List<StationPlan> stations, Result result) {
    double idle = result.until() - result.endTime();
    if (result.stopReason() != StopReason.DRAINED
        || !isPossible(stations, result)
        || idle < NOTABLE * (result.until() - result.warmup())) {
      return Optional.empty();
    }
    return Optional.of(
        "The last job left well before 'until', and the run ended there. 'utilization', 'throughput'"
            + " and 'meanJobs' leave out the idle time that follows; 'utilizationToUntil' counts it.");
  }
}
