package org.rivalsim.examples.traffic;

import org.rivalsim.Shared;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.examples.traffic.RoadMap.Road;

/** Drives along whichever road an intersection gives it, for ever. */
final class Car extends SimulationObject<Car.Proceed> {
  private static final double START_SPREAD = 60;
  private static final double PACE_SPREAD = 0.15;

  /** The car has left an intersection by this road. */
  record Proceed(int road) {}

  private final Shared<Region> region;
  private final int home;
  private double pace;
  private boolean onHighway;

  Car(Shared<Region> region, int home) {
    this.region = region;
    this.home = home;
  }

  @Override
  protected void start() {
    pace = random().uniform(1 - PACE_SPREAD, 1 + PACE_SPREAD);
    var streets = region.get().map().streets(home);
    int street = streets.get(random().nextInt(streets.size()));
    setWindows();
    approach(street, false, Traffic.REACTION + random().uniform(0, START_SPREAD));
  }

  @Override
  protected void receive(Proceed proceed) {
    Road road = region.get().map().road(proceed.road);
    if (road.highway() != onHighway) {
      onHighway = road.highway();
      setWindows();
    }
    approach(proceed.road, true, road.seconds() * pace);
  }

  private void approach(int road, boolean takesRoom, double seconds) {
    int end = region.get().map().road(road).to();
    var arrival = new Intersection.Arrival(self(), road, takesRoom);
    send(region.get().places().get(end), arrival, seconds);
  }

  /** Little can disturb a car on the highway, so there it may run further ahead. */
  private void setWindows() {
    Traffic.Settings settings = region.get().settings();
    if (settings.retuneCars()) {
      double window = onHighway ? settings.highwayWindow() : settings.cityWindow();
      retune(Tuning.uds(window, window));
    }
  }
}
