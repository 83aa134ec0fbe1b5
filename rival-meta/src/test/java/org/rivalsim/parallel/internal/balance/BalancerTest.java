package org.rivalsim.parallel.internal.balance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.Settings;

class BalancerTest {
  @Test
  void aModelWithMuchWorkInEachLookaheadIsParallelInItsFirstSecond() {
    Machine machine = Machine.of(64, 1, 2);
    machine.run(1);

    assertThat(machine.table.lanesInUse()).isEqualTo(2);
    assertThat(machine.balancer.describe(2, 0))
        .startsWith("2 of 2 workers, since that was faster than 1");
  }

  @Test
  void oneWithManyObjectsStartsInParallelAndFallsBackIfItsLookaheadHoldsLittleWork() {
    Machine machine = Machine.of(1024, 1e-6, 2);
    assertThat(machine.table.lanesInUse()).isEqualTo(2);

    machine.efficiency = 0.3;
    machine.run(5);

    assertThat(machine.table.lanesInUse()).isOne();
  }

  @Test
  void anActorSystemIsWantedOnceItsPairsWouldHaveSecondsOfWork() {
    Machine machine = Machine.of(64, 1, 2);
    machine.shareForActors = 0.1f;
    machine.run(10);
    assertThat(machine.balancer.wantsActors()).isFalse();

    machine.shareForActors = 1;
    machine.run(1);
    assertThat(machine.balancer.wantsActors()).isTrue();
  }

  @Test
  void longRequestsGoParallelInTheFirstSecondWithoutLookahead() {
    Machine machine = Machine.of(64, 0, 2);
    machine.stepsPerRequest = 40;
    machine.run(1);

    assertThat(machine.table.lanesInUse()).isEqualTo(2);
  }

  @Test
  void itStartsWithNoMoreLanesThanItsLookaheadFills() {
    Machine machine = Machine.of(64, 1, 64);
    machine.run(1);

    assertThat(machine.table.lanesInUse()).isBetween(9, 10);
  }

  @Test
  void aFewObjectsGetOnlyAFewOfManyLanes() {
    Machine machine = Machine.of(3, 0, 64);
    machine.stepsPerRequest = 40;
    machine.run(1);

    assertThat(machine.table.lanesInUse()).isBetween(3, 6);
  }

  @Test
  void smallRequestsWithoutLookaheadWaitForATrialUntilTheRunIsLong() {
    Machine machine = Machine.of(64, 0, 2);
    machine.run(35);

    assertThat(machine.moves).singleElement().matches(second -> second >= 30);
    assertThat(machine.table.lanesInUse()).isEqualTo(2);
  }

  @Test
  void aSecondLaneThatIsNoFasterGoesAndIsTriedLessAndLessOften() {
    Machine machine = Machine.of(64, 1, 2);
    machine.efficiency = 0.4;
    machine.run(60);

    assertThat(machine.table.lanesInUse()).isOne();
    assertThat(machine.balancer.describe(1, 0)).contains("2 were 0.80 times as fast");
    List<Double> moves = machine.moves;
    assertThat(moves).hasSizeBetween(8, 12);
    assertThat(moves.get(6) - moves.get(4)).isGreaterThan(1.5 * (moves.get(4) - moves.get(2)));
  }

  @Test
  void aSecondLaneComesBackWhenItHelpsAndGoesWhenItStops() {
    Machine machine = Machine.of(64, 1, 2);
    machine.efficiency = 0.4;
    machine.run(10);
    machine.efficiency = 0.95;
    machine.run(30);
    assertThat(machine.table.lanesInUse()).isEqualTo(2);

    machine.efficiency = 0.25;
    machine.run(100);
    assertThat(machine.table.lanesInUse()).isOne();
  }

  @Test
  void oneObjectWithAllTheWorkStaysOnOneLane() {
    Machine machine = Machine.of(64, 1, 2);
    machine.work = object -> object == 7 ? 10_000 : 1;
    machine.run(20);

    assertThat(machine.moves).isEmpty();
    assertThat(machine.balancer.describe(1, 0)).contains("too few objects");
  }

  @Test
  void aHotStretchOfSmallRequestsIsCutInTheMiddle() {
    Machine machine = Machine.of(64, 1, 2);
    machine.work = object -> object < 8 ? 100 : 0;
    machine.run(2);

    assertThat(IntStream.range(0, 8).map(machine.table::laneOfUnit))
        .containsExactly(0, 0, 0, 0, 1, 1, 1, 1);
  }

  @Test
  void longRequestsAreDealtOutOnceTheirLoadHasMoved() {
    Machine machine = Machine.of(64, 1, 2);
    machine.stepsPerRequest = 1000;
    for (int spot : new int[] {0, 20, 40}) {
      machine.work = object -> object >= spot && object < spot + 8 ? 100 : 0;
      machine.run(2);
    }

    machine.work = object -> object >= 56 ? 100 : 0;
    assertThat(machine.imbalance()).isEqualTo(1);
  }

  @Test
  void theChildrenOfOneParentAreSpread() {
    Machine machine = Machine.of(1, 1, 2);
    machine.workOfChildren = object -> 1000;
    machine.run(2);

    assertThat(machine.table.lanesInUse()).isEqualTo(2);
    assertThat(machine.imbalance()).isLessThan(1.05);
  }

  @Test
  void sixtyFourLanesComeWithinFifteenPercentOfEven() {
    Machine machine = new Machine(4096, 1, Settings.of(ParallelEngine.create().workers(64)), 64);
    machine.work =
        object -> 1 + 20 * Math.exp(-Math.hypot(object % 64 - 20, object / 64.0 - 20) / 8);
    assertThat(machine.imbalance()).isGreaterThan(2);

    machine.run(2);

    assertThat(machine.imbalance()).isLessThan(1.15);
  }

  private static Machine twoNodes(double slowness) {
    Machine machine = new Machine(64, 1, Settings.of(ParallelEngine.create().workers(1)), 2);
    machine.work = object -> object < 32 ? slowness : 1;
    return machine;
  }

  @Test
  void betweenNodesASmallOrBriefImbalanceMovesNothing() {
    Machine small = twoNodes(1.2);
    small.run(60);
    assertThat(small.moves).isEmpty();

    Machine brief = twoNodes(1);
    for (int second = 0; second < 60; second++) {
      double slowness = second % 3 == 0 ? 5 : 1;
      brief.work = object -> object < 32 ? slowness : 1;
      brief.run(1);
    }
    assertThat(brief.moves).isEmpty();
  }

  @Test
  void nodesThatMostlyWaitAreSaidNotToPay() {
    Machine busy = twoNodes(1);
    busy.efficiency = 0.8;
    busy.run(5);
    assertThat(busy.balancer.describe(2, 0)).contains("for 80% of the time;");

    Machine waiting = twoNodes(1);
    waiting.efficiency = 0.3;
    waiting.run(5);
    assertThat(waiting.balancer.describe(2, 0))
        .contains("for 30% of the time, so one node would be faster");
  }

  @Test
  void crowdedNodesAreLeftAsTheyAre() {
    Machine machine = twoNodes(5);
    machine.isCrowded = true;
    machine.run(60);
    assertThat(machine.moves).isEmpty();
  }

  @Test
  void createdObjectsReturnToTheirAncestorsOnlyIfThoseAreEven() {
    Machine sites = withChildrenOnBothNodes();
    sites.workOfChildren = object -> 100;
    sites.run(10);
    assertThat(sites.table.apartFrom()).isPositive();

    Machine lone = withChildrenOnBothNodes();
    lone.workOfChildren = object -> object == 0 ? 6400 : 0;
    lone.run(10);
    assertThat(lone.moves).isEmpty();
  }

  private static Machine withChildrenOnBothNodes() {
    Machine machine = twoNodes(1);
    LaneTable declared = machine.table;
    machine.table =
        declared.with(unit -> unit < 64 ? declared.laneOfUnit(unit) : unit % 2).onNodes(0);
    return machine;
  }

  @Test
  void aLastingOneDoesAndTheNextMoveWaitsFortyTimesAsLongAsItTook() {
    Machine first = twoNodes(5);
    first.workOfChildren = object -> 1;
    first.run(60);
    assertThat(first.moves).singleElement().matches(second -> second < 6);
    assertThat(first.table.spreadsCreated()).isFalse();

    Machine next = twoNodes(5);
    next.balancer.takeOver(first.balancer, 500_000_000);
    next.run(60);
    assertThat(next.moves.get(0)).isBetween(20.0, 27.0);
  }
}
