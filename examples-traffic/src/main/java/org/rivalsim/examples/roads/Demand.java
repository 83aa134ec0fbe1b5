package org.rivalsim.examples.roads;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rivalsim.InputException;
import org.rivalsim.examples.roads.TripsFile.Trip;

/**
 * Trips turned into whole vehicles on routes. The running total is rounded, not each pair, so the
 * fraction that one pair leaves over passes to the next and none is lost.
 */
final class Demand {
  static final long MAX_VEHICLES = 2_000_000_000;

  private final Network network;
  private final Routes routes;
  private final List<Origin> origins = new ArrayList<>();
  private final long[] flows;

  // These add with compensation for rounding.
  private final DoubleSummaryStatistics routed = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics intrazonal = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics unreachable = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics cost = new DoubleSummaryStatistics();

  Demand(Network network, List<Trip> trips, double scale, Warnings warnings) {
    if (trips.stream().mapToDouble(Trip::demand).sum() * scale > MAX_VEHICLES) {
      throw new InputException(
          "the trips make more than the limit of "
              + MAX_VEHICLES
              + " vehicles. Lower demand-scale.");
    }
    this.network = network;
    int[] destinations =
        trips.stream()
            .mapToInt(trip -> network.node(trip.destination()))
            .filter(node -> node >= 0)
            .distinct()
            .toArray();
    routes = new Routes(network, destinations);
    flows = new long[network.linkCount()];
    int next = 0;
    while (next < trips.size()) {
      long origin = trips.get(next).origin();
      Map<Integer, Integer> vehicles = new TreeMap<>();
      for (; next < trips.size() && trips.get(next).origin() == origin; next++) {
        Trip trip = trips.get(next);
        int count = assign(trip, trip.demand() * scale, warnings);
        if (count > 0) {
          vehicles.merge(network.node(trip.destination()), count, Integer::sum);
        }
      }
      if (!vehicles.isEmpty()) {
        origins.add(
            new Origin(
                network.node(origin),
                vehicles.keySet().stream().mapToInt(node -> node).toArray(),
                vehicles.values().stream().mapToInt(count -> count).toArray()));
      }
    }
  }

  /** Books a trip's demand, and returns how many vehicles make it. */
  private int assign(Trip trip, double demand, Warnings warnings) {
    int from = network.node(trip.origin());
    int to = network.node(trip.destination());
    if (from < 0 || to < 0 || (from != to && routes.next(from, to) == Routes.NONE)) {
      unreachable.accept(demand);
      String why =
          from < 0 || to < 0
              ? "The net file has no node " + (from < 0 ? trip.origin() : trip.destination())
              : "Check one-way and closed links, and <FIRST THRU NODE>";
      warnings.add(
          "unreachable",
          "No route leads from %d to %d, so these trips count as unreachableDemand and do not run. %s."
              .formatted(trip.origin(), trip.destination(), why));
      return 0;
    }
    long before = Math.round(routed.getSum());
    routed.accept(demand);
    int vehicles = (int) (Math.round(routed.getSum()) - before);
    intrazonal.accept(from == to ? demand : 0);
    double time = 0;
    for (int link : routes.route(from, to).toArray()) {
      flows[link] += vehicles;
      time += network.link(link).time();
    }
    cost.accept(demand * time);
    return vehicles;
  }

  Routes routes() {
    return routes;
  }

  List<Origin> origins() {
    return origins;
  }

  /** How many vehicles will take a link, if the run lasts until all have arrived. */
  long expectedFlow(int link) {
    return flows[link];
  }

  double total() {
    return routed.getSum() + unreachable.getSum();
  }

  double intrazonal() {
    return intrazonal.getSum();
  }

  double unreachable() {
    return unreachable.getSum();
  }

  double freeFlowCost() {
    return cost.getSum();
  }
}
