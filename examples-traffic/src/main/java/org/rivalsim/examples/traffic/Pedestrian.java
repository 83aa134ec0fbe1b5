package org.rivalsim.examples.traffic;

import org.rivalsim.Shared;
import org.rivalsim.SimulationObject;

/** Walks about one city, from one crosswalk to another. */
final class Pedestrian extends SimulationObject<Pedestrian.Crossed> {
  private static final double MEAN_WALK = 90;
  private static final double FASTEST_CROSSING = 5;
  private static final double SLOWEST_CROSSING = 12;

  /** At a tie with a car, the pedestrian is first. */
  private static final int PRIORITY = -1;

  /** The pedestrian has reached the other side. */
  record Crossed() {}

  private final Shared<Region> region;
  private final int home;

  Pedestrian(Shared<Region> region, int home) {
    this.region = region;
    this.home = home;
  }

  @Override
  protected void start() {
    walk();
  }

  @Override
  protected void receive(Crossed crossed) {
    walk();
  }

  private void walk() {
    var crosswalks = region.get().map().crosswalks(home);
    int next = crosswalks.get(random().nextInt(crosswalks.size()));
    double walk = Traffic.REACTION + random().exponential(MEAN_WALK);
    double crossing = random().uniform(FASTEST_CROSSING, SLOWEST_CROSSING);
    var walker = new Crosswalk.Walker(self(), crossing);
    send(region.get().places().get(next), walker, walk, PRIORITY);
  }
}
