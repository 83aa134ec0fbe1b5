package org.rivalsim.examples.roads.internal.simulation;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rivalsim.InputException;
import org.rivalsim.examples.roads.internal.network.Network;
import org.rivalsim.examples.roads.internal.network.Text;
import org.rivalsim.spi.ModelMap.Point;

/** A network with the behaviour of its links, and a position for each node. */
public final class Roads {
  private static final double MIN_CAPACITY = 1e-3;

  private final Network network;
  private final List<Point> points;
  private final Road.Rules rules;
  private final double stuckTime;
  private final Road[] roads;

  public Roads(
      Network network, List<Point> points, Closures closures, Road.Rules rules, double stuckTime) {
    this.network = network;
    this.points = points;
    this.rules = rules;
    this.stuckTime = stuckTime;
    roads =
        IntStream.range(0, network.linkCount())
            .mapToObj(link -> Road.of(network.link(link), closures.schedule(link), rules))
            .toArray(Road[]::new);
    for (int link : network.openLinks().toArray()) {
      if (roads[link].capacity() < MIN_CAPACITY) {
        throw new InputException(
            "link %s passes less than one vehicle in 1000 hours. Check its capacity, capacity-period and capacity-scale."
                .formatted(Text.quote(network.link(link).name())));
      }
    }
  }

  private Roads(Roads same, Road[] roads) {
    network = same.network;
    points = same.points;
    rules = same.rules;
    stuckTime = same.stuckTime;
    this.roads = roads;
  }

  /** These roads without the closures that last for a time. */
  public Roads unclosed() {
    return new Roads(this, Stream.of(roads).map(Road::unclosed).toArray(Road[]::new));
  }

  /** When a link's capacity first differs from that in other roads of the same files. */
  public double firstDifference(int link, Roads other) {
    return network.link(link).isOpen() != other.network.link(link).isOpen()
        ? 0
        : roads[link].schedule().firstDifferenceFrom(other.roads[link].schedule());
  }

  /** Until when a run on these roads is also one on roads that differ from a moment on. */
  public double lastUnawareOf(int link, double moment) {
    return roads[link].lastUnawareOf(moment);
  }

  public Network network() {
    return network;
  }

  public List<Point> points() {
    return points;
  }

  public Road.Rules rules() {
    return rules;
  }

  /** How long a vehicle waits for a full link that has stopped moving, in model units. */
  double stuckTime() {
    return stuckTime;
  }

  public Road road(int link) {
    return roads[link];
  }
}
