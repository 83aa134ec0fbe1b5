package org.rivalsim.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DensityTest {
  @Test
  void evenValuesGiveEvenColumns() {
    Density density =
        of(IntStream.range(0, 100_000).mapToDouble(i -> (i + 0.3) / 1000)).orElseThrow();
    assertThat(density.from()).isZero();
    assertThat(density.shares())
        .hasSize(20)
        .allSatisfy(share -> assertThat(share).isCloseTo(0.05, within(1e-4)));
  }

  @Test
  void eachWholeNumberHasItsColumn() {
    Density density = of(DoubleStream.of(-1, 0, 0, 2)).orElseThrow();
    assertThat(density.from()).isEqualTo(-1.5);
    assertThat(density.shares()).containsExactly(0.25, 0.5, 0.0, 0.25);
  }

  @Test
  void anOutlierDoesNotSqueezeTheRest() {
    DoubleStream bulk = IntStream.range(0, 1000).mapToDouble(i -> i / 101.0);
    Density density = of(DoubleStream.concat(bulk, DoubleStream.of(1e9))).orElseThrow();
    assertThat(density.width()).isEqualTo(0.5);
  }

  @Test
  void valuesTooCloseForTheBinsGetNoShape() {
    assertThat(of(DoubleStream.of(1000.1, 1000.25, 1001.7))).isEmpty();
    assertThat(of(DoubleStream.of(3, 3))).isEmpty();
  }

  private static Optional<Density> of(DoubleStream values) {
    var tally = new TallySeries(new Period(0, 100, 1), "x");
    values.forEach(value -> tally.add(0, value));
    return Density.of(tally);
  }
}
