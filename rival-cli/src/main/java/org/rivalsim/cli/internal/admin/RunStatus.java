package org.rivalsim.cli.internal.admin;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.parallel.Progress;

/**
 * A live run at one moment, as {@code GET /api/status} reports it. Field names are those of the
 * JSON, and so are fixed.
 *
 * @param state {@code running}, {@code paused} or {@code finished}
 * @param stall why GVT stands still, if it does
 * @param seconds real time since the run began
 * @param mostRolledBack objects with the most requests undone, most first
 * @param holdingGvt objects with the earliest next request, and its lead over GVT
 * @param runs of replications or an experiment, whose events are those of the finished runs
 * @param secondsBehind how far a paced run lags the clock; 0 while it keeps up
 */
public record RunStatus(
    String state,
    Optional<String> stall,
    double gvt,
    double until,
    double seconds,
    long heapBytes,
    EventCounts events,
    List<Group> groups,
    List<Spread> nodes,
    List<RankedObject> mostRolledBack,
    List<RankedObject> holdingGvt,
    @Nullable Runs runs,
    double secondsBehind) {

  /** How many runs have finished, and how many there are to be. */
  record Runs(int done, int planned) {}

  /** The objects that a glob selects, with the least and greatest lead of LVT over GVT. */
  record Group(
      String match,
      long objects,
      Map<String, Object> tuning,
      EventCounts events,
      double minLead,
      double maxLead) {}

  record Spread(String name, double minLead, double maxLead) {}

  record RankedObject(String object, double value) {}

  /** A group's counts are taken from the progress, which is fresher than the sample. */
  public static RunStatus of(
      Progress progress, boolean finished, double until, ObjectSample sample) {
    List<Group> groups =
        sample.groups().stream()
            .map(
                g ->
                    new Group(
                        g.match(),
                        g.objects(),
                        g.tuning(),
                        progress.groups().getOrDefault(g.match(), g.events()),
                        g.minLead(),
                        g.maxLead()))
            .toList();
    Runtime jvm = Runtime.getRuntime();
    return new RunStatus(
        finished ? "finished" : progress.paused() ? "paused" : "running",
        progress.stall(),
        progress.gvt(),
        until,
        progress.wallSeconds(),
        jvm.totalMemory() - jvm.freeMemory(),
        progress.events(),
        groups,
        sample.nodes(),
        sample.mostRolledBack(),
        sample.holdingGvt(),
        null,
        progress.secondsBehind());
  }

  /** All that the sequential engine tells. */
  public static RunStatus of(double time, double until, double seconds, long events) {
    return of(time, until, seconds, events, null, 0);
  }

  static RunStatus of(
      double time,
      double until,
      double seconds,
      long events,
      @Nullable Runs runs,
      double secondsBehind) {
    Runtime jvm = Runtime.getRuntime();
    return new RunStatus(
        "running",
        Optional.empty(),
        time,
        until,
        seconds,
        jvm.totalMemory() - jvm.freeMemory(),
        new EventCounts(events, 0, 0, 0, 0),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        runs,
        secondsBehind);
  }

  RunStatus finished() {
    return new RunStatus(
        "finished",
        stall,
        gvt,
        until,
        seconds,
        heapBytes,
        events,
        groups,
        nodes,
        mostRolledBack,
        holdingGvt,
        runs,
        0);
  }

  /** The real time still needed at the pace so far, or NaN if that cannot be told. */
  double secondsLeft() {
    return Double.isFinite(until) && gvt > 0 ? seconds * (until - gvt) / gvt : Double.NaN;
  }

  /** The share of all requests handled that were undone. */
  public static double waste(EventCounts events) {
    long handled = events.committed() + events.rolledBack();
    return handled == 0 ? 0 : (double) events.rolledBack() / handled;
  }
}
