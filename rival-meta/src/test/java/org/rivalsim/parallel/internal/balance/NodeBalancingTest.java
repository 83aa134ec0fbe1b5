package org.rivalsim.parallel.internal.balance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rivalsim.Model;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.internal.gvt.transit.BatchCounts;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.internal.lane.LaneReport;
import org.rivalsim.parallel.internal.lane.Load;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Settings;

/**
 * The balancer on two made-up nodes of one lane each, where the objects of the first may be slow.
 */
class NodeBalancingTest {
  private static final int OBJECTS = 64;
  private static final long SECOND = 1_000_000_000;
  private static final long REQUEST_NANOS = 100_000;

  private static final class Idle extends SimulationObject<String> {
    @Override
    protected void receive(String message) {}
  }

  private final RunPlan plan = planForTwoNodes();
  private Balancer balancer = new Balancer(plan, new WarmUp(() -> 0));
  private final long[] busy = new long[2];
  private long rounds;

  private static RunPlan planForTwoNodes() {
    Model model =
        world -> {
          world.lookahead(1);
          IntStream.range(0, OBJECTS).forEach(index -> world.add("o-" + index, Idle::new));
        };
    return new RunPlan(Simulation.of(model), Settings.of(ParallelEngine.create().workers(1)), 2);
  }

  @Test
  void aSmallOrBriefImbalanceMovesNothing() {
    assertThat(secondsUntilAMove(second -> 1.2)).isEmpty();
    assertThat(secondsUntilAMove(second -> second % 3 == 0 ? 5 : 1)).isEmpty();
  }

  @Test
  void aLastingOneDoesAndTheNextMoveWaitsFortyTimesAsLongAsItTook() {
    assertThat(secondsUntilAMove(second -> 5).orElseThrow()).isLessThan(6);

    Balancer first = balancer;
    balancer = new Balancer(plan, new WarmUp(() -> 0));
    balancer.takeOver(first, SECOND / 2);
    assertThat(secondsUntilAMove(second -> 5).orElseThrow()).isBetween(20, 25);
  }

  /** Tries for a minute, with one round a second. */
  private OptionalInt secondsUntilAMove(IntToDoubleFunction slowness) {
    for (int second = 0; second < 60; second++) {
      long now = ++rounds * SECOND;
      List<LaneReport> lanes = List.of(report(0, slowness.applyAsDouble(second)), report(1, 1));
      List<Moment> floors = List.of(Moment.at(now));
      balancer.observe(new Report<>(rounds, floors, floors, 0, BatchCounts.NONE, lanes));
      LaneTable next = balancer.review(plan.table(), 2, () -> now);
      if (next != null) {
        assertThat(next.spreadsCreated()).isFalse();
        return OptionalInt.of(second);
      }
    }
    return OptionalInt.empty();
  }

  private LaneReport report(int lane, double slowness) {
    long nanos = (long) (slowness * REQUEST_NANOS);
    List<Load.Sample> samples = new ArrayList<>();
    for (int at = 0; at < 30 * OBJECTS; at++) {
      Address<?> object = plan.run().address(at % OBJECTS);
      if (plan.table().laneOf(object) == lane) {
        samples.add(new Load.Sample(object, object, rounds * SECOND + at, SECOND, nanos, 1));
      }
    }
    busy[lane] += nanos * samples.size();
    Load load = new Load(busy[lane], rounds * samples.size(), 0, 0, 0, samples);
    return new LaneReport(
        lane, List.of(), List.of(), List.of(), null, List.of(), load, 0, null, Moment.NEVER);
  }
}
