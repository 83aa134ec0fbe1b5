package org.rivalsim.parallel.internal.balance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.rivalsim.Model;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.internal.lane.ControlCommand;
import org.rivalsim.parallel.internal.lane.Load;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Settings;

/** A made-up machine for a balancer, on which each epoch takes 50 ms, or 500 between nodes. */
final class Machine {
  private static final class Idle extends SimulationObject<String> {
    @Override
    protected void receive(String message) {}
  }

  final RunPlan plan;
  Balancer balancer;
  LaneTable table;

  /** The seconds at which the objects were moved. */
  final List<Double> moves = new ArrayList<>();

  /** How many times as fast as one lane several are, at best. */
  double efficiency = 1;

  /** The requests of an object in a unit of time, and of those that it has created. */
  IntToDoubleFunction work = object -> 10;

  IntToDoubleFunction workOfChildren = object -> 0;
  float stepsPerRequest = 4;
  float shareForActors;
  boolean isCrowded;

  private long now;
  private long gvt;

  Machine(int objects, double lookahead, Settings settings, int lanes) {
    Model model =
        world -> {
          world.lookahead(lookahead);
          IntStream.range(0, objects).forEach(index -> world.add("o-" + index, Idle::new));
        };
    plan = new RunPlan(Simulation.of(model), settings, lanes);
    balancer = new Balancer(plan);
    table = plan.table();
  }

  /** One with so many cores, and no flags. */
  static Machine of(int objects, double lookahead, int cores) {
    Settings settings = Settings.of(ParallelEngine.create());
    settings.workers = cores;
    return new Machine(objects, lookahead, settings, cores);
  }

  void run(double seconds) {
    long epoch = plan.spansNodes() ? 500_000_000 : 50_000_000;
    for (long end = now + (long) (seconds * 1e9); now < end; ) {
      now += epoch;
      if (balancer.measureIfDue(now) instanceof ControlCommand.Measure measure) {
        LaneTable next = balancer.review(loads(epoch, measure.weighs()), table, gvt, now);
        if (next != null) {
          table = next;
          moves.add((double) now / 1e9);
          balancer.moved(now);
        }
      }
    }
  }

  double[] workByLane() {
    double[] byLane = new double[table.lanesInUse()];
    boolean spreads = table.spreadsCreated();
    for (int object = 0; object < table.declared(); object++) {
      byLane[table.laneOfUnit(object)] += work.applyAsDouble(object);
      for (int lane = 0; lane < byLane.length; lane++) {
        double share = spreads ? 1.0 / byLane.length : lane == table.laneOfUnit(object) ? 1 : 0;
        byLane[lane] += share * workOfChildren.applyAsDouble(object);
      }
    }
    return byLane;
  }

  /** The work of the busiest lane, over the mean. */
  double imbalance() {
    DoubleSummaryStatistics lanes = Arrays.stream(workByLane()).summaryStatistics();
    return lanes.getMax() / lanes.getAverage();
  }

  /** A request takes a microsecond, and the busiest lane sets the pace. */
  private List<Load> loads(long nanos, boolean weighs) {
    double[] byLane = workByLane();
    double busiest = Arrays.stream(byLane).max().orElseThrow();
    double units = (byLane.length == 1 ? 1 : efficiency) * (double) nanos / 1000 / busiest;
    gvt += plan.run().ticks().of(units);
    List<Load> loads = new ArrayList<>();
    for (int lane = 0; lane < byLane.length; lane++) {
      long kept = (long) (units * byLane[lane]);
      loads.add(
          new Load(
              kept,
              1000 * kept,
              1000,
              stepsPerRequest,
              shareForActors,
              isCrowded,
              weighs ? weights(lane) : null));
    }
    return loads;
  }

  private Load.Weights weights(int lane) {
    int[] objects =
        IntStream.range(0, table.declared()).filter(at -> table.laneOfUnit(at) == lane).toArray();
    int ticks = 1 + lane % 2; // Every other lane has run ahead.
    float[] own = new float[objects.length];
    Map<Integer, Float> created = new HashMap<>();
    for (int at = 0; at < objects.length; at++) {
      own[at] = ticks * (float) work.applyAsDouble(objects[at]);
      created.put(objects[at], ticks * (float) workOfChildren.applyAsDouble(objects[at]));
    }
    return new Load.Weights(ticks, objects, own, created);
  }
}
