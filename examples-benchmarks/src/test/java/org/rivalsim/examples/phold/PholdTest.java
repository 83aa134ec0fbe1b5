package org.rivalsim.examples.phold;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.ParallelEngine;

class PholdTest {
  /** The counts on which ROSS, ROOT-Sim and SSJ agree. */
  @ParameterizedTest
  @CsvSource({"1024, 16, 16, 260305", "1024, 16, 920, 15066462", "65536, 1, 60, 3926886"})
  void commitsThePublishedCount(int objects, int population, double until, long events) {
    Simulation simulation =
        Simulation.of(new Phold(objects, population, 0, 0.25, 0.1)).until(until);
    Result result = simulation.run(ParallelEngine.create().workers(2).hosting(Hosting.FUSED));
    assertThat(result.events().committed()).isEqualTo(events);
  }

  @Test
  void theBenchmarksPeersRunTheSameModel() {
    Phold phold = new Phold(1024, 16, 0, 0.25, 0.1);
    assertThat(new PlainLoop(phold).run(16)).isEqualTo(260_305);
    assertThat(new SsjLoop(phold).run(16)).isEqualTo(260_305);
  }

  @ParameterizedTest
  @ValueSource(strings = {"chandy-misra", "time-warp", "uds", "ltw", "time-driven", "adaptive"})
  void givesTheSequentialDigestOnAnyNumberOfWorkers(String protocol) {
    for (Phold phold : new Phold[] {new Phold(48, 4, 0, 0.25, 0.1), new Phold(3, 8, 0, 0.5, 0)}) {
      Simulation simulation = Simulation.of(phold).until(20);
      String expected = simulation.run().digest();
      for (Hosting hosting : Hosting.values()) {
        for (int workers : new int[] {1, 2, 5}) {
          ParallelEngine engine =
              ParallelEngine.create()
                  .workers(workers)
                  .hosting(hosting)
                  .sync(Tuning.unchanged().protocol(protocol));
          assertThat(simulation.run(engine).digest())
              .as("%s, %s, %d workers", phold, hosting, workers)
              .isEqualTo(expected);
        }
      }
    }
  }
}
