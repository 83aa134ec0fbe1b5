package org.rivalsim.examples.traffic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Shared;
import org.rivalsim.World;
import org.rivalsim.spi.ModelMap;
import org.rivalsim.stats.Statistics;
import org.rivalsim.stats.Tally;

/** Cars and pedestrians on a {@link RoadMap}. Times are in seconds. */
final class Traffic implements Model, ModelMap.Source {
  /** How long a driver takes to notice a gap. Nothing acts sooner, so it is the lookahead. */
  static final double REACTION = 2;

  private static final int SLICES = 16;

  record Settings(
      int cars,
      int pedestrians,
      double patience,
      boolean retuneCars,
      double cityWindow,
      double highwayWindow) {}

  private final RoadMap map;
  private final Settings settings;

  Traffic(RoadMap map, Settings settings) {
    this.map = map;
    this.settings = settings;
  }

  @Override
  public void build(World world) {
    world.lookahead(REACTION);
    List<Ref<Intersection.Message>> places = new ArrayList<>();
    Shared<Region> region = world.share(new Region(map, places, settings));
    int count = map.places().size();
    for (int i = 0; i < count; i++) {
      int index = i;
      RoadMap.Place place = map.places().get(index);
      places.add(
          world.add(
              place.name(),
              () ->
                  place.crosswalk()
                      ? new Crosswalk(region, index)
                      : new Intersection(region, index)));
      world.place(places.get(index), position(place.city(), index));
    }
    for (int i = 0; i < settings.cars; i++) {
      int home = i % map.cityCount();
      world.place(world.add("car-" + i, () -> new Car(region, home)), position(home, i));
    }
    for (int i = 0; i < settings.pedestrians; i++) {
      int home = i % map.cityCount();
      world.place(
          world.add("pedestrian-" + i, () -> new Pedestrian(region, home)), position(home, i));
    }
  }

  /** Keeps a city together, yet spreads it over its slice for when workers outnumber cities. */
  private double position(int city, int index) {
    int slice = index / map.cityCount() % SLICES;
    return (city + (slice + 0.5) / SLICES) / map.cityCount();
  }

  @Override
  public Map<String, Object> results(Result result) {
    Statistics statistics = result.statistics();
    Tally wait = statistics.tally(Intersection.WAIT);
    Tally kerb = statistics.tally(Crosswalk.PEDESTRIAN_WAIT);
    Map<String, Object> results = new LinkedHashMap<>();
    results.put("passages", wait.count());
    results.put("meanWaitSeconds", wait.mean());
    results.put("longestWaitSeconds", wait.max());
    results.put("blockedPassages", statistics.counter(Intersection.BLOCKED).total());
    results.put("forcedPassages", statistics.counter(Intersection.GAVE_UP).total());
    results.put("highwayJourneys", statistics.counter(Intersection.JOURNEYS).total());
    results.put("pedestrianCrossings", kerb.count());
    results.put("meanPedestrianWaitSeconds", kerb.mean());
    results.values().removeIf(value -> value.equals(Double.NaN)); // A mean of nothing.
    return results;
  }

  @Override
  public ModelMap map() {
    return map.drawing();
  }
}
