package org.rivalsim.timeparallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

/** The example in the manual. */
class ReservoirTest {
  record Spilled(long litres) implements Totals<Spilled> {
    @Override
    public Spilled plus(Spilled later) {
      return new Spilled(litres + later.litres);
    }
  }

  @Test
  void aReservoirSpillsAsMuchInParallelAsInOrder() {
    int[] rain = new Random(1).ints(100_000, 0, 21).toArray();

    Recurrence<Integer, Spilled> reservoir =
        (start, from, to) -> {
          int level = start;
          long spilled = 0;
          for (long day = from; day < to; day++) {
            level = Math.max(0, level + rain[(int) day] - 10);
            spilled += Math.max(0, level - 100);
            level = Math.min(level, 100);
          }
          return new Stretch<>(level, new Spilled(spilled));
        };
    int initial = 100;
    int guess = 50;
    Solution<Integer, Spilled> solution =
        TimeParallel.onAllCores().fixUp(reservoir, rain.length, initial, guess);

    Stretch<Integer, Spilled> plain = reservoir.run(initial, 0, rain.length);
    assertThat(solution.totals()).isEqualTo(plain.totals());
    assertThat(solution.end()).isEqualTo(plain.end());
    assertThat(plain.totals().litres()).isPositive();
  }
}
