package org.rivalsim.examples.roads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** The open links of a road network, with its nodes numbered from 0 in the order of their ids. */
final class Network {
  /** A link as a file gives it. An infinite time closes it. */
  record Row(long from, long to, double capacity, double time) {}

  /** A one-way road with a unique name. Its capacity, in vehicles an hour, may be infinite. */
  record Link(String name, int from, int to, double capacity, double time) {}

  private final long[] ids;
  private final double firstThruNode;
  private final List<Link> links = new ArrayList<>();

  private Network(long[] ids, double firstThruNode) {
    this.ids = ids;
    this.firstThruNode = firstThruNode;
  }

  static Network of(List<Row> rows, double firstThruNode) {
    LongStream ends = rows.stream().flatMapToLong(row -> LongStream.of(row.from, row.to));
    Network network = new Network(ends.distinct().sorted().toArray(), firstThruNode);
    Map<String, Integer> seen = new HashMap<>();
    for (Row row : rows) {
      String pair = row.from + "-" + row.to;
      int nth = seen.merge(pair, 1, Integer::sum);
      if (Double.isFinite(row.time)) {
        String name = nth == 1 ? pair : pair + "#" + nth;
        network.links.add(
            new Link(name, network.node(row.from), network.node(row.to), row.capacity, row.time));
      }
    }
    return network;
  }

  int nodeCount() {
    return ids.length;
  }

  /** The node with this id; negative if there is none. */
  int node(long id) {
    return Arrays.binarySearch(ids, id);
  }

  long id(int node) {
    return ids[node];
  }

  /** Whether a route may pass through the node, and not only start or end there. */
  boolean isThru(int node) {
    return ids[node] >= firstThruNode;
  }

  int linkCount() {
    return links.size();
  }

  Link link(int index) {
    return links.get(index);
  }
}
