package org.rivalsim.examples.traffic;

import java.util.ArrayList;
import java.util.List;
import org.rivalsim.spi.ModelMap;

/** Square cities on a ring, each joined to the next by two highways. Lengths are in metres. */
final class RoadMap {
  private static final double BLOCK = 120;
  private static final double HALF_HIGHWAY = 1500;
  private static final double CAR_SPACE = 7.5;
  private static final double STREET_SPEED = 12;
  private static final double HIGHWAY_SPEED = 30;

  /** Where roads meet, with the roads that leave it. */
  record Place(String name, int city, boolean crosswalk, double x, double y, List<Integer> exits) {}

  /** One direction of a road, which takes {@code seconds} and holds {@code room} cars. */
  record Road(int from, int to, boolean highway, double seconds, int room) {}

  private final List<Place> places = new ArrayList<>();
  private final List<Road> roads = new ArrayList<>();
  private final List<List<Integer>> crosswalks = new ArrayList<>();
  private final List<List<Integer>> streets = new ArrayList<>();
  private final int size;
  private final double crosswalkShare;
  private int blocksPaved;

  /** Lays out cities of size x size intersections, with a crosswalk on a share of the blocks. */
  RoadMap(int cities, int size, double crosswalkShare) {
    this.size = size;
    this.crosswalkShare = crosswalkShare;
    double radius = cities * (size * BLOCK + HALF_HIGHWAY / 2) / (2 * Math.PI);
    int[] firsts = new int[cities];
    for (int city = 0; city < cities; city++) {
      firsts[city] = places.size();
      addCity(city, radius, 2 * Math.PI * city / cities);
    }
    for (int city = 0; city < cities; city++) {
      for (int row : new int[] {size / 4, size - 1 - size / 4}) {
        double angle = 2 * Math.PI * (city + 0.5) / cities;
        String name = "interchange-" + city + "-" + row;
        int middle = addPlace(name, city, false, angle, 0, radius + offset(row));
        addRoads(firsts[city] + row * size + size - 1, middle, true, HALF_HIGHWAY);
        addRoads(middle, firsts[(city + 1) % cities] + row * size, true, HALF_HIGHWAY);
      }
    }
  }

  private void addCity(int city, double radius, double angle) {
    crosswalks.add(new ArrayList<>());
    streets.add(new ArrayList<>());
    blocksPaved = 0;
    int first = places.size();
    for (int at = 0; at < size * size; at++) {
      String name = "intersection-" + city + "-" + at;
      addPlace(name, city, false, angle, offset(at % size), radius + offset(at / size));
    }
    for (int at = 0; at < size * size; at++) {
      if (at % size + 1 < size) {
        addBlock(first + at, first + at + 1);
      }
      if (at / size + 1 < size) {
        addBlock(first + at, first + at + size);
      }
    }
  }

  private double offset(int line) {
    return (line - (size - 1) / 2.0) * BLOCK;
  }

  /** Adds a place in a frame that is turned clockwise about the middle of the ring. */
  private int addPlace(
      String name, int city, boolean crosswalk, double angle, double along, double outward) {
    double x = along * Math.cos(angle) + outward * Math.sin(angle);
    double y = outward * Math.cos(angle) - along * Math.sin(angle);
    places.add(new Place(name, city, crosswalk, x, y, new ArrayList<>()));
    return places.size() - 1;
  }

  private void addBlock(int from, int to) {
    Place start = places.get(from);
    Place end = places.get(to);
    List<Integer> own = crosswalks.get(start.city);
    if (own.size() >= ++blocksPaved * crosswalkShare) {
      addRoads(from, to, false, BLOCK);
      return;
    }
    String name = "crosswalk-" + start.city + "-" + own.size();
    int middle = addPlace(name, start.city, true, 0, (start.x + end.x) / 2, (start.y + end.y) / 2);
    own.add(middle);
    addRoads(from, middle, false, BLOCK / 2);
    addRoads(middle, to, false, BLOCK / 2);
  }

  /** Adds both directions, side by side, which {@link #opposite} relies on. */
  private void addRoads(int one, int other, boolean highway, double length) {
    double seconds = length / (highway ? HIGHWAY_SPEED : STREET_SPEED);
    int room = (int) (length / CAR_SPACE);
    addRoad(new Road(one, other, highway, seconds, room));
    addRoad(new Road(other, one, highway, seconds, room));
  }

  private void addRoad(Road road) {
    Place from = places.get(road.from);
    from.exits.add(roads.size());
    if (!road.highway) {
      streets.get(from.city).add(roads.size());
    }
    roads.add(road);
  }

  static int opposite(int road) {
    return road ^ 1;
  }

  int cityCount() {
    return streets.size();
  }

  List<Place> places() {
    return places;
  }

  Road road(int index) {
    return roads.get(index);
  }

  /** The places in a city that are crosswalks. */
  List<Integer> crosswalks(int city) {
    return crosswalks.get(city);
  }

  /** The roads within a city. */
  List<Integer> streets(int city) {
    return streets.get(city);
  }

  ModelMap drawing() {
    return new ModelMap(
        places.stream().map(place -> new ModelMap.Point(place.x, place.y)).toList(),
        roads.stream()
            .map(
                road ->
                    new ModelMap.Segment(
                        road.from, road.to, places.get(road.to).name, Intersection.PASSAGES))
            .toList());
  }
}
