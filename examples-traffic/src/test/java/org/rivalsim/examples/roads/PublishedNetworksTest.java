package org.rivalsim.examples.roads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.rivalsim.examples.roads.RoadNetworkTest.number;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.spi.Parameters;

/** Networks of the Transportation Networks for Research Core Team, against another Dijkstra. */
@EnabledIfSystemProperty(named = "rival.tntp", matches = ".+")
class PublishedNetworksTest {
  private static Result run(String stem, String capacity) {
    Path files = Path.of(System.getProperty("rival.tntp"), stem);
    Parameters parameters =
        Parameters.of(Map.of("capacity", capacity))
            .with("net", files + "_net.tntp")
            .with("trips", files + "_trips.tntp");
    return Simulation.of(new RoadNetworkProvider().createWithDefaults(parameters)).run();
  }

  @ParameterizedTest
  @CsvSource({
    "SiouxFalls/SiouxFalls, 360600, 3176000",
    "Anaheim/Anaheim, 104694.4, 1248129.435",
    "Berlin-Friedrichshain/friedrichshain-center, 11205.1, 564471.321",
    "Chicago-Sketch/ChicagoSketch, 1260907.44, 16049642.699"
  })
  void matchesTheReferenceValues(String stem, double demand, double cost) {
    Result result = run(stem, "file");
    assertThat(result.warnings()).isEmpty();
    assertThat(number(result, "demand")).isCloseTo(demand, within(1e-6));
    assertThat(number(result, "freeFlowCost")).isCloseTo(cost, within(1e-3));
    assertThat(number(result, "vehiclesArrived")).isEqualTo(Math.rint(demand));
    assertThat(number(result, "totalTravelTime") - number(result, "totalDelay"))
        .isCloseTo(cost, withinPercentage(0.2));
  }

  @Test
  void withoutQueuesTheSimulatedTimeIsTheFreeFlowCost() {
    assertThat(number(run("SiouxFalls/SiouxFalls", "unlimited"), "totalTravelTime"))
        .isEqualTo(3_176_000);
  }
}
