package org.rivalsim.examples.timeparallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.LongStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.rivalsim.examples.timeparallel.Multiplexer.Cells;
import org.rivalsim.timeparallel.Regenerative.Point;
import org.rivalsim.timeparallel.Stretch;
import org.rivalsim.timeparallel.TimeParallel;

class MultiplexerTest {
  /** Steps through every cell time, without the equations that the product uses. */
  private static Stretch<Long, Cells> cellByCell(Multiplexer model) {
    long queued = 0;
    long served = 0;
    long lost = 0;
    long time = 0;
    for (long period = 0; period < model.periods().count(); period++) {
      for (long tick = 0; tick < model.periods().length(period); tick++, time++) {
        queued += model.periods().active(period);
        for (int link = 0; link < model.capacity() && queued > 0; link++) {
          queued--;
          served++;
        }
        for (; queued > model.buffers(); queued--) {
          lost++;
        }
      }
    }
    return new Stretch<>(queued, new Cells(served, lost, time));
  }

  private static void assertAgrees(Multiplexer model, TimeParallel plan) {
    var solution = model.solve(plan);
    assertThat(new Stretch<>(solution.end(), solution.totals()))
        .isEqualTo(cellByCell(model))
        .isEqualTo(model.plainLoop());
  }

  @Example
  void theReferenceTuplesServe31AndLose3() {
    var model = new Multiplexer(2, 5, Periods.parse("(1,4) (4,2) (3,4) (0,3) (2,5)"));
    for (int segments = 1; segments <= 7; segments++) {
      var solution = model.solve(TimeParallel.onWorkers(2).segments(segments));
      assertThat(solution.totals()).isEqualTo(new Cells(31, 3, 18));
      assertThat(solution.end()).isZero();
    }
  }

  @Example
  void overflowAndUnderflowAreGuaranteedByOnePeriodOrBySeveral() {
    var model = new Multiplexer(2, 5, Periods.parse("3,5 0,3 3,3 3,2 3,4"));
    assertThat(model.firstPoint(0, 5)).contains(new Point<>(1, 5L));
    assertThat(model.firstPoint(1, 5)).contains(new Point<>(2, 0L));
    assertThat(model.firstPoint(2, 5)).contains(new Point<>(4, 5L));
    assertThat(model.firstPoint(4, 5)).isEmpty();
  }

  @Example
  void segmentsWithoutAPointAreJoined() {
    var model = new Multiplexer(2, 5, Periods.parse("3,2 1,1 ".repeat(20)));
    var plan = TimeParallel.onWorkers(2).segments(10);
    assertThat(model.solve(plan).segments()).isOne();
    assertAgrees(model, plan);
  }

  @Provide
  Arbitrary<int[]> pairs() {
    return Arbitraries.integers().between(0, 7).array(int[].class).ofMaxSize(160);
  }

  /** With many buffers no segment has a point, and with none every period is one. */
  @Provide
  Arbitrary<Integer> buffers() {
    return Arbitraries.of(0, 1, 5, 20, 60, 10_000);
  }

  @Property(seed = "1", tries = 600)
  void anySplitEqualsACellByCellSimulation(
      @ForAll("pairs") int[] pairs,
      @ForAll @IntRange(min = 1, max = 6) int capacity,
      @ForAll("buffers") int buffers,
      @ForAll @IntRange(min = 1, max = 100) int segments) {
    assertAgrees(
        new Multiplexer(capacity, buffers, Periods.of(pairs)),
        TimeParallel.onWorkers(3).segments(segments));
  }

  @Example
  void generatedPeriodsHaveTheMeansAskedFor() {
    var periods = new RandomPeriods(50_000, 20, 0.4, 5, 1);
    assertThat(LongStream.range(0, 50_000).map(periods::active).average().orElseThrow())
        .isCloseTo(8, within(0.05));
    assertThat(LongStream.range(0, 50_000).map(periods::length).average().orElseThrow())
        .isCloseTo(5, within(0.1));
    assertAgrees(new Multiplexer(9, 40, periods), TimeParallel.onWorkers(2));
  }
}
