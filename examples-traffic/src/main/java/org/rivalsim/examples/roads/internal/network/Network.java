package org.rivalsim.examples.roads.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The links of a road network, with its nodes numbered from 0 in the order of their ids. */
public final class Network {
  public static final int MAX_LINKS = 2_000_000;

  /** Of all turn bans together. */
  public static final int MAX_BANNED_LINKS = 10_000_000;

  /** A link as a TNTP file gives it. An infinite time closes it. */
  public record Row(long from, long to, double capacity, double time, double metres) {}

  /**
   * A one-way road with a unique name.
   *
   * @param capacity in vehicles an hour; may be infinite
   * @param time at free flow, in model units; infinite if no car may use it
   * @param metres NaN if unknown
   * @param lanes NaN if unknown
   */
  public record Link(
      String name, int from, int to, double capacity, double time, double metres, double lanes) {
    /** Stands in for the speed or the length of a link whose file does not give it. */
    public static final double ASSUMED_SPEED = 50 * Units.KMH;

    public boolean isOpen() {
      return Double.isFinite(time);
    }

    public Link closed() {
      return new Link(name, from, to, capacity, Double.POSITIVE_INFINITY, metres, lanes);
    }
  }

  private final long[] ids;
  private final List<String> names;

  private final boolean tntp;
  private final List<Link> links;
  private final BitSet centroids;
  private final List<List<Integer>> bans;

  private Network(
      long[] ids,
      List<String> names,
      boolean tntp,
      List<Link> links,
      BitSet centroids,
      List<List<Integer>> bans) {
    this.ids = ids;
    this.names = names;
    this.tntp = tntp;
    this.links = links;
    this.centroids = centroids;
    this.bans = bans;
  }

  /** A network of numbered nodes, without its closed links. */
  public static Network of(List<Row> rows, double firstThruNode) {
    long[] ids =
        rows.stream()
            .flatMapToLong(row -> LongStream.of(row.from, row.to))
            .distinct()
            .sorted()
            .toArray();
    List<Link> links = new ArrayList<>();
    Map<String, Integer> seen = new HashMap<>();
    for (Row row : rows) {
      String pair = row.from + "-" + row.to;
      int nth = seen.merge(pair, 1, Integer::sum);
      if (Double.isFinite(row.time)) {
        String name = nth == 1 ? pair : pair + "#" + nth;
        int from = Arrays.binarySearch(ids, row.from);
        int to = Arrays.binarySearch(ids, row.to);
        links.add(new Link(name, from, to, row.capacity, row.time, row.metres, Double.NaN));
      }
    }
    List<String> names = LongStream.of(ids).mapToObj(Long::toString).toList();
    var centroids = new BitSet();
    centroids.set(0, (int) LongStream.of(ids).filter(id -> id < firstThruNode).count());
    return new Network(ids, names, true, links, centroids, List.of());
  }

  /** A network of named nodes. A node's id is its place in the list. */
  public static Network named(List<String> nodes, List<Link> links) {
    return new Network(
        LongStream.range(0, nodes.size()).toArray(),
        List.copyOf(nodes),
        false,
        List.copyOf(links),
        new BitSet(),
        List.of());
  }

  /** The same network with some links closed. All keep their numbers. */
  public Network closing(Set<Integer> closed) {
    List<Link> changed =
        IntStream.range(0, links.size())
            .mapToObj(link -> closed.contains(link) ? link(link).closed() : link(link))
            .toList();
    return new Network(ids, names, tntp, changed, centroids, bans);
  }

  /** The same network, in which these nodes and no others may only start or end a route. */
  public Network withCentroids(BitSet nodes) {
    return new Network(ids, names, tntp, links, (BitSet) nodes.clone(), bans);
  }

  /** The same network, in which no route may hold any of these sequences of two or more links. */
  public Network banning(List<List<Integer>> sequences) {
    return new Network(ids, names, tntp, links, centroids, List.copyOf(sequences));
  }

  public List<List<Integer>> bans() {
    return bans;
  }

  public int centroidCount() {
    return centroids.cardinality();
  }

  public int nodeCount() {
    return ids.length;
  }

  /** The node with this id; negative if there is none. */
  public int node(long id) {
    return Arrays.binarySearch(ids, id);
  }

  public long id(int node) {
    return ids[node];
  }

  /** What the files call the node. */
  public String name(int node) {
    return names.get(node);
  }

  /** Whether a route may pass through the node, and not only start or end there. */
  public boolean isThru(int node) {
    return !centroids.get(node);
  }

  public int linkCount() {
    return links.size();
  }

  public Link link(int index) {
    return links.get(index);
  }

  public IntStream openLinks() {
    return IntStream.range(0, links.size()).filter(link -> link(link).isOpen());
  }

  public Map<String, Integer> linksByName() {
    Map<String, Integer> byName = new HashMap<>();
    IntStream.range(0, links.size()).forEach(link -> byName.put(link(link).name, link));
    return byName;
  }

  /** The open links that end at each node, widest first. */
  public int[][] incoming() {
    return linksAt(false);
  }

  /** The open links that start at each node, widest first. */
  public int[][] outgoing() {
    return linksAt(true);
  }

  /** A search keeps the first of equally fast links, which is then the widest. */
  private int[][] linksAt(boolean start) {
    int[] widestFirst =
        openLinks()
            .boxed()
            .sorted(Comparator.comparingDouble(link -> -link(link).capacity))
            .mapToInt(link -> link)
            .toArray();
    return Groups.of(nodeCount(), widestFirst, link -> start ? link(link).from : link(link).to);
  }

  /** What a user should check if a trip has no route. */
  public String obstacles() {
    return "Check one-way and closed links"
        + (bans.isEmpty() ? "" : ", and turn bans")
        + (tntp ? ", and <FIRST THRU NODE>" : centroids.isEmpty() ? "" : ", and through-zones");
  }
}
