package org.rivalsim.parallel.internal.balance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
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

/** The balancer on a made-up machine, where independent objects take 10 µs a request. */
class BalancerTest {
  private static final int OBJECTS = 64;
  private static final long ROUND_NANOS = 10_000_000;
  private static final long REQUEST_NANOS = 10_000;

  private static final class Idle extends SimulationObject<String> {
    @Override
    protected void receive(String message) {}
  }

  private final RunPlan plan = planForTwoCores();
  private Balancer balancer = new Balancer(plan, new WarmUp(() -> 0));
  private final List<Double> secondsOfTrials = new ArrayList<>();
  private final long[] busy = new long[2];
  private final long[] handled = new long[2];
  private LaneTable table = plan.table();
  private long now;
  private long gvt;

  private static RunPlan planForTwoCores() {
    Model model =
        world -> {
          world.lookahead(1);
          IntStream.range(0, OBJECTS).forEach(index -> world.add("o-" + index, Idle::new));
        };
    Settings settings = Settings.of(ParallelEngine.create()).copy();
    settings.workers = 2;
    return new RunPlan(Simulation.of(model), settings, 2);
  }

  @Test
  void aSecondLaneThatIsFasterStays() {
    run(60, lanes -> lanes == 1 ? 1 : 1.9);

    assertThat(table.lanesInUse()).isEqualTo(2);
    assertThat(secondsOfTrials).hasSize(1);
    assertThat(balancer.describe(2, 0)).startsWith("2 of 2 workers, since that was faster than 1");
  }

  @Test
  void aSecondLaneThatIsNoFasterGoesAndIsTriedLessAndLessOften() {
    run(60, lanes -> lanes == 1 ? 1 : 0.8);

    assertThat(table.lanesInUse()).isOne();
    assertThat(balancer.describe(1, 0)).contains("2 were 0.80 times as fast");
    assertThat(secondsOfTrials).hasSizeBetween(4, 6);
    assertThat(secondsOfTrials.get(3) - secondsOfTrials.get(2))
        .isGreaterThan(1.5 * (secondsOfTrials.get(2) - secondsOfTrials.get(1)));
  }

  @Test
  void aSecondLaneComesBackWhenItHelpsAndGoesWhenItStops() {
    run(10, lanes -> lanes == 1 ? 1 : 0.8);
    run(30, lanes -> lanes == 1 ? 1 : 1.9);
    assertThat(table.lanesInUse()).isEqualTo(2);

    run(100, lanes -> lanes == 1 ? 1 : 0.5);
    assertThat(table.lanesInUse()).isOne();
  }

  @Test
  void noSecondLaneIsTriedWhileTheCompilerNeedsItsCore() {
    balancer = new Balancer(plan, new WarmUp(() -> now + Math.min(now, 3_000_000_000L)));

    run(5, lanes -> lanes == 1 ? 1 : 1.9);

    assertThat(secondsOfTrials).singleElement().satisfies(at -> assertThat(at).isBetween(3.0, 4.0));
  }

  private void run(int seconds, IntToDoubleFunction speedUp) {
    for (long end = now + seconds * 1_000_000_000L; now < end; ) {
      int lanes = table.lanesInUse();
      balancer.observe(round(lanes, speedUp.applyAsDouble(lanes)));
      LaneTable next = balancer.review(table, lanes, () -> now);
      if (next != null) {
        if (next.lanesInUse() > lanes) {
          secondsOfTrials.add((double) now / 1e9);
        }
        table = next;
        balancer.startEpoch(now);
      }
    }
  }

  /** Lanes that gain less than they could are idle for the rest of the time. */
  private Report<LaneReport> round(int lanes, double speedUp) {
    long requests = (long) (speedUp * ROUND_NANOS / REQUEST_NANOS);
    now += ROUND_NANOS;
    gvt += requests * 1000;
    List<LaneReport> reports = new ArrayList<>();
    for (int lane = 0; lane < lanes; lane++) {
      handled[lane] += requests / lanes;
      busy[lane] += requests / lanes * REQUEST_NANOS;
      Load load = new Load(busy[lane], handled[lane], 0, 0, 0, samples(lane, requests));
      reports.add(
          new LaneReport(
              lane,
              List.of(),
              List.of(),
              List.of(),
              null,
              List.of(),
              load,
              gvt,
              null,
              Moment.NEVER));
    }
    List<Moment> floors = List.of(Moment.at(gvt));
    return new Report<>(now / ROUND_NANOS, floors, floors, 0, BatchCounts.NONE, reports);
  }

  private List<Load.Sample> samples(int lane, long requests) {
    List<Load.Sample> samples = new ArrayList<>();
    for (int index = 0; index < OBJECTS; index++) {
      Address<?> object = plan.run().address(index);
      if (table.laneOf(object) == lane) {
        int weight = (int) (requests / OBJECTS);
        samples.add(new Load.Sample(object, object, gvt, gvt, REQUEST_NANOS, weight));
      }
    }
    return samples;
  }
}
