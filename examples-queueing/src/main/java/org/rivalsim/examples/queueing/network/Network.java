package org.rivalsim.examples.queueing.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.StopReason;
import org.rivalsim.World;
import org.rivalsim.examples.queueing.BranchingStation;
import org.rivalsim.experiment.Branch;
import org.rivalsim.experiment.Branchable;
import org.rivalsim.spi.Parameters;
import org.rivalsim.spi.TimeReader;

/** A network of stations, as a scenario describes it. */
public final class Network implements Branchable, TimeReader {
  /** The end of a run for which none is given. */
  public static final double DEFAULT_UNTIL = 100_000;

  private static final String EXAMPLE =
      """
      desk {
        servers = 3
        arrivals { distribution = exponential, rate = 0.2 }
        service { distribution = exponential, mean = 10 }
      }
      """;

  private final Scenario scenario;
  private final Model objects;
  private final boolean exampleForFile;

  /** Reads a scenario's {@code model}. Without the key {@code stations} it is a small example. */
  public Network(Parameters model) {
    boolean example = !model.has("stations");
    if (!example && model.section("stations").keys().isEmpty()) {
      throw model.error("stations", "is empty: a network needs a station");
    }
    exampleForFile = example && !model.place().isEmpty();
    scenario = new Scenario(model, example ? Parameters.parse(EXAMPLE) : model.section("stations"));
    objects = objectsOf(scenario, scenario.isPlain(), null);
  }

  private Network(Scenario scenario, boolean plain, Changes changes, boolean exampleForFile) {
    this.scenario = scenario;
    this.exampleForFile = exampleForFile;
    objects = objectsOf(scenario, plain, changes);
  }

  private static Model objectsOf(Scenario scenario, boolean plain, @Nullable Changes changes) {
    return plain
        ? new PlainStations(scenario.stations, scenario.budget, changes)
        : new Facilities(scenario, changes);
  }

  @Override
  public void takeOver(Model base, Branch branch) {
    if (!(base instanceof Network before)) {
      throw new InputException("a queueing network can only take over from another");
    }
    var both = new Replanning(before.scenario, scenario, branch.time());
    boolean plain = before.scenario.isPlain() && scenario.isPlain();
    branch.replace(
        new Network(before.scenario, plain, new Changes(branch.time(), Map.of()), exampleForFile),
        branch.time(),
        new Network(new Scenario(scenario, both.plans), plain, both.changes, exampleForFile));
    var grouping = new Grouping(both.plans);
    both.changes.stations().keySet().stream()
        .map(station -> both.plans.get(grouping.namesake(station)).name)
        .distinct()
        .forEach(
            name -> branch.send(name, plain ? BranchingStation.CHANGE : new Facility.Replan()));
  }

  /** Whether an end is one that the user gave, rather than a bound on the run. */
  static boolean isChosen(double until) {
    return Double.isFinite(until) && until != DEFAULT_UNTIL;
  }

  @Override
  public double time(Parameters section, String key) {
    return scenario.clock.time(section, key);
  }

  @Override
  public double duration(Parameters section, String key) {
    return scenario.clock.duration(section, key);
  }

  @Override
  public void build(World world) {
    objects.build(world);
  }

  @Override
  public Map<String, Object> results(Result result) {
    return objects.results(result);
  }

  @Override
  public List<String> warnings(Result result) {
    List<String> warnings = new ArrayList<>(scenario.classWarnings);
    if (exampleForFile) {
      warnings.add("The scenario has no 'model.stations', so this is the built-in example.");
    }
    double end =
        result.stopReason() == StopReason.DRAINED ? Double.POSITIVE_INFINITY : result.endTime();
    for (StationPlan plan : scenario.stations) {
      long places = (long) plan.shifts.servers(0) + plan.waitingRoom;
      if (plan.jobs > places) {
        warnings.add(
            "Station '"
                + plan.name
                + "' starts with "
                + plan.jobs
                + " jobs but has places for "
                + places
                + ", so the others are lost at time 0: raise 'waiting-room', or lower 'jobs'.");
      }
      plan.inflows.forEach(inflow -> warnings.addAll(inflow.warnings(end)));
    }
    IdleEnd.warning(scenario.stations, result).ifPresent(warnings::add);
    warnings.addAll(objects.warnings(result));
    return warnings.stream().distinct().toList();
  }
}
