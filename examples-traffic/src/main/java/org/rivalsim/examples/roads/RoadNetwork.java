package org.rivalsim.examples.roads;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Shared;
import org.rivalsim.World;
import org.rivalsim.examples.roads.Network.Link;
import org.rivalsim.spi.ModelMap;
import org.rivalsim.spi.ModelMap.Point;
import org.rivalsim.spi.ModelMap.Segment;
import org.rivalsim.stats.Statistics;
import org.rivalsim.stats.Tally;

/** A network with its demand, as one {@link Junction} for each part of its {@link Partition}. */
final class RoadNetwork implements Model, ModelMap.Source {
  /** The period of departures and the length of an hour are in model units. */
  record Settings(double period, double hour, int listedLinks) {}

  private final Network network;
  private final Demand demand;
  private final List<Point> points;
  private final Settings settings;
  private final List<String> warnings;
  private final Partition partition;
  private final double[] positions;

  /** The points may be empty, if nobody knows where the nodes are. */
  RoadNetwork(
      Network network,
      Demand demand,
      List<Point> points,
      Settings settings,
      List<String> warnings) {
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
    Shared<Junction.Plan> plan =
        world.share(
            new Junction.Plan(
                network, demand, partition, junctions, settings.period, settings.hour));
    for (int i = 0; i < partition.size(); i++) {
      int index = i;
      junctions.add(world.add(partition.name(index), () -> new Junction(plan, index)));
      world.place(junctions.get(index), positions[index]);
    }
  }

  @Override
  public Map<String, Object> results(Result result) {
    Statistics statistics = result.statistics();
    Tally travel = statistics.tally(Junction.TRAVEL_TIME);
    Tally delay = statistics.tally(Junction.DELAY);
    Map<String, Object> results = new LinkedHashMap<>();
    results.put("demand", demand.total());
    results.put("intrazonalDemand", demand.intrazonal());
    results.put("unreachableDemand", demand.unreachable());
    results.put("freeFlowCost", demand.freeFlowCost());
    results.put("vehiclesDeparted", statistics.counter(Junction.DEPARTED).total());
    results.put("vehiclesArrived", travel.count());
    results.put("totalTravelTime", travel.sum());
    results.put("meanTravelTime", travel.mean());
    results.put("totalDelay", delay.sum());
    results.put("meanDelay", delay.mean());
    results.put("busiestLinks", busiestLinks(statistics));
    results.values().removeIf(value -> value.equals(Double.NaN)); // A mean of nothing.
    return results;
  }

  private Map<String, Long> busiestLinks(Statistics statistics) {
    Map<String, Long> busiest = new LinkedHashMap<>();
    links()
        .map(link -> Map.entry(link.name(), statistics.counter(Junction.flowCounter(link)).total()))
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(settings.listedLinks)
        .forEachOrdered(link -> busiest.put(link.getKey(), link.getValue()));
    return busiest;
  }

  @Override
  public ModelMap map() {
    return new ModelMap(points.isEmpty() ? layOut() : points, links().map(this::segment).toList());
  }

  private Segment segment(Link link) {
    String owner = partition.name(partition.junctionOf(link.from()));
    return new Segment(link.from(), link.to(), owner, Junction.flowCounter(link));
  }

  private List<Point> layOut() {
    var edges = links().map(link -> new SpectralLayout.Edge(link.from(), link.to(), 1)).toList();
    double[][] axes = SpectralLayout.axes(2, network.nodeCount(), edges);
    return IntStream.range(0, network.nodeCount())
        .mapToObj(node -> new Point(axes[0][node], axes[1][node]))
        .toList();
  }

  private Stream<Link> links() {
    return IntStream.range(0, network.linkCount()).mapToObj(network::link);
  }
}
