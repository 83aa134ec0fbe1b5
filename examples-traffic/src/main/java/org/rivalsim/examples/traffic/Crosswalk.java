package org.rivalsim.examples.traffic;

import java.util.ArrayList;
import java.util.List;
import org.rivalsim.Ref;
import org.rivalsim.Shared;

/** An intersection that holds one car or any number of pedestrians, who go first. */
final class Crosswalk extends Intersection {
  static final String PEDESTRIAN_WAIT = "pedestrian wait";

  /** A pedestrian reaches the kerb, and will take some seconds to cross. */
  record Walker(Ref<Pedestrian.Crossed> pedestrian, double seconds)
      implements Intersection.Message {}

  private final List<Waiting<Walker>> atKerb = new ArrayList<>();
  private int crossing;

  Crosswalk(Shared<Region> region, int place) {
    super(region, place);
  }

  @Override
  protected void receive(Message message) {
    if (message instanceof Walker walker) {
      atKerb.add(new Waiting<>(walker, now()));
    } else if (message == Signal.PEDESTRIAN_GONE) {
      crossing--;
    }
    super.receive(message);
  }

  @Override
  boolean clearForCars() {
    for (Waiting<Walker> waiting : atKerb) {
      Walker walker = waiting.who();
      crossing++;
      observe(PEDESTRIAN_WAIT, now() - waiting.since());
      send(walker.pedestrian, new Pedestrian.Crossed(), walker.seconds);
      send(self(), Signal.PEDESTRIAN_GONE, walker.seconds);
    }
    atKerb.clear();
    return crossing == 0;
  }
}
