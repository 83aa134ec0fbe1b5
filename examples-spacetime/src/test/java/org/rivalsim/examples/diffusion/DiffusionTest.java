package org.rivalsim.examples.diffusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.spi.Parameters;
import org.rivalsim.verify.Verifier;

class DiffusionTest {
  private static final String SMALL = "width = 4, depth = 3, height = 2";

  @ParameterizedTest
  @CsvSource({
    "7, 5, 3, 0.16, 25",
    "6, 6, 1, 0.25, 10",
    "1, 1, 9, 0.5, 12",
    "2, 1, 1, 1, 3",
    "1, 1, 1, 0.1, 4",
    "3, 3, 3, 0.1, 0"
  })
  void equalsAPlainArrayLoop(int width, int depth, int height, double rate, int steps) {
    double[][][] expected = new double[width][depth][height];
    expected[width / 2][depth / 2][height / 2] = 1000;
    for (int step = 0; step < steps; step++) {
      expected = step(expected, rate);
    }

    List<Concentration> field = new ArrayList<>();
    Result result =
        Simulation.of(new Diffusion(width, depth, height, rate, 1000))
            .until(steps + 1)
            .output(output -> field.add((Concentration) output.value()))
            .run();

    assertThat(field).hasSize(width * depth * height).doesNotHaveDuplicates();
    for (Concentration at : field) {
      assertThat(at.value()).isCloseTo(expected[at.x()][at.y()][at.z()], within(1e-10));
    }
    var values = field.stream().mapToDouble(Concentration::value).summaryStatistics();
    assertThat(result.results())
        .containsAllEntriesOf(Map.of("highest", values.getMax(), "lowest", values.getMin()));
    assertThat((Double) result.results().get("total")).isCloseTo(1000, within(1e-9));
  }

  /** A wall is a neighbour with the point's own value. */
  private static double[][][] step(double[][][] old, double rate) {
    int width = old.length;
    int depth = old[0].length;
    int height = old[0][0].length;
    double[][][] next = new double[width][depth][height];
    for (int x = 0; x < width; x++) {
      for (int y = 0; y < depth; y++) {
        for (int z = 0; z < height; z++) {
          double around =
              old[Math.max(x - 1, 0)][y][z]
                  + old[Math.min(x + 1, width - 1)][y][z]
                  + old[x][Math.max(y - 1, 0)][z]
                  + old[x][Math.min(y + 1, depth - 1)][z]
                  + old[x][y][Math.max(z - 1, 0)]
                  + old[x][y][Math.min(z + 1, height - 1)];
          next[x][y][z] = (1 - 6 * rate) * old[x][y][z] + rate * around;
        }
      }
    }
    return next;
  }

  @Test
  void timeDrivenGivesTheSequentialDigestAndUndoesNothing() {
    Simulation simulation = Simulation.of(model("")).until(20);
    Result result = simulation.run(ParallelEngine.create().workers(2).sync(Tuning.timeDriven()));
    assertThat(result.digest()).isEqualTo(simulation.run().digest());
    assertThat(result.events().rolledBack()).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.4, 5})
  void soDoStripsOfAnotherWidth(double step) {
    Simulation simulation = Simulation.of(model(SMALL)).until(20);
    var engine = ParallelEngine.create().workers(3).sync(Tuning.timeDriven().step(step));
    assertThat(simulation.run(engine).digest()).isEqualTo(simulation.run().digest());
  }

  @Test
  void isDeterministic() {
    Verifier.assertDeterministic(Simulation.of(model(SMALL)).until(10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "width = 0 | width: must be at least 1",
        "depth = 100000 | depth: width x depth x height must be at most 100000",
        "rate = 0.2 | rate: must be at most 1/6",
        "rate = 0.3, height = 1 | rate: must be at most 1/4",
        "release = -1 | release: must be at least 0"
      })
  void refusesBadParameters(String parameters, String message) {
    assertThatThrownBy(() -> model(parameters))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesARunWithNoEnd() {
    assertThatThrownBy(() -> Simulation.of(model(SMALL)).until(Double.POSITIVE_INFINITY).run())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("until: must be finite");
  }

  private static Model model(String parameters) {
    return new DiffusionProvider().createWithDefaults(Parameters.parse(parameters));
  }
}
