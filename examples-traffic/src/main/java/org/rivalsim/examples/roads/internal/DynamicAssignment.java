package org.rivalsim.examples.roads.internal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.World;
import org.rivalsim.examples.roads.internal.demand.TripSource;
import org.rivalsim.examples.roads.internal.network.Network;
import org.rivalsim.examples.roads.internal.network.Network.Link;
import org.rivalsim.examples.roads.internal.network.Text;
import org.rivalsim.examples.roads.internal.results.FlowMaps;
import org.rivalsim.examples.roads.internal.results.RoadResults;
import org.rivalsim.examples.roads.internal.routing.Trips;
import org.rivalsim.examples.roads.internal.simulation.District;
import org.rivalsim.examples.roads.internal.simulation.Districts;
import org.rivalsim.examples.roads.internal.simulation.IterationRecord;
import org.rivalsim.examples.roads.internal.simulation.Junction;
import org.rivalsim.examples.roads.internal.simulation.Loading;
import org.rivalsim.examples.roads.internal.simulation.Roads;
import org.rivalsim.examples.roads.internal.simulation.RouteChoice;
import org.rivalsim.examples.roads.internal.simulation.TimedClosure;
import org.rivalsim.experiment.Branch;
import org.rivalsim.experiment.Branchable;
import org.rivalsim.spi.FlowMap;
import org.rivalsim.spi.ModelMap;
import org.rivalsim.spi.Parameters;
import org.rivalsim.stats.Statistics;

/** The model in which each vehicle has its own route: route choice, and then a {@link Loading}. */
public final class DynamicAssignment implements Branchable, ModelMap.Source, FlowMap.Source {
  /**
   * What the user asked for.
   *
   * @param routeChoice null if there is none
   * @param outputPeriod in model units
   * @param schematic whether the files give no positions
   */
  record Settings(
      RouteChoice.@Nullable Limits routeChoice,
      double outputPeriod,
      boolean tripRows,
      int listedLinks,
      String crs,
      boolean schematic) {}

  /** The time of a branch is rounded to a tick, and that of a closure is not. */
  private static final double ROUNDING = 1e-9;

  private final Roads roads;
  private final TripSource source;
  private final Districts districts;
  private final Settings settings;
  private final List<TimedClosure> closures;
  private final List<String> warnings;

  /** Null for the sequential engine, as it is in a copy that was sent to another node. */
  private final transient @Nullable Engine trialEngine;

  /** Null in such a copy too. */
  final transient @Nullable Parameters parameters;

  /** Whether the run is one side of an experiment's branch. */
  private final boolean branches;

  DynamicAssignment(
      Roads roads,
      TripSource source,
      Settings settings,
      List<TimedClosure> closures,
      List<String> warnings,
      @Nullable Parameters parameters) {
    this.parameters = parameters;
    this.closures = closures;
    this.roads = roads;
    this.source = source;
    this.settings = settings;
    this.warnings = warnings;
    districts = new Districts(roads.network(), source.routes(), roads.points());
    trialEngine = null;
    branches = false;
  }

  private DynamicAssignment(
      DynamicAssignment same, @Nullable Engine trialEngine, boolean branches) {
    this.branches = branches;
    roads = same.roads;
    parameters = same.parameters;
    source = same.source;
    districts = same.districts;
    settings = same.settings;
    closures = same.closures;
    warnings = same.warnings;
    this.trialEngine = trialEngine;
  }

  @Override
  public Model withTrialEngine(Engine engine) {
    return new DynamicAssignment(this, engine, branches);
  }

  /**
   * A district plans a little ahead, so this model takes over before any has looked as far as the
   * change. The run is then the very one that this model would have made from the start.
   */
  @Override
  public void takeOver(Model base, Branch branch) {
    BranchKeys.check(base, parameters);
    // The plain model cannot close a link, so this one stands in for it.
    DynamicAssignment trunk =
        base instanceof DynamicAssignment dynamic
            ? dynamic
            : new DynamicAssignment(roads.unclosed(), source, settings, List.of(), warnings, null);
    double until = branch.time();
    for (int link = 0; link < roads.network().linkCount(); link++) {
      boolean closedThroughout =
          base instanceof RoadNetwork plain
              && plain.isOpen(link) != roads.network().link(link).isOpen();
      double change = closedThroughout ? 0 : roads.firstDifference(link, trunk.roads);
      if (change < branch.time() - ROUNDING) {
        throw new InputException(
            "'closures' changes link %s from %s, which is earlier. Branch no later than that"
                .formatted(
                    Text.quote(roads.network().link(link).name()),
                    BigDecimal.valueOf(change).stripTrailingZeros().toPlainString()));
      } else if (Double.isFinite(change)
          && settings.routeChoice != null
          && settings.routeChoice.iterations() > 1) {
        throw new InputException(
            "with 'iterations', drivers know all 'closures' and choose their routes before the run. Leave 'iterations' out");
      } else if (Double.isFinite(change)) {
        until = Math.min(until, trunk.roads.lastUnawareOf(link, change));
      }
    }
    branch.replace(
        new DynamicAssignment(trunk, null, true), until, new DynamicAssignment(this, null, true));
  }

  @Override
  public void build(World world) {
    warnings.forEach(world::warn);
    loading(world).build(world);
  }

  /** Chooses the routes. The last trial is then run once more, with its output and statistics. */
  public Loading loading(World world) {
    Trips trips = source.trips(world.random("departures"));
    closures.forEach(closure -> closure.tooEarly(roads, trips).ifPresent(world::warn));
    int[][] routes = source.routes();
    if (settings.routeChoice != null) {
      var choice =
          new RouteChoice(roads, districts, trips, routes, world.random("route choice").nextLong());
      routes =
          choice.run(settings.routeChoice, trialEngine == null ? Engine.sequential() : trialEngine);
      choice.iterations().forEach(iteration -> IterationRecord.add(world, iteration));
      if (branches) {
        world.share(choice.iterations()); // So that the records get the scenario's.
      }
    }
    var outputs = settings.tripRows ? Loading.Outputs.LINKS_AND_TRIPS : Loading.Outputs.LINKS;
    return new Loading(roads, districts, trips, routes, settings.outputPeriod, outputs);
  }

  @Override
  public Map<String, Object> results(Result result) {
    Statistics statistics = result.statistics();
    Map<String, Object> results = RoadResults.totals(source.totals(), statistics);
    results.putAll(source.results());
    results.put("blockedMoves", statistics.counter(District.BLOCKED).total());
    results.put("forcedMoves", statistics.counter(District.FORCED).total());
    results.putAll(IterationRecord.results(statistics));
    results.put(
        "busiestLinks",
        RoadResults.busiestLinks(roads.network(), statistics, settings.listedLinks));
    return results;
  }

  @Override
  public List<String> warnings(Result result) {
    List<String> found = new ArrayList<>(RoadResults.unfinishedTrips(result.statistics()));
    if (settings.routeChoice != null) {
      found.addAll(IterationRecord.unsettled(result.statistics(), settings.routeChoice));
    }
    if (!closures.isEmpty()) {
      int[][] routes = source.routes();
      closures.forEach(closure -> closure.unmet(roads, routes, result).ifPresent(found::add));
    }
    found.addAll(gridlock(result));
    return found;
  }

  private static List<String> gridlock(Result result) {
    long forced = result.statistics().counter(District.FORCED).total();
    long departed = result.statistics().counter(Junction.DEPARTED).total();
    if (forced * 100 <= departed) {
      return List.of();
    }
    return List.of(
        ("%d moves were forced into full links that stood still, so travel times depend on"
                + " stuck-time. If that is gridlock, let vehicles avoid it with more iterations,"
                + " and check period and capacity-scale.")
            .formatted(forced));
  }

  @Override
  public FlowMap flowMap(Result result) {
    return new FlowMap(
        FlowMaps.links(
            roads.network(), roads.points(), link -> roads.road(link).capacity(), result),
        settings.crs,
        settings.schematic,
        roads.rules().unit(),
        settings.outputPeriod);
  }

  @Override
  public ModelMap map() {
    Network network = roads.network();
    return new ModelMap(
        roads.points(), network.openLinks().mapToObj(link -> segment(network.link(link))).toList());
  }

  private ModelMap.Segment segment(Link link) {
    String owner = districts.name(districts.of(link.to()), roads.network());
    return new ModelMap.Segment(link.from(), link.to(), owner, Junction.flowCounter(link));
  }
}
