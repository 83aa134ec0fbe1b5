package org.rivalsim.examples.queueing.network;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Shared;
import org.rivalsim.World;
import org.rivalsim.examples.queueing.BranchingStation;
import org.rivalsim.examples.queueing.Distribution;
import org.rivalsim.examples.queueing.HeapBudget;
import org.rivalsim.examples.queueing.Job;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.examples.queueing.Routing;
import org.rivalsim.examples.queueing.Station;
import org.rivalsim.examples.queueing.StationSpec;

/**
 * A network in which each station is a {@link Station}.
 *
 * @param changes null unless the run branches
 */
record PlainStations(List<StationPlan> stations, HeapBudget budget, @Nullable Changes changes)
    implements Model {
  @Override
  public void build(World world) {
    stations.forEach(plan -> world.source(world.ref(plan.name)));
    for (int station = 0; station < stations.size(); station++) {
      StationPlan plan = stations.get(station);
      Map<Ref<Job>, Double> routes = new LinkedHashMap<>();
      plan.routes
          .usual()
          .probabilities()
          .forEach((target, chance) -> routes.put(world.ref(stations.get(target).name), chance));
      StationSpec own =
          specOf(plan, new Resolution((double) world.ticksPerUnit()))
              .routing(Routing.EXIT.or(routes))
              .budget(budget);
      routes.keySet().forEach(target -> world.link(world.ref(plan.name), target, own.lookahead()));
      Shared<StationSpec> spec = world.share(own);
      if (changes == null) {
        world.add(plan.name, () -> new Station(spec));
      } else {
        Shared<BranchingStation.Change> change = world.share(changeOf(station, changes));
        world.add(plan.name, () -> new BranchingStation(spec, change));
      }
    }
  }

  private BranchingStation.Change changeOf(int station, Changes all) {
    StationPlan plan = stations.get(station);
    Map<Integer, Double> stretches = all.stations().getOrDefault(station, Map.of());
    return new BranchingStation.Change(
        all.time(),
        all.stations().containsKey(station),
        plan.shifts.servers(0),
        IntStream.range(0, plan.inflows.size())
            .mapToObj(stream -> stretches.getOrDefault(stream, 1.0))
            .toList());
  }

  /** The mean number of servers on duty. Only a branch gives a plain station a schedule. */
  private static double onDuty(StationPlan plan, StationResults own) {
    return plan.shifts.servers(0)
        + (plan.shifts.scheduled() ? own.level(BranchingStation.ADDED_SERVERS).mean() : 0);
  }

  @Override
  public Map<String, Object> results(Result result) {
    Map<String, Object> byName = new LinkedHashMap<>();
    boolean idleEnd = IdleEnd.isPossible(stations, result);
    for (StationPlan plan : stations) {
      StationResults own = StationResults.of(plan.name, result);
      double onDuty = onDuty(plan, own);
      Map<String, Object> figures = own.figures(plan.shifts.isUnlimited() ? 1 : onDuty);
      if (plan.shifts.hasMean()) {
        figures.put("meanServers", onDuty);
      }
      if (idleEnd) {
        double span = Math.max(0, result.endTime() - result.warmup());
        double busy = own.level(Station.BUSY).mean() * span;
        IdleEnd.put(figures, plan.shifts, busy, onDuty * span, result);
      }
      Map<String, Object> classes = own.waitsByClass();
      if (!classes.isEmpty()) {
        figures.put("classes", classes);
      }
      byName.put(plan.name, figures);
    }
    return StationResults.ofNetwork(byName, result);
  }

  @Override
  public List<String> warnings(Result result) {
    List<String> warnings = new ArrayList<>();
    boolean open = stations.stream().anyMatch(plan -> !plan.inflows.isEmpty());
    for (StationPlan plan : stations) {
      if (open && !plan.isBounded()) {
        StationResults own = StationResults.of(plan.name, result);
        own.overload(onDuty(plan, own)).ifPresent(warnings::add);
      }
    }
    long turnedAway =
        result.statistics().counter(Station.LOST).total()
            + result.statistics().counter(Station.RENEGED).total();
    if (turnedAway > 0) {
      stations.stream()
          .filter(PlainStations::hasRoundedConstant)
          .findFirst()
          .ifPresent(plan -> warnings.add(rounding(plan)));
    }
    return warnings;
  }

  private static StationSpec specOf(StationPlan plan, Resolution resolution) {
    StationSpec spec =
        StationSpec.serving(Objects.requireNonNull(plan.service))
            .servers(plan.shifts.mostAfter(Double.MAX_VALUE)) // Those after a branch.
            .waitingRoom(plan.waitingRoom)
            .jobs(plan.jobs);
    for (Map.Entry<JobClass, Distribution> own : plan.serviceByClass.entrySet()) {
      spec = spec.serving(own.getKey(), own.getValue());
    }
    if (plan.patience != null) {
      spec = spec.patience(plan.patience);
    }
    for (Inflow inflow : plan.inflows) {
      spec = spec.arrivals(fitted(inflow, plan, resolution).asArrivals());
    }
    return spec;
  }

  /**
   * Where a tick decides whether a job is turned away, constant gaps must add up to the service.
   */
  private static Inflow fitted(Inflow inflow, StationPlan plan, Resolution resolution) {
    return plan.isBounded() && inflow instanceof GapInflow gaps
        ? new GapInflow(
            resolution.fit(gaps.gap(), plan.serviceOf(gaps.jobClass())), gaps.jobClass(), null)
        : inflow;
  }

  private static boolean hasRoundedConstant(StationPlan plan) {
    Stream<Distribution> gaps =
        plan.inflows.stream()
            .map(inflow -> fitted(inflow, plan, Resolution.USUAL))
            .flatMap(
                inflow -> inflow instanceof GapInflow own ? Stream.of(own.gap()) : Stream.empty());
    return Stream.of(gaps, plan.services(), Stream.ofNullable(plan.patience))
        .flatMap(durations -> durations)
        .anyMatch(Resolution.USUAL::isRoundedConstant);
  }

  private static String rounding(StationPlan plan) {
    return "Station '"
        + plan.name
        + "' has a constant duration that is rounded to ticks. Events that should coincide"
        + " may then not, and jobs be turned away for that alone: choose a unit of time in which the"
        + " constants are round.";
  }
}
