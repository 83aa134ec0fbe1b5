package org.rivalsim.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.internal.stats.Values;

class ReplicationsTest {
  private static final Simulation RARE = Simulation.of(new Outbreak(0.2));
  private static final Replications PLAIN = Replications.run(RARE, 100);
  private static final double SHARE = mean(PLAIN, "control.total");

  private static double mean(Replications all, String path) {
    return (Double) Values.flatten(all.means()).get(path);
  }

  private static Replications withResults(Function<Statistics, Map<String, Object>> results) {
    var model =
        new Model() {
          @Override
          public void build(World world) {
            RARE.model().build(world);
          }

          @Override
          public Map<String, Object> results(Result result) {
            return results.apply(result.statistics());
          }
        };
    return Replications.run(Simulation.of(model), 100);
  }

  @Test
  void runsThatCannotAllFitTheHeapAreRefusedAfterTheFirst() {
    class Bookkeeper extends SimulationObject<String> {
      @Override
      protected void start() {
        for (int account = 0; account < 20_000; account++) {
          count("account " + account);
        }
      }

      @Override
      protected void receive(String message) {}
    }
    Simulation simulation = Simulation.of(world -> world.add("books", Bookkeeper::new));

    assertThatThrownBy(() -> Replications.run(simulation, 50_000))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the statistics of 50000 replications need a heap of about");
  }

  @Test
  void aRunThatNeverTouchedAStatisticCountsAsZero() {
    assertThat(SHARE).isBetween(0.1, 0.3);
    for (String path : new String[] {"deaths.total", "age.count", "ages.counts.1"}) {
      assertThat(mean(PLAIN, path)).as(path).isEqualTo(SHARE);
      assertThat(PLAIN.intervals().get(path)).isEqualTo(PLAIN.intervals().get("control.total"));
    }
    assertThat(mean(PLAIN, "ill.max")).isCloseTo(10 * SHARE, within(1e-12));
    assertThat(mean(PLAIN, "ill.mean")).isCloseTo(8 * SHARE, within(1e-12));
  }

  @Test
  void aMeanOfNothingIsLeftOutWithAWarning() {
    assertThat(mean(PLAIN, "age.mean")).isEqualTo(70);
    assertThat(PLAIN.warnings())
        .singleElement()
        .asString()
        .contains("age.mean (" + Math.round(100 * SHARE) + " of 100)");
  }

  @Test
  void aModelsOwnResultsSeeTheStatisticsOfOtherRuns() {
    Replications all =
        withResults(
            statistics -> {
              var totals = new TreeMap<String, Object>();
              statistics.of("town").counters().forEach((name, c) -> totals.put(name, c.total()));
              return totals;
            });
    assertThat(mean(all, "deaths")).isEqualTo(SHARE);
    assertThat(all.warnings()).isEmpty();
  }

  @Test
  void recordsArraysAndClassesCalledLowAndHighAreAveragedToo() {
    record Toll(long deaths) {}
    Replications all =
        withResults(
            statistics -> {
              long deaths = statistics.counter("deaths").total();
              return Map.of(
                  "toll",
                  new Toll(deaths),
                  "array",
                  new long[] {deaths},
                  "byRisk",
                  Map.of("low", 0, "high", deaths),
                  "any",
                  deaths > 0);
            });
    for (String path : new String[] {"toll.deaths", "array.0", "byRisk.high"}) {
      assertThat(mean(all, path)).as(path).isEqualTo(SHARE);
    }
    assertThat(all.warnings()).singleElement().asString().contains("differ", "any");
  }

  @Test
  void aSeriesGoesOnInRunsThatDrainedEarly() {
    Replications all = Replications.run(RARE.series(2), 100);
    assertThat(mean(all, "series.ill.0.to")).isEqualTo(2);
    assertThat(mean(all, "series.ill.0.mean")).isCloseTo(5 * SHARE, within(1e-12));
    assertThat(mean(all, "series.ill.1.mean")).isCloseTo(10 * SHARE, within(1e-12));
    assertThat(mean(all, "series.deaths.0.total")).isEqualTo(SHARE);
    assertThat(mean(all, "series.deaths.2.total")).isZero();
  }
}
