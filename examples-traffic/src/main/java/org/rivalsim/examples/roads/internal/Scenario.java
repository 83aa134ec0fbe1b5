package org.rivalsim.examples.roads.internal;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.examples.roads.internal.demand.Demand;
import org.rivalsim.examples.roads.internal.demand.MatrixTrips;
import org.rivalsim.examples.roads.internal.demand.PersonTrips;
import org.rivalsim.examples.roads.internal.demand.TripSource;
import org.rivalsim.examples.roads.internal.input.NetworkFiles;
import org.rivalsim.examples.roads.internal.input.Plausibility;
import org.rivalsim.examples.roads.internal.input.ThroughZones;
import org.rivalsim.examples.roads.internal.input.gmns.GmnsFolder;
import org.rivalsim.examples.roads.internal.input.matsim.MatsimNetwork;
import org.rivalsim.examples.roads.internal.input.matsim.MatsimPlans;
import org.rivalsim.examples.roads.internal.input.tntp.NetFile;
import org.rivalsim.examples.roads.internal.input.tntp.NodeFile;
import org.rivalsim.examples.roads.internal.input.tntp.TntpFile;
import org.rivalsim.examples.roads.internal.input.tntp.TripsFile;
import org.rivalsim.examples.roads.internal.network.Corrections;
import org.rivalsim.examples.roads.internal.network.Network;
import org.rivalsim.examples.roads.internal.network.SpectralLayout;
import org.rivalsim.examples.roads.internal.network.Text;
import org.rivalsim.examples.roads.internal.network.Units;
import org.rivalsim.examples.roads.internal.network.Warnings;
import org.rivalsim.examples.roads.internal.simulation.Closures;
import org.rivalsim.examples.roads.internal.simulation.Road;
import org.rivalsim.examples.roads.internal.simulation.Roads;
import org.rivalsim.examples.roads.internal.simulation.RouteChoice;
import org.rivalsim.spi.ModelMap.Point;
import org.rivalsim.spi.Parameters;

/** Checks the parameters of {@code road-network}, reads its files, and makes one model of them. */
public final class Scenario {
  private static final int MAX_ITERATIONS = 1000;
  private static final double USUAL_OUTPUT_SECONDS = 900;

  /** Any of these needs more than the plain model. */
  private static final List<String> DYNAMIC =
      List.of(
          "gmns",
          "matsim-network",
          "length-unit",
          "crs",
          "capacity-period",
          "profile",
          "closures",
          "iterations",
          "output-period",
          "records");

  private final Parameters parameters;
  private final Corrections corrections;
  private final Warnings warnings = new Warnings();
  private final boolean unlimited;
  private final double demandScale;
  private final int listedLinks;

  /** The seconds in a model unit. */
  private final double unit;

  private final double period;

  /** Kept, since a pipe can be read only once. */
  private @Nullable List<Demand.Pair> tntpPairs;

  public Scenario(Parameters parameters, Corrections corrections) {
    this.parameters = parameters;
    this.corrections = corrections;
    checkFormats();
    unlimited = parameters.choice("capacity", "file", "unlimited").equals("unlimited");
    demandScale = parameters.nonNegative("demand-scale");
    listedLinks = parameters.integer("listed-links", 0, Integer.MAX_VALUE);
    unit = positiveSeconds("time-unit");
    period = Units.time(parameters, "period", unit);
  }

  private void checkFormats() {
    refuseWith("gmns", "net", "trips", "nodes", "matsim-network", "plans");
    refuseWith("matsim-network", "net", "trips", "nodes", "length-unit", "profile");
    if (parameters.has("matsim-network") && ThroughZones.of(parameters) != ThroughZones.AUTO) {
      throw parameters.error(ThroughZones.KEY, "does not apply to plans, which have no zones");
    }
    require("net", "trips", "the TNTP trips file of this network");
    require("matsim-network", "plans", "the MATSim plans for this network");
    require("plans", "matsim-network", "the MATSim network of these plans");
    for (String key : List.of("speed-unit", "encoding", "decimal-mark")) {
      require(key, "gmns", "the only format that it applies to");
    }
  }

  private void refuseWith(String key, String... others) {
    for (String other : others) {
      if (parameters.has(key) && parameters.has(other)) {
        throw parameters.error(other, "cannot be used together with " + key);
      }
    }
  }

  private void require(String key, String other, String what) {
    if (parameters.has(key) && !parameters.has(other)) {
      throw parameters.error(key, "also set " + other + ", " + what);
    }
  }

  public boolean isPlain() {
    // Read here, so that a wrong value is refused even where it would go unused.
    waveSpeed();
    stuckTime();
    parameters.number("relative-gap", 0, 1);
    return !parameters.bool("spillback")
        && capacityScale() == 1
        && DYNAMIC.stream().noneMatch(parameters::has);
  }

  public RoadNetwork plainModel() {
    NetworkFiles files = tntpNetwork();
    Plausibility.checkTntp(files.network(), unit, false, warnings);
    Plausibility.checkCapacities(files.network(), warnings);
    var demand = new Demand(files.network(), tntpPairs(), demandScale, corrections, warnings);
    String corrected = corrections.mattered() ? parameters.store() : null;
    var settings = new RoadNetwork.Settings(period, Units.HOUR / unit, listedLinks, corrected);
    return new RoadNetwork(
        files.network(), demand, files.points(), settings, warnings.toList(), parameters);
  }

  public DynamicAssignment dynamicModel() {
    if (parameters.has("gmns")) {
      GmnsFolder.Content gmns =
          new GmnsFolder(parameters, corrections, warnings).read(unit, unlimited);
      return dynamicModel(gmns.files(), network -> matrix(network, gmns.pairs()));
    }
    if (parameters.has("matsim-network")) {
      NetworkFiles files =
          MatsimNetwork.read(
              parameters.path("matsim-network"), unit, unlimited, corrections, warnings);
      if (period != Units.HOUR / unit) {
        throw parameters.error("period", "does not apply to plans, which have their own times");
      }
      Plausibility.checkMatsim(files.network(), unit, warnings);
      return dynamicModel(files, network -> plans(network, files));
    }
    NetworkFiles files = tntpNetwork();
    Plausibility.checkTntp(files.network(), unit, parameters.bool("spillback"), warnings);
    return dynamicModel(files, network -> matrix(network, tntpPairs()));
  }

  private DynamicAssignment dynamicModel(NetworkFiles files, Function<Network, TripSource> demand) {
    var settings =
        new DynamicAssignment.Settings(
            routeChoice(),
            outputPeriod(),
            !parameters.has("records") || parameters.bool("records"),
            listedLinks,
            crs(files),
            files.points().isEmpty());
    var rules =
        new Road.Rules(
            unit,
            parameters.bool("spillback"),
            parameters.has("capacity-period")
                ? positiveSeconds("capacity-period") / Units.HOUR
                : files.capacityHours(),
            capacityScale(),
            files.spacing(),
            waveSpeed());
    Plausibility.checkCapacities(files.network(), warnings);
    var closures = new Closures(parameters, files.network(), unit);
    Network network = files.network().closing(closures.throughout());
    List<Point> points = files.points().isEmpty() ? SpectralLayout.of(network) : files.points();
    // In a sample each vehicle stands for several, so a gridlock lets go of it less often.
    var roads = new Roads(network, points, closures, rules, stuckTime() / capacityScale());
    TripSource source = demand.apply(network);
    return new DynamicAssignment(
        roads, source, settings, closures.timed(), warnings.toList(), parameters);
  }

  private TripSource matrix(Network network, List<Demand.Pair> pairs) {
    List<Double> profile = profile();
    var demand = new Demand(network, pairs, demandScale, corrections, warnings);
    return new MatrixTrips(demand, period, profile);
  }

  private TripSource plans(Network network, NetworkFiles files) {
    var persons =
        new MatsimPlans(network, files.points(), crs(files), corrections, warnings)
            .read(parameters.path("plans"));
    return new PersonTrips(network, persons, demandScale, unit, warnings);
  }

  private String crs(NetworkFiles files) {
    return parameters.has("crs") ? parameters.string("crs") : files.crs();
  }

  private List<Double> profile() {
    if (!parameters.has("profile")) {
      return List.of(1.0);
    }
    List<Double> weights = parameters.list("profile", (item, key) -> item.number(key, 0, 1e15));
    if (weights.stream().noneMatch(weight -> weight > 0)) {
      throw parameters.error("profile", "needs a weight above 0");
    }
    return weights;
  }

  private RouteChoice.@Nullable Limits routeChoice() {
    return parameters.has("iterations")
        ? new RouteChoice.Limits(
            parameters.integer("iterations", 1, MAX_ITERATIONS), parameters.number("relative-gap"))
        : null;
  }

  private double outputPeriod() {
    if (!parameters.has("output-period")) {
      return USUAL_OUTPUT_SECONDS / unit;
    }
    double length = Units.time(parameters, "output-period", unit);
    if (length < 1 / unit) {
      throw parameters.error("output-period", "must be at least 1s");
    }
    return length;
  }

  private double capacityScale() {
    return parameters.positive("capacity-scale");
  }

  private double waveSpeed() {
    return parameters.number("wave-speed", 1, 1000) * Units.KMH;
  }

  private double stuckTime() {
    double time = Units.time(parameters, "stuck-time", unit);
    if (time == 0 || time * unit > 24 * Units.HOUR) {
      throw parameters.error("stuck-time", "must be longer than 0, and at most a day");
    }
    return time;
  }

  private double positiveSeconds(String key) {
    double seconds = Units.seconds(parameters, key);
    if (seconds == 0) {
      throw parameters.error(key, "must be longer than 0");
    }
    return seconds;
  }

  private NetworkFiles tntpNetwork() {
    double metres = Units.lengthUnit(parameters);
    Network network =
        tntp("net", file -> withZones(NetFile.read(file, unlimited, metres, corrections), file));
    List<Point> points =
        parameters.has("net") && !parameters.has("nodes")
            ? List.of()
            : tntp("nodes", file -> NodeFile.read(file, network));
    return new NetworkFiles(network, points, "");
  }

  /** Lets {@code through-zones} overrule {@code <FIRST THRU NODE>}. Zones are numbered from 1. */
  private Network withZones(Network network, TntpFile file) {
    ThroughZones through = ThroughZones.of(parameters);
    var centroids = new BitSet();
    if (through == ThroughZones.FORBIDDEN) {
      double zones =
          file.metadata("NUMBER OF ZONES")
              .filter(Text::isNumber)
              .map(Double::parseDouble)
              .orElse(0.0);
      IntStream.concat(
              IntStream.range(0, network.nodeCount())
                  .filter(node -> !network.isThru(node) || network.id(node) <= zones),
              tntpPairs().stream()
                  .flatMapToInt(
                      pair ->
                          IntStream.of(
                              network.node(pair.origin()), network.node(pair.destination()))))
          .filter(node -> node >= 0)
          .forEach(centroids::set);
    }
    return through == ThroughZones.AUTO ? network : network.withCentroids(centroids);
  }

  private List<Demand.Pair> tntpPairs() {
    if (tntpPairs == null) {
      tntpPairs = tntp("trips", TripsFile::read);
    }
    return tntpPairs;
  }

  private <T> T tntp(String key, Function<TntpFile, T> reader) {
    return parameters.has(key)
        ? TntpFile.read(parameters.path(key), warnings, reader)
        : TntpFile.readBuiltIn("town_" + key + ".tntp", warnings, reader);
  }
}
