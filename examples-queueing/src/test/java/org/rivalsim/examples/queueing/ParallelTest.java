package org.rivalsim.examples.queueing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.Tuning;
import org.rivalsim.examples.queueing.models.CqnfProvider;
import org.rivalsim.examples.queueing.models.TandemProvider;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.spi.Parameters;

class ParallelTest {
  private static final Simulation TANDEM =
      Simulation.of(new TandemProvider().createWithDefaults(Parameters.parse("stations = 7")))
          .until(100);

  private static final List<Simulation> MODELS =
      List.of(
          TANDEM,
          Simulation.of(
                  new CqnfProvider()
                      .createWithDefaults(Parameters.parse("nodes = 3, servers = 2, jobs = 4")))
              .until(50),
          Networks.of(
                  """
                  classes.urgent.priority = -1
                  stations {
                    a { servers = 2, arrivals exp(1), service exp(1), patience exp(2), routing { b = 0.5, c = 0.4 } }
                    b { waiting-room = 1, service { distribution = constant, value = 1 }, routing.a = 0.5 }
                    c { service exp(1), arrivals { class = urgent, distribution = constant, value = 3 }, routing.b = 1 }
                  }
                  """)
              .until(100));

  @ParameterizedTest
  @ValueSource(strings = {"chandy-misra", "time-warp", "uds", "ltw", "time-driven", "adaptive"})
  void resultsAreTheSameUnderEveryProtocol(String protocol) {
    for (Simulation simulation : MODELS) {
      Result expected = simulation.run();
      for (Hosting hosting : Hosting.values()) {
        for (int workers : new int[] {1, 2, 5}) {
          Tuning tuning = Tuning.unchanged().protocol(protocol);
          Result result =
              simulation.run(
                  ParallelEngine.create().workers(workers).hosting(hosting).sync(tuning));
          assertThat(result.digest()).isEqualTo(expected.digest());
          assertThat(result.results()).isEqualTo(expected.results());
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aTandemOfSevenEndsWithSevenClosingMessages(Hosting hosting) {
    Result result =
        TANDEM.run(ParallelEngine.create().workers(2).hosting(hosting).sync(Tuning.chandyMisra()));
    assertThat(result.events().closingMessages()).isEqualTo(7);
  }
}
