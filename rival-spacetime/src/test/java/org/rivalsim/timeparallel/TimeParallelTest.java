package org.rivalsim.timeparallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import java.util.Optional;
import java.util.function.LongBinaryOperator;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.rivalsim.timeparallel.Regenerative.Point;

class TimeParallelTest {
  private static final TimeParallel FOUR_SEGMENTS = TimeParallel.onWorkers(2).segments(4);

  /** Every state that was passed, so that a sum in the wrong order shows. */
  private record Log(String states) implements Totals<Log> {
    @Override
    public Log plus(Log later) {
      return new Log(states + later.states);
    }
  }

  private static Recurrence<Long, Log> stepping(LongBinaryOperator step) {
    return (start, from, to) -> {
      long state = start;
      var log = new StringBuilder();
      for (long item = from; item < to; item++) {
        state = step.applyAsLong(state, item);
        log.append(state).append(' ');
      }
      return new Stretch<>(state, new Log(log.toString()));
    };
  }

  /** Adds each item to the state, but a zero clears it. */
  private static Recurrence<Long, Log> summing(List<Integer> items) {
    return stepping((sum, i) -> items.get((int) i) == 0 ? 0 : sum + items.get((int) i));
  }

  private record Clearing(List<Integer> items, long promised) implements Regenerative<Long, Log> {
    @Override
    public Stretch<Long, Log> run(Long start, long from, long to) {
      return summing(items).run(start, from, to);
    }

    @Override
    public Optional<Point<Long>> firstPoint(long from, long to) {
      int zero = items.subList((int) from, (int) to).indexOf(0);
      return zero < 0 ? Optional.empty() : Optional.of(new Point<>(from + zero + 1, promised));
    }
  }

  /** Adds each item's number to the state. */
  private static Prefix.Product<Long, Log> triangular(long from, long to) {
    return new Prefix.Product<>() {
      @Override
      public Long apply(Long start) {
        return start + (to - from) * (from + to - 1) / 2;
      }

      @Override
      public Log measure(Long start) {
        return stepping(Long::sum).run(start, from, to).totals();
      }
    };
  }

  private static Stretch<Long, Log> answer(Solution<Long, Log> solution) {
    return new Stretch<>(solution.end(), solution.totals());
  }

  @Provide
  Arbitrary<TimeParallel> plans() {
    return Combinators.combine(
            Arbitraries.integers().between(1, 4), Arbitraries.integers().between(1, 100))
        .as((workers, segments) -> TimeParallel.onWorkers(workers).segments(segments));
  }

  /** From sequences that are all zeros to those that have none, and so never forget their start. */
  @Provide
  Arbitrary<List<Integer>> sequences() {
    return Arbitraries.of(
            Arbitraries.just(0),
            Arbitraries.integers().between(0, 20),
            Arbitraries.integers().between(1, 9))
        .flatMap(item -> item.list().ofMaxSize(150));
  }

  @Property(seed = "1", tries = 400, edgeCases = EdgeCasesMode.NONE)
  void fixUpEqualsThePlainLoop(
      @ForAll("sequences") List<Integer> items,
      @ForAll("plans") TimeParallel plan,
      @ForAll @IntRange(max = 9) int guess) {
    var solution = plan.fixUp(summing(items), items.size(), 3L, (long) guess);
    assertThat(answer(solution)).isEqualTo(summing(items).run(3L, 0, items.size()));
    assertThat((long) solution.rounds()).isBetween(1L, solution.segments());
  }

  @Property(seed = "2", tries = 400)
  void regenerationEqualsThePlainLoop(
      @ForAll("sequences") List<Integer> items, @ForAll("plans") TimeParallel plan) {
    assertThat(answer(plan.regenerate(new Clearing(items, 0), items.size(), 3L)))
        .isEqualTo(summing(items).run(3L, 0, items.size()));
  }

  @Property(seed = "3", tries = 400)
  void prefixEqualsThePlainLoop(
      @ForAll @IntRange(max = 300) int items, @ForAll("plans") TimeParallel plan) {
    assertThat(answer(plan.prefix(TimeParallelTest::triangular, items, 3L)))
        .isEqualTo(stepping(Long::sum).run(3L, 0, items));
  }

  @Example
  void aStateThatNeverForgetsTakesARoundForEachSegment() {
    var solution = FOUR_SEGMENTS.fixUp(stepping((count, item) -> count + 1), 40, 0L, 0L);
    assertThat(solution.end()).isEqualTo(40);
    assertThat(solution.rounds()).isEqualTo(4);
  }

  @Example
  void manySegmentsThatNeverMeetAreFinishedInOrder() {
    var plan = TimeParallel.onWorkers(2).segments(1000);
    var solution = plan.fixUp(stepping((count, item) -> count + 1), 2000, 0L, 0L);
    assertThat(solution.end()).isEqualTo(2000);
    assertThat(solution.rounds()).isEqualTo(5);
    assertThat(solution.revisited()).isLessThan(4 * 2000);
  }

  @Example
  void aFixUpStopsWhereThePathsMeet() {
    var clearedAtEveryThird = stepping((count, item) -> item % 3 == 2 ? 0 : count + 1);
    var solution = FOUR_SEGMENTS.fixUp(clearedAtEveryThird, 1200, 0L, 7L);
    assertThat(solution.rounds()).isEqualTo(2);
    assertThat(solution.revisited()).isEqualTo(3 * 3);
  }

  @Example
  void aFailureOnAWrongGuessIsForgotten() {
    var dividing = stepping((state, item) -> 36 / state);
    assertThat(answer(FOUR_SEGMENTS.fixUp(dividing, 41, 4L, 0L)))
        .isEqualTo(dividing.run(4L, 0, 41));
  }

  @Example
  void theEarliestFailureOnTheTruePathIsThrown() {
    var failing =
        stepping(
            (state, item) -> {
              if (item >= 15) {
                throw new IllegalStateException("item " + item);
              }
              return state + 1;
            });
    assertThatIllegalStateException()
        .isThrownBy(() -> FOUR_SEGMENTS.fixUp(failing, 40, 0L, 0L))
        .withMessage("item 15");
  }

  @Example
  void aFalseRegenerationPointIsCaught() {
    var lying = new Clearing(List.of(1, 1, 0, 1, 1, 1, 1, 1), 5);
    assertThatIllegalStateException()
        .isThrownBy(() -> FOUR_SEGMENTS.regenerate(lying, 8, 0L))
        .withMessageContaining("at item 3 promised the state 5, but the path reached 0");
  }

  @Example
  void aLongPrefixIsCutIntoProductsThatFit() {
    int items = 5 * Prefix.MAX_ITEMS + 1;
    var solution = FOUR_SEGMENTS.prefix(TimeParallelTest::triangular, items, 0L);
    assertThat(solution.segments()).isEqualTo(6);
    assertThat(answer(solution)).isEqualTo(stepping(Long::sum).run(0L, 0, items));
  }

  @Example
  void aFailedProductReleasesTheOtherWorkers() {
    Prefix<Long, Log> failing =
        (from, to) -> {
          if (from == 3) {
            throw new IllegalStateException("no product");
          }
          return triangular(from, to);
        };
    assertThatIllegalStateException()
        .isThrownBy(() -> TimeParallel.onWorkers(3).segments(500).prefix(failing, 500, 0L))
        .withMessage("no product");
  }

  @Example
  void impossibleSizesAreRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> TimeParallel.onWorkers(0));
    assertThatIllegalArgumentException().isThrownBy(() -> FOUR_SEGMENTS.segments(0));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FOUR_SEGMENTS.fixUp(stepping(Long::sum), -1, 0L, 0L));
  }
}
