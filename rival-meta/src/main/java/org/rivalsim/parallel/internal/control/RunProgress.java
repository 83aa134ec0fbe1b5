package org.rivalsim.parallel.internal.control;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.clusters.Clocks;
import org.rivalsim.internal.gvt.estimator.Rounds;
import org.rivalsim.parallel.Progress;
import org.rivalsim.parallel.internal.lane.LaneReport;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Zones;

/**
 * A run after one GVT round. Rounds are far more frequent than readers, so it only keeps what the
 * round gave and works out the rest when asked.
 *
 * @param time GVT in ticks
 * @param counts by group
 * @param actors how many pairs are actors
 * @param complaint the watchdog's, if it has one
 */
public record RunProgress(
    RunPlan plan,
    long round,
    long time,
    boolean paused,
    long wallNanos,
    List<EventCounts> counts,
    long migrations,
    int actors,
    @Nullable String holderName,
    Zones zones,
    List<Clocks> clocks,
    @Nullable String complaint,
    double secondsBehind)
    implements Progress {

  static RunProgress atStart(RunPlan plan) {
    List<EventCounts> none = Collections.nCopies(plan.groupNames().size(), EventCounts.NONE);
    return new RunProgress(
        plan, 0, 0, false, 0, none, 0, 0, null, plan.zones(), List.of(), null, 0);
  }

  RunProgress after(Rounds.Estimate<LaneReport> estimate, long reached, long nanos, Zones now) {
    LaneReport news = estimate.report().news();
    return new RunProgress(
        plan,
        estimate.report().round(),
        reached,
        paused,
        nanos,
        news.countsPlus(counts),
        migrations + news.migrations(),
        actors + news.actors(),
        news.holder(),
        now,
        estimate.clocks(),
        null,
        0);
  }

  RunProgress withPause(boolean standsStill) {
    return with(standsStill, complaint, secondsBehind);
  }

  public RunProgress withComplaint(@Nullable String text) {
    return with(paused, text, secondsBehind);
  }

  public RunProgress withLag(double seconds) {
    return with(paused, complaint, seconds);
  }

  private RunProgress with(boolean standsStill, @Nullable String text, double lag) {
    return new RunProgress(
        plan,
        round,
        time,
        standsStill,
        wallNanos,
        counts,
        migrations,
        actors,
        holderName,
        zones,
        clocks,
        text,
        lag);
  }

  @Override
  public double gvt() {
    return plan.run().ticks().units(time);
  }

  @Override
  public double wallSeconds() {
    return (double) wallNanos / 1e9;
  }

  @Override
  public EventCounts events() {
    return counts.stream().reduce(EventCounts.NONE, EventCounts::plus);
  }

  @Override
  public Map<String, EventCounts> groups() {
    Map<String, EventCounts> groups = new LinkedHashMap<>();
    List<String> names = plan.groupNames();
    for (int group = 0; group < names.size(); group++) {
      groups.merge(names.get(group), counts.get(group), EventCounts::plus);
    }
    return Collections.unmodifiableMap(groups);
  }

  @Override
  public List<Cluster> clusters() {
    Ticks ticks = plan.run().ticks();
    List<Cluster> clusters = new ArrayList<>();
    for (int zone = 1; zone < clocks.size(); zone++) {
      Clocks its = clocks.get(zone);
      clusters.add(
          new Cluster(
              zones.cluster(zone).orElseThrow(),
              ticks.units(its.input().time()),
              ticks.units(its.horizon().time()),
              ticks.units(its.output().time())));
    }
    return clusters;
  }

  @Override
  public Optional<String> holder() {
    return Optional.ofNullable(holderName);
  }

  @Override
  public Optional<String> stall() {
    return Optional.ofNullable(complaint);
  }

  @Override
  public String toString() {
    return "GVT " + gvt() + (paused ? " (paused), " : ", ") + events();
  }
}
