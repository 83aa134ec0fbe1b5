package org.rivalsim.examples.queueing.network;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Shared;
import org.rivalsim.StopReason;
import org.rivalsim.World;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.examples.queueing.Sink;
import org.rivalsim.examples.queueing.Station;
import org.rivalsim.examples.queueing.network.Sums.Of;
import org.rivalsim.stats.Statistics;

/** A network in which each station is a {@link Node} of some {@link Facility}. */
final class Facilities implements Model {
  private final Scenario scenario;
  private final List<StationPlan> stations;
  private final Grouping grouping;

  /** Null unless the run branches. */
  private final @Nullable Changes changes;

  Facilities(Scenario scenario, @Nullable Changes changes) {
    this.changes = changes;
    this.scenario = scenario;
    stations = scenario.stations;
    grouping = new Grouping(stations);
  }

  @Override
  public void build(World world) {
    Periods periods = scenario.periods;
    boolean endless =
        stations.stream().flatMap(plan -> plan.inflows.stream()).anyMatch(Inflow::isEndless);
    if (periods != null
        && endless
        && Double.isFinite(world.provisionalUntil())
        && !periods.fit(world.warmup(), world.provisionalUntil())) {
      throw new InputException("model.period: " + Periods.tooMany());
    }
    List<Ref<Facility.Event>> homes = new ArrayList<>();
    List<Long> seeds = new ArrayList<>();
    for (int station = 0; station < stations.size(); station++) {
      homes.add(world.ref(objectOf(station)));
      seeds.add(world.random(stations.get(station).name).nextLong());
    }
    Shared<Layout> layout =
        world.share(
            new Layout(
                stations,
                grouping,
                homes,
                seeds,
                periods,
                scenario.records,
                world.warmup(),
                world.provisionalUntil(),
                new Resolution((double) world.ticksPerUnit()),
                scenario.budget));
    Shared<Changes> branch = changes == null ? null : world.share(changes);
    for (int station = 0; station < stations.size(); station++) {
      StationPlan plan = stations.get(station);
      double lookahead = grouping.sendsAhead(station) ? plan.shortestService() : 0;
      for (int target : plan.routes.targets()) {
        world.link(homes.get(station), homes.get(target), lookahead);
      }
      if (grouping.isNamesake(station)) {
        int namesake = station;
        world.source(
            branch == null
                ? world.add(plan.name, () -> new Facility(layout, namesake))
                : world.add(plan.name, () -> new BranchingFacility(layout, namesake, branch)));
      }
    }
  }

  @Override
  public Map<String, Object> results(Result result) {
    Map<String, Object> byName = new LinkedHashMap<>();
    Periods periods = scenario.periods;
    boolean idleEnd = IdleEnd.isPossible(stations, result);
    PeriodResults.Range range = periods == null ? null : PeriodResults.range(result);
    for (int station = 0; station < stations.size(); station++) {
      StationPlan plan = stations.get(station);
      Map<String, Object> figures = figures(station, recorded(station, result));
      if (idleEnd) {
        Sums total = recorded(station, result).sums(Meter.TOTAL);
        IdleEnd.put(figures, plan.shifts, total.get(Of.BUSY), total.get(Of.ON_DUTY), result);
      }
      if (periods != null && range != null) {
        figures.put(
            "periods",
            new PeriodResults(periods, scenario.clock).of(plan, recorded(station, result), range));
      }
      byName.put(plan.name, figures);
    }
    Map<String, Object> all = StationResults.ofNetwork(byName, result);
    Statistics merged = result.statistics();
    putClasses(
        all,
        (own, name) ->
            StationResults.put(
                own, "meanTimeInSystem", merged.tally(Meter.ofClass(Sink.TIME_IN_SYSTEM, name))));
    return all;
  }

  private Map<String, Object> figures(int station, StationResults own) {
    StationPlan plan = stations.get(station);
    Sums total = own.sums(Meter.TOTAL);
    double onDuty =
        plan.shifts.scheduled() ? total.ratio(Of.ON_DUTY, Of.TIME) : plan.shifts.servers(0);
    Map<String, Object> figures = own.figures(plan.shifts.isUnlimited() ? 1 : onDuty);
    StationResults.put(figures, "servedWithinTarget", own.tally(Meter.ON_TARGET));
    StationResults.put(figures, "meanBatchSize", own.tally(Meter.BATCH_SIZE));
    if (plan.baulking.applies()) {
      own.putShare(figures, "baulkedShare", Meter.BAULKED);
    }
    if (plan.preemption != Preemption.NONE || plan.failures != null) {
      own.putShare(figures, "interruptionsPerJob", Meter.INTERRUPTED);
    }
    if (total.get(Of.ON_DUTY) > 0) {
      if (plan.shifts.hasMean()) {
        figures.put("meanServers", onDuty);
      }
      if (plan.failures != null) {
        figures.put("downShare", total.ratio(Of.DOWN, Of.ON_DUTY));
      }
      if (plan.routes.targets().stream().anyMatch(target -> stations.get(target).blocks)) {
        figures.put(
            "blockedShare",
            total.ratio(Of.BLOCKED, plan.shifts.isUnlimited() ? Of.TIME : Of.ON_DUTY));
      }
    }
    putClasses(
        figures,
        (ofClass, name) -> {
          StationResults.put(ofClass, "meanWait", own.tally(Meter.ofClass(Station.WAIT, name)));
          StationResults.put(
              ofClass, "meanResponse", own.tally(Meter.ofClass(Station.RESPONSE, name)));
          StationResults.put(
              ofClass, "servedWithinTarget", own.tally(Meter.ofClass(Meter.ON_TARGET, name)));
        });
    return figures;
  }

  /** Adds {@code classes}, with those for which the filler has any figure. */
  private void putClasses(
      Map<String, Object> into, BiConsumer<Map<String, Object>, String> filler) {
    Map<String, Object> classes = new TreeMap<>();
    for (JobClass jobClass : scenario.classes) {
      Map<String, Object> figures = new LinkedHashMap<>();
      filler.accept(figures, jobClass.name());
      if (!figures.isEmpty()) {
        classes.put(jobClass.name(), figures);
      }
    }
    if (!classes.isEmpty()) {
      into.put("classes", classes);
    }
  }

  @Override
  public List<String> warnings(Result result) {
    List<String> warnings = new ArrayList<>();
    boolean open = stations.stream().anyMatch(plan -> !plan.inflows.isEmpty());
    for (int station = 0; station < stations.size(); station++) {
      StationPlan plan = stations.get(station);
      StationResults own = recorded(station, result);
      if (result.stopReason() == StopReason.DRAINED && own.level(Station.JOBS).last() > 0) {
        warnings.add(
            "Station '"
                + plan.name
                + "' still holds jobs at the end: "
                + whyStranded(plan, result.endTime())
                + ", so they would wait for ever. Their waits are in no mean.");
      } else if (open && !plan.isBounded()) {
        own.overload(capacity(plan, own, result.endTime())).ifPresent(warnings::add);
      }
    }
    return warnings;
  }

  private static String whyStranded(StationPlan plan, double end) {
    ServiceBatch batch = plan.batch;
    return batch != null
            && batch.min() > 1
            && Double.isInfinite(batch.maxWait())
            && plan.shifts.mostAfter(end) > 0
        ? "they are too few for a batch, and 'service-batch' has no 'max-wait'"
        : "a schedule ends with no server on duty";
  }

  /** The mean number of servers that could work, scaled up by the places that batches left free. */
  private static double capacity(StationPlan plan, StationResults own, double end) {
    Sums total = own.sums(Meter.TOTAL);
    double able = total.get(Of.ON_DUTY) - total.get(Of.DOWN) - total.get(Of.BLOCKED);
    double servers =
        plan.shifts.isUnlimited() ? plan.shifts.mostAfter(end) : able / total.get(Of.TIME);
    return plan.batch == null
        ? servers
        : servers * plan.batch.max() / own.tally(Meter.BATCH_SIZE).mean();
  }

  private StationResults recorded(int station, Result result) {
    return new StationResults(
        stations.get(station).name,
        result.statistics().of(objectOf(station)),
        grouping.prefix(station));
  }

  private String objectOf(int station) {
    return stations.get(grouping.namesake(station)).name;
  }
}
