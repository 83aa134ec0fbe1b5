package org.rivalsim.examples.timeparallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigInteger;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.rivalsim.timeparallel.Stretch;
import org.rivalsim.timeparallel.TimeParallel;

class SingleServerQueueTest {
  private static SingleServerQueue queue(String arrivals, String service, int jobs, long seed) {
    return new SingleServerQueue(
        Durations.parse("arrivals", arrivals), Durations.parse("service", service), jobs, seed);
  }

  /** D(i) = max(D(i-1), A(i)) + s(i), with each job drawn alone. */
  private static Stretch<LastJob, Waits> byDefinition(SingleServerQueue queue, int jobs) {
    var job = new Jobs(1);
    long arrival = 0;
    long departure = 0;
    long delayed = 0;
    long longest = 0;
    BigInteger sum = BigInteger.ZERO;
    for (int i = 0; i < jobs; i++) {
      queue.draw(i, i + 1L, job);
      arrival += job.gaps[0];
      departure = Math.max(departure, arrival) + job.services[0];
      long wait = departure - job.services[0] - arrival;
      delayed += wait > 0 ? 1 : 0;
      longest = Math.max(longest, wait);
      sum = sum.add(BigInteger.valueOf(wait));
    }
    long high = sum.shiftRight(63).longValueExact();
    return new Stretch<>(
        new LastJob(arrival, departure),
        new Waits(jobs, delayed, longest, high, sum.longValue() & Long.MAX_VALUE));
  }

  private static Waits assertAgrees(SingleServerQueue queue, int jobs, TimeParallel plan) {
    var solution = queue.solve(plan);
    assertThat(new Stretch<>(solution.end(), solution.totals()))
        .isEqualTo(byDefinition(queue, jobs))
        .isEqualTo(queue.plainLoop());
    return solution.totals();
  }

  /** In pairs they give queues that are always empty, never empty, and just balanced. */
  @Provide
  Arbitrary<String> distributions() {
    return Arbitraries.of(
        "constant:0",
        "constant:1",
        "exponential:0.8",
        "exponential:1",
        "uniform:0:3",
        "weibull:1:0.4");
  }

  @Property(seed = "1", tries = 500, edgeCases = EdgeCasesMode.NONE)
  void anySplitIsExact(
      @ForAll("distributions") String arrivals,
      @ForAll("distributions") String service,
      @ForAll @IntRange(max = 1500) int jobs,
      @ForAll @IntRange(min = 1, max = 200) int segments,
      @ForAll long seed) {
    assertAgrees(
        queue(arrivals, service, jobs, seed), jobs, TimeParallel.onWorkers(3).segments(segments));
  }

  @Example
  void theWaitsOfAnOverloadedQueueAddUpPastSixtyFourBits() {
    var overloaded = queue("exponential:1", "exponential:1000", 100_000, 1);
    assertThat(assertAgrees(overloaded, 100_000, TimeParallel.onWorkers(2)).sumHigh())
        .isGreaterThan(1);
  }

  @Example
  void meanWaitsFollowPollaczekKhinchine() {
    assertThat(meanWait("exponential:0.5")).isCloseTo(0.5, withinPercentage(2));
    assertThat(meanWait("constant:0.5")).isCloseTo(0.25, withinPercentage(2));
    assertThat(meanWait("uniform:0:1")).isCloseTo(1 / 3.0, withinPercentage(2));
    assertThat(meanWait("weibull:0.5:2"))
        .isCloseTo(0.125 / (1 - Math.sqrt(Math.PI) / 4), withinPercentage(2));
  }

  private static double meanWait(String service) {
    Waits waits =
        queue("exponential:1", service, 1_000_000, 1).solve(TimeParallel.onWorkers(2)).totals();
    return waits.sum() / waits.jobs() / Durations.TICKS_PER_UNIT;
  }
}
