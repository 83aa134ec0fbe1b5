package org.rivalsim.examples.sharks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.Tuning;
import org.rivalsim.examples.sharks.AllPairs.Death;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.spi.Parameters;
import org.rivalsim.verify.Verifier;

class SharksTest {
  private static final double SIZE = 1000;
  private static final int[] SECTOR_COUNTS =
      IntStream.concat(IntStream.rangeClosed(1, 64), IntStream.of(67, 100, 256)).toArray();
  private static final String SMALL = "size = 1000, sharks = 20, fish = 60, range = 3, sectors = 6";

  /** From sharks that go round many times to a range that spans several sectors. */
  @ParameterizedTest
  @CsvSource({
    "1, 10, 3, 30",
    "2, 10, 4, 30",
    "3, 30, 2, 20",
    "4, 20, 20, 10",
    "5, 3, 110, 10",
    "6, 2, 10, 60"
  })
  void killsAreThoseOfAllPairsForAnySectorCount(long seed, int count, double range, double until) {
    SharksWorld whole = model("size = 1000, fish = 80, sharks = " + count + ", range = " + range);
    List<Creature> sharks = new ArrayList<>();
    List<Creature> fish = new ArrayList<>();
    Model census =
        world -> {
          sharks.addAll(whole.scatter(world.random("sharks"), whole.sharks()));
          fish.addAll(whole.scatter(world.random("fish"), whole.fish()));
          whole.build(world, sharks, fish);
        };
    List<Death> first = deaths(Simulation.of(census).seed(seed).until(until));
    List<Death> expected = new AllPairs(SIZE, range, until).deaths(sharks, fish);
    assertThat(expected).hasSizeGreaterThan(15);
    assertAlike(first, expected);

    for (int sectors : SECTOR_COUNTS) {
      Model model = new SharksWorld(new Ocean(SIZE, sectors, range, 200), count, 80, 50, 200);
      assertThat(deaths(Simulation.of(model).seed(seed).until(until)))
          .as("%d sectors, to the tick", sectors)
          .isEqualTo(first);
    }
  }

  @Test
  void aFishInRangeAtTheStartDiesAtOnceEvenAcrossTheCorner() {
    assertDeaths(
        List.of(new Creature(0, 998, 998, -5, 0)),
        List.of(new Creature(0, 2, 2, 5, 0), new Creature(1, 995, 995, 0, 0)),
        new Death(0, 0, 0),
        new Death(1, 0, 0));
  }

  @Test
  void aSharkFollowsAFishRoundTheOceanAlongABorder() {
    assertDeaths(
        List.of(new Creature(0, 900, 0, 100, 0)),
        List.of(new Creature(0, 110, 0, 90, 0)),
        new Death(0, 0, 20));
  }

  @Test
  void aSharkReachesOverTheEdge() {
    assertDeaths(
        List.of(new Creature(0, 997, 500, 0, -100)),
        List.of(new Creature(0, 3, 792, 0, 0), new Creature(1, 8, 300, 0, 0)),
        new Death(0, 0, 7));
  }

  @Test
  void ofTwoSharksAtOnceTheLowerNumberEats() {
    assertDeaths(
        List.of(new Creature(0, 710, 500, -100, 0), new Creature(1, 290, 500, 100, 0)),
        List.of(new Creature(0, 500, 500, 0, 0)),
        new Death(0, 0, 2));
  }

  @Test
  void aPathThroughTheCornersOfSectorsIsFollowed() {
    assertDeaths(
        List.of(new Creature(0, 506, 508, 0, 0)),
        List.of(new Creature(0, 0, 0, -50, -50)),
        new Death(0, 0, 9.72));
  }

  @Test
  void resultsTotalTheRecordsAndSurvivorsIgnoreTheWarmUp() {
    Simulation simulation = Simulation.of(model(SMALL)).until(30);
    List<Death> deaths = deaths(simulation);
    double[] late = deaths.stream().mapToDouble(Death::time).filter(time -> time >= 10).toArray();
    assertThat(late.length).isBetween(1, deaths.size() - 1);
    Result result = simulation.warmup(10).run();
    assertThat(result.results())
        .containsEntry("kills", (long) late.length)
        .containsEntry("survivors", 60L - deaths.size());
    assertThat((Double) result.results().get("meanKillTime"))
        .isCloseTo(Arrays.stream(late).sum() / late.length, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sharks = 0", "fish = 0", "minSpeed = 0, maxSpeed = 0"})
  void nothingDiesWhereNothingMeets(String change) {
    assertThat(deaths(Simulation.of(model(SMALL + ", " + change)).until(100))).isEmpty();
  }

  @Test
  void isDeterministic() {
    Verifier.assertDeterministic(Simulation.of(model(SMALL)).until(15));
  }

  @ParameterizedTest
  @ValueSource(strings = {"chandy-misra", "time-warp", "time-driven", "adaptive"})
  void givesTheSequentialDigest(String protocol) {
    Simulation simulation = Simulation.of(model(SMALL + ", sectors = 20")).until(20);
    var engine = ParallelEngine.create().workers(2).sync(Tuning.unchanged().protocol(protocol));
    assertThat(simulation.run(engine).digest()).isEqualTo(simulation.run().digest());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sectors = 0 | sectors: must be at least 1",
        "fish = 2000000 | fish: must be at most 1000000",
        "range = 0 | range: must be above 0",
        "range = 40000 | range: must be at most half of size",
        "range = 9000, sectors = 4096 | range: spans more than 8 sectors",
        "range = 8000, sectors = 4096, sharks = 100000 | sharks: the spheres of influence",
        "minSpeed = 300 | maxSpeed: must be at least minSpeed",
        "maxSpeed = 1e12 | maxSpeed: crosses a sector too quickly"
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

  private static SharksWorld model(String parameters) {
    return (SharksWorld) new SharksProvider().createWithDefaults(Parameters.parse(parameters));
  }

  private static void assertDeaths(List<Creature> sharks, List<Creature> fish, Death... expected) {
    assertAlike(new AllPairs(SIZE, 10, 30).deaths(sharks, fish), List.of(expected));
    for (int sectors : SECTOR_COUNTS) {
      SharksWorld model = model("size = 1000, range = 10, sectors = " + sectors);
      Simulation simulation = Simulation.of(world -> model.build(world, sharks, fish)).until(30);
      assertThat(deaths(simulation)).as("%d sectors", sectors).containsExactly(expected);
    }
  }

  private static void assertAlike(List<Death> actual, List<Death> expected) {
    assertThat(actual)
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 2e-9, Double.class)
        .isEqualTo(expected);
  }

  /** Checks that the records come in time order, and returns them in the order of the fish. */
  private static List<Death> deaths(Simulation simulation) {
    List<Death> deaths = new ArrayList<>();
    simulation
        .output(
            output -> {
              Kill kill = (Kill) output.value();
              deaths.add(new Death(kill.fish(), kill.shark(), output.time()));
            })
        .run();
    assertThat(deaths).isSortedAccordingTo(Comparator.comparingDouble(Death::time));
    return deaths.stream().sorted(Comparator.comparingInt(Death::fish)).toList();
  }
}
