package org.rivalsim.parallel.internal.balance;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rivalsim.parallel.internal.lane.Load;
import org.rivalsim.parallel.internal.placement.LaneTable;

/** The counted work of all objects, and the tables of lanes that would even it out. */
final class Partitioner {
  /** Of each declared object itself, and with the objects that descend from it. */
  private final double[] own;

  private final double[] family;
  private double total;
  private double created;

  /**
   * Takes loads with weights.
   *
   * @param timed whether a request counts for its lane's average time, or else for one
   */
  Partitioner(int declared, List<Load> loads, boolean timed) {
    own = new double[declared];
    family = new double[declared];
    long longest =
        loads.stream()
            .mapToLong(load -> Objects.requireNonNull(load.weights()).ticks())
            .max()
            .orElseThrow();
    for (Load load : loads) {
      Load.Weights weights = Objects.requireNonNull(load.weights());
      double scale =
          (timed ? load.nanosPerRequest() : 1) * (double) longest / (double) weights.ticks();
      for (int at = 0; at < weights.objects().length; at++) {
        double work = scale * weights.own()[at];
        own[weights.objects()[at]] = work;
        family[weights.objects()[at]] += work;
        total += work;
      }
      for (Map.Entry<Integer, Float> descendants : weights.created().entrySet()) {
        double work = scale * descendants.getValue();
        family[descendants.getKey()] += work;
        created += work;
        total += work;
      }
    }
  }

  /** The part of all work that the created objects do. */
  double createdShare() {
    return created / Math.max(1, total);
  }

  /** How many lanes' worth of work the lanes of a table can do: all, over that of the busiest. */
  double speedUp(LaneTable table) {
    double[] byLane = new double[table.lanesInUse()];
    boolean spreads = table.spreadsCreated();
    for (int object = 0; object < own.length; object++) {
      byLane[table.laneOfUnit(object)] += spreads ? own[object] : family[object];
    }
    for (int bucket = 0; spreads && bucket < LaneTable.BUCKETS; bucket++) {
      byLane[Math.max(0, table.laneOfUnit(own.length + bucket))] += created / LaneTable.BUCKETS;
    }
    return Math.max(1, total / Math.max(1, Arrays.stream(byLane).max().orElseThrow()));
  }

  /**
   * Cuts the line of objects into slices of equal work, so that neighbours stay together.
   *
   * @param line the declared objects by position
   * @param spreadsCreated whether created objects go to all lanes, or stay with their ancestors
   */
  LaneTable slices(int[] line, int lanes, boolean spreadsCreated) {
    double[] work = spreadsCreated ? own : family;
    double sum = Arrays.stream(work).sum();
    // An idle object counts a little, so that a stretch of them is shared out too.
    double least = Math.max(1, sum) / 64 / work.length;
    sum += least * work.length;
    int[] laneOf = new int[work.length];
    double before = 0;
    for (int object : line) {
      laneOf[object] =
          (int) Math.min(lanes - 1, (before + (work[object] + least) / 2) * lanes / sum);
      before += work[object] + least;
    }
    return table(laneOf, lanes, spreadsCreated);
  }

  /**
   * Deals the objects out in turn. That evens out any load, wherever it moves, but adds traffic.
   */
  static LaneTable dealt(int[] line, int lanes, boolean spreadsCreated) {
    int[] laneOf = new int[line.length];
    for (int rank = 0; rank < line.length; rank++) {
      laneOf[line[rank]] = rank % lanes;
    }
    return table(laneOf, lanes, spreadsCreated);
  }

  private static LaneTable table(int[] laneOf, int lanes, boolean spreadsCreated) {
    return spreadsCreated
        ? LaneTable.of(laneOf.length, unit -> unit < laneOf.length ? laneOf[unit] : unit % lanes)
        : LaneTable.of(laneOf);
  }
}
