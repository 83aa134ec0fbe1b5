package org.rivalsim.examples.roads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.rivalsim.InputException;
import org.rivalsim.examples.roads.Network.Link;

/**
 * Shortest free-flow routes as signposts: at each node, the link to take for each destination. The
 * signposts of one destination form a tree, so zero-time cycles cannot trap a vehicle.
 */
final class Routes {
  static final long MAX_SIGNPOSTS = 200_000_000;
  static final int NONE = -1;

  private record Reached(double time, int node) implements Comparable<Reached> {
    @Override
    public int compareTo(Reached other) {
      return time != other.time ? Double.compare(time, other.time) : node - other.node;
    }
  }

  private final Network network;
  private final int[] column;
  private final int[][] signposts;

  /** Finds the routes to the given nodes, which are distinct. */
  Routes(Network network, int[] destinations) {
    if ((long) network.nodeCount() * destinations.length > MAX_SIGNPOSTS) {
      throw new InputException(
          "%d nodes times %d destinations is more than the limit of %d"
              .formatted(network.nodeCount(), destinations.length, MAX_SIGNPOSTS));
    }
    this.network = network;
    column = new int[network.nodeCount()];
    signposts = new int[network.nodeCount()][destinations.length];
    List<List<Integer>> incoming = incoming(network);
    for (int i = 0; i < destinations.length; i++) {
      column[destinations[i]] = i;
      int[] tree = treeTo(destinations[i], incoming);
      for (int node = 0; node < tree.length; node++) {
        signposts[node][i] = tree[node];
      }
    }
  }

  /** The link to take; {@link #NONE} at the destination, or if it cannot be reached. */
  int next(int node, int destination) {
    return signposts[node][column[destination]];
  }

  /** The links of the whole route. */
  IntStream route(int origin, int destination) {
    return IntStream.iterate(
        next(origin, destination),
        link -> link != NONE,
        link -> next(network.link(link).to(), destination));
  }

  /** Widest first, so that of equally fast parallel links the widest is taken. */
  private static List<List<Integer>> incoming(Network network) {
    List<List<Integer>> incoming = new ArrayList<>();
    IntStream.range(0, network.nodeCount()).forEach(node -> incoming.add(new ArrayList<>()));
    IntStream.range(0, network.linkCount())
        .boxed()
        .sorted(Comparator.comparingDouble(link -> -network.link(link).capacity()))
        .forEachOrdered(link -> incoming.get(network.link(link).to()).add(link));
    return incoming;
  }

  /** Dijkstra's algorithm, backwards from the destination. */
  private int[] treeTo(int destination, List<List<Integer>> incoming) {
    int[] tree = new int[network.nodeCount()];
    double[] times = new double[tree.length];
    Arrays.fill(tree, NONE);
    Arrays.fill(times, Double.POSITIVE_INFINITY);
    times[destination] = 0;
    PriorityQueue<Reached> frontier = new PriorityQueue<>(List.of(new Reached(0, destination)));
    while (!frontier.isEmpty()) {
      Reached at = frontier.remove();
      if (at.time > times[at.node] || (at.node != destination && !network.isThru(at.node))) {
        continue;
      }
      for (int index : incoming.get(at.node)) {
        Link link = network.link(index);
        double time = at.time + link.time();
        if (time < times[link.from()]) {
          times[link.from()] = time;
          tree[link.from()] = index;
          frontier.add(new Reached(time, link.from()));
        }
      }
    }
    return tree;
  }
}
