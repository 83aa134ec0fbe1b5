package org.rivalsim.examples.queueing.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.examples.queueing.HeapBudget;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.examples.queueing.input.ArrivalLog;
import org.rivalsim.examples.queueing.input.Clock;
import org.rivalsim.spi.Parameters;

/** A scenario's {@code model}, read and checked. Immutable. */
final class Scenario {
  final List<StationPlan> stations;
  final List<JobClass> classes;
  final List<String> classWarnings;
  final Clock clock;
  final @Nullable Periods periods;
  final boolean records;
  final HeapBudget budget;

  // As they were written. A copy that was sent to another node has neither.
  private final transient @Nullable Parameters model;
  private final transient @Nullable Parameters sections;

  /** The same scenario with other plans for its stations. */
  Scenario(Scenario same, List<StationPlan> plans) {
    stations = List.copyOf(plans);
    classes = same.classes;
    classWarnings = same.classWarnings;
    clock = same.clock;
    periods = same.periods;
    records = same.records;
    budget = same.budget;
    model = null;
    sections = null;
  }

  Scenario(Parameters model, Parameters sections) {
    this.model = model;
    this.sections = sections;
    List<String> keys = sections.keys();
    var names = new Names();
    keys.forEach(names::add);
    var known = new Classes(model.section("classes"));

    // Logs come first, since they may decide time 0 and name the classes.
    Clock undated = Clock.read(model);
    List<List<@Nullable LogInflow>> logs = new ArrayList<>();
    List<ArrivalLog> allLogs = new ArrayList<>();
    var memory = new Memory(sections);
    for (String key : keys) {
      Parameters station = sections.section(key).allowOnly(StationPlan.KEYS);
      List<@Nullable LogInflow> own = new ArrayList<>();
      for (Parameters stream : station.list("arrivals", Parameters::section)) {
        LogInflow log = null;
        if (stream.has("file")) {
          log =
              LogInflow.read(stream, usual(stream, known), known, undated, !station.has("service"));
          allLogs.add(log.log());
          memory.addLog(log.log().size(), key);
        }
        own.add(log);
      }
      logs.add(own);
    }
    clock = undated.startingWith(allLogs);

    List<StationPlan> plans = new ArrayList<>();
    for (String key : keys) {
      Parameters station = sections.section(key);
      List<Inflow> inflows = inflows(station, logs.get(plans.size()), known, clock);
      plans.add(new StationPlan(key, station, inflows, names, known, clock));
    }
    stations = List.copyOf(plans);
    classes = known.all();
    classWarnings = known.warnings();
    periods = Periods.read(model, clock, keys.size());
    records = model.withDefault("records", "false").bool("records");
    stations.forEach(plan -> check(plan, sections));
    budget = memory.finish(stations, periods, isPlain());
  }

  Parameters model() {
    return Objects.requireNonNull(model);
  }

  /** Those of the stations. */
  Parameters sections() {
    return Objects.requireNonNull(sections);
  }

  /** Whether plain stations can do all that the scenario asks. */
  boolean isPlain() {
    return periods == null && !records && stations.stream().allMatch(plan -> plan.isPlain);
  }

  private static List<Inflow> inflows(
      Parameters station, List<@Nullable LogInflow> logs, Classes classes, Clock clock) {
    List<Inflow> inflows = new ArrayList<>();
    for (Parameters stream : station.list("arrivals", Parameters::section)) {
      LogInflow log = logs.get(inflows.size());
      if (log != null) {
        inflows.add(log.on(clock));
      } else if (stream.has("rates")) {
        inflows.add(new RateInflow(stream, usual(stream, classes), clock));
      } else {
        inflows.add(GapInflow.read(stream, usual(stream, classes)));
      }
    }
    return List.copyOf(inflows);
  }

  private static JobClass usual(Parameters stream, Classes classes) {
    return stream.has("class")
        ? classes.known(stream.string("class"), stream, "class")
        : JobClass.DEFAULT;
  }

  private void check(StationPlan plan, Parameters sections) {
    boolean allLogged =
        plan.jobs == 0
            && !plan.inflows.isEmpty()
            && plan.inflows.stream()
                .allMatch(one -> one instanceof LogInflow log && log.hasService());
    if (plan.service == null && !allLogged) {
      throw sections.error(
          plan.name,
          "a station needs a 'service', or a log with a 'service-column' or an 'end-column'");
    }
    for (int target : plan.routes.targets()) {
      if (stations.get(target).service == null) {
        throw sections.error(
            stations.get(target).name, "needs a 'service' for the jobs from '" + plan.name + "'");
      }
    }
    if (plan.routes.shortest().stream().map(one -> stations.get(one).blocks).distinct().count()
        > 1) {
      throw sections
          .section(plan.name)
          .error("join-shortest", "these stations must all have the same 'when-full'");
    }
  }
}
