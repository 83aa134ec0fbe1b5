package org.rivalsim.examples.roads.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Shared;
import org.rivalsim.World;
import org.rivalsim.examples.roads.internal.demand.Demand;
import org.rivalsim.examples.roads.internal.network.Corrections;
import org.rivalsim.examples.roads.internal.network.Network;
import org.rivalsim.examples.roads.internal.network.Network.Link;
import org.rivalsim.examples.roads.internal.network.SpectralLayout;
import org.rivalsim.examples.roads.internal.network.Units;
import org.rivalsim.examples.roads.internal.results.FlowMaps;
import org.rivalsim.examples.roads.internal.results.RoadResults;
import org.rivalsim.examples.roads.internal.simulation.Junction;
import org.rivalsim.examples.roads.internal.simulation.Junction.Plan;
import org.rivalsim.examples.roads.internal.simulation.Partition;
import org.rivalsim.experiment.Branch;
import org.rivalsim.experiment.Branchable;
import org.rivalsim.spi.FlowMap;
import org.rivalsim.spi.ModelMap;
import org.rivalsim.spi.ModelMap.Point;
import org.rivalsim.spi.ModelMap.Segment;
import org.rivalsim.spi.Parameters;

/**
 * The plain model, in which vehicles follow signposts and keep nothing but their destination: one
 * {@link Junction} for each part of a {@link Partition}.
 */
final class RoadNetwork implements Branchable, ModelMap.Source, FlowMap.Source {
  /**
   * The period of departures and the length of an hour are in model units.
   *
   * @param corrected the stored parameters, if {@link Corrections} mattered to them
   */
  record Settings(double period, double hour, int listedLinks, @Nullable String corrected) {}

  private final Network network;
  private final Demand demand;
  private final List<Point> points;
  private final Settings settings;
  private final List<String> warnings;
  private final Partition partition;
  private final double[] positions;

  /** Null in a copy that was sent to another node. */
  final transient @Nullable Parameters parameters;

  /** The points may be empty, if nobody knows where the nodes are. */
  RoadNetwork(
      Network network,
      Demand demand,
      List<Point> points,
      Settings settings,
      List<String> warnings,
      Parameters parameters) {
    this.parameters = parameters;
    this.network = network;
    this.demand = demand;
    this.points = points;
    this.settings = settings;
    this.warnings = warnings;
    partition = new Partition(network, demand);
    positions = partition.positions();
  }

  @Override
  public void build(World world) {
    warnings.forEach(world::warn);
    world.lookahead(partition.lookahead());
    List<Ref<Junction.Message>> junctions = new ArrayList<>();
    if (settings.corrected != null) {
      world.share(new UncorrectedPlan(settings.corrected, junctions));
    }
    Shared<Supplier<Plan>> plan = world.share(plan(junctions));
    for (int i = 0; i < partition.size(); i++) {
      int index = i;
      junctions.add(world.add(partition.name(index), () -> new Junction(plan, index)));
      world.place(junctions.get(index), positions[index]);
    }
  }

  /** This model has no closures, so it can only go on as it is. */
  @Override
  public void takeOver(Model base, Branch branch) {
    BranchKeys.check(base, parameters);
    if (!(base instanceof RoadNetwork)) {
      throw new InputException("'closures' is missing: give the scenario an empty one");
    }
    branch.replace(base, branch.time(), base);
  }

  boolean isOpen(int link) {
    return network.link(link).isOpen();
  }

  private Plan plan(List<Ref<Junction.Message>> junctions) {
    return new Plan(network, demand, partition, junctions, settings.period, settings.hour);
  }

  /**
   * Junctions from a checkpoint of Rival 0.1.0 refer to the first shared data, and must find there
   * the plan that they began with. It is made only if one of them asks.
   */
  private static final class UncorrectedPlan implements Supplier<Plan> {
    private final String parameters;
    private final List<Ref<Junction.Message>> junctions;
    private transient @Nullable Plan plan;

    UncorrectedPlan(String parameters, List<Ref<Junction.Message>> junctions) {
      this.parameters = parameters;
      this.junctions = junctions;
    }

    @Override
    public synchronized Plan get() {
      if (plan == null) {
        plan =
            new Scenario(Parameters.restore(parameters), Corrections.none())
                .plainModel()
                .plan(junctions);
      }
      return plan;
    }
  }

  @Override
  public Map<String, Object> results(Result result) {
    Map<String, Object> results = RoadResults.totals(demand.totals(), result.statistics());
    results.put(
        "busiestLinks",
        RoadResults.busiestLinks(network, result.statistics(), settings.listedLinks));
    return results;
  }

  @Override
  public List<String> warnings(Result result) {
    return RoadResults.unfinishedTrips(result.statistics());
  }

  /** This model measures no periods, so its map serves only a GIS. */
  @Override
  public FlowMap flowMap(Result result) {
    List<FlowMap.Link> links =
        points.isEmpty()
            ? List.of()
            : FlowMaps.links(network, points, link -> network.link(link).capacity(), result);
    return new FlowMap(links, "", points.isEmpty(), Units.HOUR / settings.hour, 0);
  }

  @Override
  public ModelMap map() {
    return new ModelMap(
        points.isEmpty() ? SpectralLayout.of(network) : points,
        network.openLinks().mapToObj(network::link).map(this::segment).toList());
  }

  private Segment segment(Link link) {
    String owner = partition.name(partition.junctionOf(link.from()));
    return new Segment(link.from(), link.to(), owner, Junction.flowCounter(link));
  }
}
