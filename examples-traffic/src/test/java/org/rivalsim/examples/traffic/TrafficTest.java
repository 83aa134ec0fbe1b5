package org.rivalsim.examples.traffic;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.rivalsim.Event;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.spi.Parameters;

/** Reads the rules of the road from the trace of a crowded little map. */
class TrafficTest {
  private static final double ROUNDING = 1e-6;
  private final List<Event> trace = new ArrayList<>();
  private final Result crowded =
      Simulation.of(model("cities = 2, city-size = 3, cars = 480, pedestrians = 20"))
          .until(600)
          .trace(trace::add)
          .run();

  private static Model model(String parameters) {
    return new TrafficProvider().createWithDefaults(Parameters.parse(parameters));
  }

  private Map<String, List<Event>> events(Class<?> type, Function<Event, String> by) {
    Map<String, List<Event>> events =
        trace.stream().filter(event -> type.isInstance(event.message())).collect(groupingBy(by));
    assertThat(events).isNotEmpty();
    return events;
  }

  @Test
  void carsPassOneAtATimeInOrderAndNeverTurnBack() {
    var arrivals = events(Intersection.Arrival.class, Event::object);
    events(Car.Proceed.class, Event::sender)
        .forEach(
            (place, passed) -> {
              for (int i = 0; i < passed.size(); i++) {
                var came = (Intersection.Arrival) arrivals.get(place).get(i).message();
                Event left = passed.get(i);
                assertThat(left.object()).isEqualTo(came.car().name());
                assertThat(left.message())
                    .isNotEqualTo(new Car.Proceed(RoadMap.opposite(came.road())));
                assertThat(left.sendTime())
                    .isGreaterThanOrEqualTo(i == 0 ? 0 : passed.get(i - 1).arrival());
              }
            });
  }

  @Test
  void carsAndPedestriansNeverShareACrosswalk() {
    var cars = events(Car.Proceed.class, Event::sender);
    events(Pedestrian.Crossed.class, Event::sender)
        .forEach(
            (place, walks) -> {
              for (Event walk : walks) {
                assertThat(cars.get(place))
                    .noneMatch(
                        car -> car.sendTime() < walk.arrival() && walk.sendTime() < car.arrival());
              }
            });
  }

  @Test
  void aPedestrianWaitsOnlyForTheCarThatIsInside() {
    var cars = events(Car.Proceed.class, Event::sender);
    var walks = events(Pedestrian.Crossed.class, Event::object);
    events(Crosswalk.Walker.class, Event::sender)
        .forEach(
            (who, kerbs) -> {
              for (int i = 0; i < walks.getOrDefault(who, List.of()).size(); i++) {
                double came = kerbs.get(i).arrival();
                Event walk = walks.get(who).get(i);
                assertThat(cars.get(walk.sender()))
                    .filteredOn(car -> car.arrival() > came)
                    .filteredOn(car -> car.arrival() < walk.sendTime() + ROUNDING)
                    .hasSizeLessThan(2);
              }
            });
  }

  @Test
  void whoeverFindsTheWayClearWaitsExactlyZero() {
    var quiet = Simulation.of(model("cars = 10, pedestrians = 20")).until(600).run().statistics();
    assertThat(quiet.tally(Crosswalk.PEDESTRIAN_WAIT).percentile(75)).isZero();
    assertThat(quiet.tally(Intersection.WAIT).percentile(75)).isZero();
  }

  @Test
  void trafficBacksUpOnlyWhenItIsDense() {
    assertThat(crowded.statistics().counter(Intersection.BLOCKED).total()).isPositive();
    Result sparse = Simulation.of(model("cars = 7")).until(600).run();
    assertThat(sparse.results()).containsEntry("blockedPassages", 0L);
  }

  @Test
  void anOverfullMapKeepsMoving() {
    Model jam = model("cities = 1, city-size = 2, cars = 1500, pedestrians = 0");
    Result lastMinutes = Simulation.of(jam).warmup(3300).until(3600).run();
    assertThat((Long) lastMinutes.results().get("passages")).isGreaterThan(50);
    assertThat((Long) lastMinutes.results().get("forcedPassages")).isPositive();
  }

  @Test
  void pedestriansNeedACrosswalk() {
    assertThatThrownBy(() -> model("crosswalks = 0"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("pedestrians=0");
  }
}
