package org.rivalsim.examples.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.rivalsim.RandomStream;

class DistributionTest {
  @Test
  void drawsHaveTheTextbookMeanAndVariance() {
    check(Distribution.exponential(2), 2, 4);
    check(Distribution.uniform(1, 4), 2.5, 0.75);
    check(Distribution.erlang(4, 2), 2, 1);
    check(Distribution.gamma(0.5, 3), 3, 18);
    check(Distribution.lognormal(5, 2), 5, 4);
    check(Distribution.triangular(1, 2, 6), 3, 21.0 / 18);
    check(Distribution.empirical(new double[] {1, 5}, new double[] {3, 1}), 2, 3);
  }

  private static void check(Distribution distribution, double mean, double variance) {
    RandomStream random = new SplittableRandom(1)::nextLong;
    double[] draws =
        DoubleStream.generate(() -> distribution.draw(random)).limit(200_000).toArray();
    assertThat(distribution.mean()).isEqualTo(mean);
    assertThat(DoubleStream.of(draws).min().orElseThrow())
        .isGreaterThanOrEqualTo(distribution.minimum());
    assertThat(DoubleStream.of(draws).average().orElseThrow()).isCloseTo(mean, withinPercentage(1));
    assertThat(DoubleStream.of(draws).map(x -> (x - mean) * (x - mean)).average().orElseThrow())
        .isCloseTo(variance, withinPercentage(3));
  }
}
