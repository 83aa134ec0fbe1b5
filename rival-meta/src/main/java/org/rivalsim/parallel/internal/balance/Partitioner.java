package org.rivalsim.parallel.internal.balance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.parallel.internal.lane.Load;
import org.rivalsim.parallel.internal.placement.LaneTable;

/**
 * Finds a table of lanes for a workload. It makes some candidates from one half of the samples and
 * judges them by the other, so that it does not fit the noise.
 */
final class Partitioner {
  private static final int PASSES = 2;
  private static final double WITHIN_NOISE = 0.85;

  /** A table, and how many times as fast as one lane it is expected to be. */
  record Choice(LaneTable table, double speedUp) {}

  private final double[] positions;

  /** Whether created objects must stay with their ancestors, as they must on several nodes. */
  private final boolean keepsFamilies;

  Partitioner(double[] positions, boolean keepsFamilies) {
    this.keepsFamilies = keepsFamilies;
    this.positions = positions;
  }

  /**
   * The best that it finds. Of two that are as good, it takes the one that keeps neighbours
   * together, unless traffic costs next to nothing.
   */
  Choice best(int lanes, Workload training, Workload test, @Nullable LaneTable current) {
    int declared = positions.length;
    List<LaneTable> candidates = new ArrayList<>();
    if (lanes == 1) {
      return new Choice(LaneTable.of(new int[declared]), 1);
    }
    candidates.add(slices(lanes, training, false));
    if (!keepsFamilies
        && training.samples.stream().anyMatch(sample -> !sample.target().isDeclared())) {
      candidates.add(slices(lanes, training, true));
    }
    candidates.add(refined(current != null ? current : candidates.get(0), lanes, training));
    // Dealing the objects out in turn balances any load, wherever it moves, at the cost of traffic.
    LaneTable dealt = LaneTable.of(declared, unit -> unit % lanes);
    dealt = keepsFamilies ? dealt.withFamiliesTogether() : dealt;
    candidates.add(dealt);
    Choice best = null;
    for (LaneTable candidate : candidates) {
      double speedUp = test.speedUp(candidate, lanes);
      best = best == null || speedUp > 1.03 * best.speedUp ? new Choice(candidate, speedUp) : best;
    }
    Choice fitted = Objects.requireNonNull(best);
    double robust = test.speedUp(dealt, lanes);
    return test.isTrafficCheap(lanes) && robust > WITHIN_NOISE * fitted.speedUp
        ? new Choice(dealt, robust)
        : fitted;
  }

  /** Cuts the line of positions into slices of equal load. */
  private LaneTable slices(int lanes, Workload workload, boolean spreadsCreated) {
    List<Integer> order = new ArrayList<>();
    double total = 0;
    for (int at = 0; at < workload.loads.length; at++) {
      if (!spreadsCreated || workload.samples.get(at).target().isDeclared()) {
        order.add(at);
        total += workload.loads[at];
      }
    }
    order.sort(Comparator.comparingDouble(at -> positions[workload.samples.get(at).target().home]));
    double[] cuts = new double[lanes - 1];
    Arrays.fill(cuts, 1);
    double sum = 0;
    int made = 0;
    for (int at : order) {
      sum += workload.loads[at];
      while (made < cuts.length && sum > total * (made + 1) / lanes) {
        cuts[made++] = positions[workload.samples.get(at).target().home];
      }
    }
    return LaneTable.of(
        positions.length,
        unit -> {
          if (unit >= positions.length) {
            return spreadsCreated ? unit % lanes : LaneTable.WITH_ANCESTOR;
          }
          int found = Arrays.binarySearch(cuts, positions[unit]);
          return found >= 0 ? found + 1 : -found - 1;
        });
  }

  /** Moves single units while that evens out the load by more than it adds in traffic. */
  private static LaneTable refined(LaneTable start, int lanes, Workload workload) {
    Map<Integer, Unit> units = new LinkedHashMap<>();
    double[] byLane = new double[lanes];
    for (int at = 0; at < workload.loads.length; at++) {
      Load.Sample sample = workload.samples.get(at);
      Unit target = Unit.of(sample.target(), start, units);
      Unit sender = Unit.of(sample.sender(), start, units);
      target.load += workload.loads[at];
      byLane[target.lane] += workload.loads[at];
      if (target != sender) {
        double cost = sample.weight() * workload.costIfRemote(sample, lanes);
        target.traffic.merge(sender, cost, Double::sum);
        sender.traffic.merge(target, cost, Double::sum);
      }
    }
    double mean = Arrays.stream(byLane).average().orElseThrow();
    List<Unit> heaviestFirst = new ArrayList<>(units.values());
    heaviestFirst.sort(Comparator.comparingDouble(unit -> -unit.load));
    for (int pass = 0; pass < PASSES; pass++) {
      heaviestFirst.forEach(unit -> unit.moveIfBetter(byLane, mean));
    }
    int[] table = new int[start.declared() + LaneTable.BUCKETS];
    Arrays.setAll(table, start::laneOfUnit);
    units.forEach((number, unit) -> table[number] = unit.lane);
    return LaneTable.of(start.declared(), unit -> table[unit]);
  }

  /** What moves as one, with what the samples say of it. */
  private static final class Unit {
    /**
     * A change of imbalance by a tenth of the mean load then weighs as much as that much traffic.
     */
    private static final double STIFFNESS = 10;

    final Map<Unit, Double> traffic = new LinkedHashMap<>(4);
    int lane;
    double load;

    static Unit of(Address<?> object, LaneTable table, Map<Integer, Unit> known) {
      int number = table.unitOf(object);
      Unit unit =
          known.computeIfAbsent(
              table.laneOfUnit(number) == LaneTable.WITH_ANCESTOR ? object.home : number,
              first -> new Unit());
      unit.lane = table.laneOf(object);
      return unit;
    }

    void moveIfBetter(double[] byLane, double mean) {
      double[] local = new double[byLane.length];
      traffic.forEach((other, cost) -> local[other.lane] += cost);
      int best = lane;
      double bestGain = 0;
      for (int to = 0; to < byLane.length; to++) {
        double evener = STIFFNESS * load * (byLane[lane] - byLane[to] - load) / mean;
        double gain = evener + local[to] - local[lane];
        if (to != lane && gain > bestGain) {
          best = to;
          bestGain = gain;
        }
      }
      byLane[lane] -= load;
      byLane[best] += load;
      lane = best;
    }
  }
}
