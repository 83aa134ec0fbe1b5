package org.rivalsim.examples.queueing.models;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Shared;
import org.rivalsim.World;
import org.rivalsim.examples.queueing.Arrivals;
import org.rivalsim.examples.queueing.Distribution;
import org.rivalsim.examples.queueing.Job;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.examples.queueing.Routing;
import org.rivalsim.examples.queueing.Station;
import org.rivalsim.examples.queueing.StationSpec;
import org.rivalsim.spi.Parameters;
import org.rivalsim.spi.Spelling;

/** A network of stations, as a scenario describes it. */
final class Network implements Model {
  private static final List<String> KEYS =
      List.of(
          "servers",
          "service",
          "service-by-class",
          "arrivals",
          "jobs",
          "waiting-room",
          "patience",
          "routing");
  private static final int MAX_JOBS = 1_000_000;
  private static final int MAX_PRIORITY = 1_000_000;

  /** Routing needs the references of a run, so it is completed in {@link #build}. */
  private record Node(
      String name, StationSpec spec, Map<String, Double> routes, Parameters section) {}

  private final Map<String, JobClass> classes = new LinkedHashMap<>();
  private final List<String> names;
  private final List<Node> nodes = new ArrayList<>();
  private final List<StationResults> results = new ArrayList<>();

  Network(Parameters stations, Parameters declaredClasses) {
    for (String name : declaredClasses.keys()) {
      Parameters section =
          declaredClasses.section(name).allowOnly("priority").withDefault("priority", "0");
      classes.put(
          name, new JobClass(name, section.integer("priority", -MAX_PRIORITY, MAX_PRIORITY)));
    }
    names = stations.keys();
    boolean open = names.stream().anyMatch(name -> stations.section(name).has("arrivals"));
    for (String name : names) {
      if (!stations.section(name).has("service")) {
        stations.section(name).allowOnly(KEYS);
        throw stations.error(name, "a station needs a 'service'");
      }
      readStation(name, stations.section(name), open);
    }
  }

  @Override
  public void build(World world) {
    names.forEach(name -> world.source(world.ref(name)));
    for (Node node : nodes) {
      Routing routing = Routing.EXIT;
      for (Map.Entry<String, Double> route : node.routes().entrySet()) {
        Ref<Job> target = world.ref(route.getKey());
        world.link(world.ref(node.name()), target, node.spec().lookahead());
        try {
          routing = routing.or(target, route.getValue());
        } catch (IllegalArgumentException pastOne) {
          throw node.section().error("routing", String.valueOf(pastOne.getMessage()));
        }
      }
      Shared<StationSpec> spec = world.share(node.spec().routing(routing));
      world.add(node.name(), () -> new Station(spec));
    }
  }

  @Override
  public Map<String, Object> results(Result result) {
    return StationResults.of(results, result);
  }

  @Override
  public List<String> warnings(Result result) {
    return StationResults.warnings(results, result);
  }

  private void readStation(String name, Parameters given, boolean open) {
    Parameters section =
        given
            .allowOnly(KEYS)
            .withDefault("servers", "1")
            .withDefault("jobs", "0")
            .withDefault("waiting-room", "inf");
    int servers = countOrUnlimited(section, "servers", 1);
    int room = countOrUnlimited(section, "waiting-room", 0);
    StationSpec spec =
        StationSpec.serving(Distributions.read(section.section("service")))
            .servers(servers)
            .waitingRoom(room)
            .jobs(section.integer("jobs", 0, MAX_JOBS));
    Parameters byClass = section.section("service-by-class");
    for (String key : byClass.keys()) {
      spec = spec.serving(knownClass(key, byClass, key), Distributions.read(byClass.section(key)));
    }
    if (section.has("patience")) {
      spec = spec.patience(Distributions.read(section.section("patience")));
    }
    for (Parameters stream : section.list("arrivals", Parameters::section)) {
      spec = spec.arrivals(readArrivals(stream));
    }
    nodes.add(new Node(name, spec, readRoutes(section.section("routing")), section));
    boolean unbounded = open && room == StationSpec.UNLIMITED && !section.has("patience");
    results.add(new StationResults(name, servers, unbounded));
  }

  private Map<String, Double> readRoutes(Parameters routing) {
    Map<String, Double> routes = new LinkedHashMap<>();
    for (String key : routing.keys()) {
      String target = find(key, names);
      if (target == null) {
        throw routing.error(key, "unknown station. " + Spelling.suggest(key, names));
      }
      if (routes.put(target, routing.number(key, 0, 1)) != null) {
        throw routing.error(key, "names the station '" + target + "' a second time");
      }
    }
    return routes;
  }

  private Arrivals readArrivals(Parameters stream) {
    JobClass usual =
        stream.has("class")
            ? knownClass(stream.string("class"), stream, "class")
            : JobClass.DEFAULT;
    if (stream.has("file")) {
      String column =
          stream
              .allowOnly("file", "column", "class")
              .withDefault("column", "time")
              .string("column");
      return Arrivals.replay(
          ArrivalsFile.read(
              stream.path("file"), column, name -> name.isEmpty() ? usual : findClass(name)));
    }
    Distribution gap = Distributions.read(stream, "class", "file");
    if (gap.mean() == 0) {
      throw stream.error("distribution", "the mean time between arrivals must be above 0");
    }
    return Arrivals.every(gap, usual);
  }

  private @Nullable JobClass findClass(String name) {
    String found = find(name, classes.keySet());
    return found == null ? null : classes.get(found);
  }

  /** The name as it is written or else, if only one is spelt much like it, that one. */
  private static @Nullable String find(String name, Collection<String> known) {
    if (known.contains(name)) {
      return name;
    }
    List<String> alike = known.stream().filter(one -> Spelling.same(one, name)).toList();
    return alike.size() == 1 ? alike.get(0) : null;
  }

  private JobClass knownClass(String name, Parameters section, String key) {
    JobClass found = findClass(name);
    if (found == null) {
      throw section.error(key, "unknown class '" + name + "': declare it under 'classes'");
    }
    return found;
  }

  private static int countOrUnlimited(Parameters section, String key, int least) {
    return Double.isInfinite(section.number(key, least, Double.POSITIVE_INFINITY))
        ? StationSpec.UNLIMITED
        : section.integer(key, least, Integer.MAX_VALUE - 1);
  }
}
