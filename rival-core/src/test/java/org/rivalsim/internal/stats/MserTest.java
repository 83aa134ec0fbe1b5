package org.rivalsim.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MserTest {
  @Test
  void aBiasedStartIsDiscarded() {
    assertThat(of(at -> (at < 12 ? 0 : 10) + at % 2)).isEqualTo(new Mser(12, true));
  }

  @Test
  void theNoiseOfArithmeticIsNoBias() {
    assertThat(of(at -> at < 30 && at % 2 == 0 ? 0.1 + 0.2 : 0.3)).isEqualTo(new Mser(0, true));
  }

  @Test
  void aTrendNeverSettles() {
    var random = new SplittableRandom(1);
    assertThat(of(at -> at + 10 * random.nextDouble()).settles()).isFalse();
  }

  @Test
  void steadyNoiseSettles() {
    var random = new SplittableRandom(1);
    assertThat(IntStream.range(0, 200).mapToObj(trial -> of(at -> random.nextDouble())))
        .allMatch(Mser::settles);
  }

  /** Like a busy queue: skewed, and each batch like the one before. */
  @Test
  void aSteadySeriesWithMemorySeldomRaisesAnAlarm() {
    var random = new SplittableRandom(1);
    double[] level = {0};
    IntToDoubleFunction next =
        at -> {
          level[0] = 0.6 * level[0] + Math.pow(random.nextDouble(), 20);
          return level[0];
        };
    assertThat(IntStream.range(0, 500).filter(trial -> !of(next).settles()).count()).isLessThan(5);
  }

  private static Mser of(IntToDoubleFunction batch) {
    return Mser.of(IntStream.range(0, 100).mapToDouble(batch).toArray());
  }
}
