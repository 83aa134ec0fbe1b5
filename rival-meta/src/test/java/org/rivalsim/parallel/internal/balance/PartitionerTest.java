package org.rivalsim.parallel.internal.balance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rivalsim.internal.event.Address;
import org.rivalsim.parallel.internal.lane.Load;
import org.rivalsim.parallel.internal.placement.LaneTable;

class PartitionerTest {
  private static final int OBJECTS = 64;
  private static final long FAR = 1_000_000;

  private final List<Address<Object>> objects =
      IntStream.range(0, OBJECTS).mapToObj(at -> new Address<>(at, at, "o-" + at, 0)).toList();
  private final Partitioner partitioner =
      new Partitioner(
          IntStream.range(0, OBJECTS).mapToDouble(at -> (double) at / OBJECTS).toArray(), false);

  @Test
  void aHotStretchOfSmallRequestsIsCutInTheMiddle() {
    Workload hot = workload(500, at -> objects.get(at % 8), at -> objects.get(at % 8 ^ 1), FAR);

    Partitioner.Choice choice = partitioner.best(2, hot, hot, null);

    assertThat(objects.subList(0, 8))
        .map(choice.table()::laneOf)
        .containsExactly(0, 0, 0, 0, 1, 1, 1, 1);
    assertThat(choice.speedUp()).isBetween(1.8, 2.0);
  }

  @Test
  void smallRequestsAreNotDealtOutSinceNeighboursShareCacheLines() {
    Workload even =
        workload(100, at -> objects.get(at % OBJECTS), at -> objects.get(at % OBJECTS), FAR);
    assertThat(even.speedUp(LaneTable.of(OBJECTS, unit -> unit % 2), 2)).isLessThan(1);
    assertThat(partitioner.best(2, even, even, null).speedUp()).isGreaterThan(1.5);
  }

  @Test
  void largeRequestsAreDealtOutSoThatTheLoadMayMove() {
    Workload hot = workload(50_000, at -> objects.get(at % 8), at -> objects.get(at % 7), FAR);
    Workload moved = workload(50_000, at -> objects.get(40 + at % 8), at -> objects.get(40), FAR);

    LaneTable table = partitioner.best(2, hot, hot, null).table();

    assertThat(moved.speedUp(table, 2)).isGreaterThan(1.9);
  }

  @Test
  void theChildrenOfOneParentAreSpread() {
    IntFunction<Address<?>> child = at -> objects.get(0).child(at % 500, "child", 0);
    Workload family = workload(2_000, child, child, FAR);

    assertThat(family.speedUp(LaneTable.of(OBJECTS, unit -> unit < OBJECTS ? unit % 2 : -1), 2))
        .isLessThan(1);
    assertThat(partitioner.best(2, family, family, null).speedUp()).isGreaterThan(1.7);
  }

  @Test
  void smallRequestsThatAllCrossAtOnceGainNothing() {
    SplittableRandom random = new SplittableRandom(1);
    IntFunction<Address<?>> any = at -> objects.get(random.nextInt(OBJECTS));

    assertThat(
            partitioner
                .best(2, workload(100, any, any, 0), workload(100, any, any, 0), null)
                .speedUp())
        .isLessThan(1);
  }

  private static Workload workload(
      long nanos, IntFunction<Address<?>> target, IntFunction<Address<?>> sender, long delay) {
    List<Load.Sample> samples =
        IntStream.range(0, 1024)
            .mapToObj(
                at -> new Load.Sample(target.apply(at), sender.apply(at), at, delay, nanos, 1))
            .toList();
    return new Workload(samples, (double) nanos, 1, delay, Overheads.REMOTE);
  }
}
