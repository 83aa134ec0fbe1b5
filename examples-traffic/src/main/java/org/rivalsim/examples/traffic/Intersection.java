package org.rivalsim.examples.traffic;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Ref;
import org.rivalsim.Shared;
import org.rivalsim.SimulationObject;
import org.rivalsim.Timer;

/**
 * Lets cars through one at a time in the order they came, each to a random exit other than the way
 * back. A car whose exit is full stands in the intersection, so traffic backs up.
 *
 * <p>A ring of full roads would lock for ever. So a driver who runs out of patience takes the exit
 * with the most room, and squeezes in if that is full too.
 */
class Intersection extends SimulationObject<Intersection.Message> {
  static final String PASSAGES = "passages";
  static final String WAIT = "car wait";
  static final String BLOCKED = "blocked";
  static final String GAVE_UP = "gave up";
  static final String JOURNEYS = "highway journeys";

  private static final double CROSSING = 2;

  sealed interface Message permits Arrival, Room, Signal, Crosswalk.Walker {}

  /** A car reaches the end of a road. One that comes from its driveway took no room on it. */
  record Arrival(Ref<Car.Proceed> car, int road, boolean takesRoom) implements Message {}

  /** A car has left the far end of one of this intersection's exits. */
  record Room(int road) implements Message {}

  enum Signal implements Message {
    CAR_GONE,
    OUT_OF_PATIENCE,
    PEDESTRIAN_GONE
  }

  /** Timed by the receiver: a sender's now() + delay is off by the rounding to whole ticks. */
  record Waiting<T>(T who, double since) {}

  private final Shared<Region> region;
  private final int place;
  private final ArrayDeque<Waiting<Arrival>> queue = new ArrayDeque<>(4);
  private final int[] room;
  private @Nullable Arrival occupant;
  private double occupantCame;
  private int exit;

  /** Set while the occupant is blocked. */
  private @Nullable Timer patience;

  Intersection(Shared<Region> region, int place) {
    this.region = region;
    this.place = place;
    RoadMap map = region.get().map();
    room = map.places().get(place).exits().stream().mapToInt(r -> map.road(r).room()).toArray();
  }

  @Override
  protected void receive(Message message) {
    if (message instanceof Arrival arrival) {
      queue.add(new Waiting<>(arrival, now()));
    } else if (message instanceof Room freed) {
      room[exits().indexOf(freed.road)]++;
      if (patience != null && room[exit] > 0) {
        cancel(patience);
        leave();
      }
    } else if (message == Signal.OUT_OF_PATIENCE) {
      count(GAVE_UP);
      exit = roomiestExit();
      leave();
    } else if (message == Signal.CAR_GONE) {
      occupant = null;
    }
    if (occupant == null && clearForCars() && !queue.isEmpty()) {
      admit(queue.remove());
    }
  }

  /** Called whenever no car is inside. Returns whether one may enter. */
  boolean clearForCars() {
    return true;
  }

  private void admit(Waiting<Arrival> first) {
    Arrival car = first.who;
    occupant = car;
    occupantCame = first.since;
    if (car.takesRoom) {
      int behind = region.get().map().road(car.road).from();
      send(region.get().places().get(behind), new Room(car.road), Traffic.REACTION);
    }
    exit = (wayBack() + 1 + random().nextInt(room.length - 1)) % room.length;
    if (room[exit] > 0) {
      leave();
    } else {
      count(BLOCKED);
      patience = schedule(Signal.OUT_OF_PATIENCE, region.get().settings().patience());
    }
  }

  private void leave() {
    Arrival car = Objects.requireNonNull(occupant);
    patience = null;
    room[exit]--;
    count(PASSAGES);
    observe(WAIT, now() - occupantCame);
    RoadMap map = region.get().map();
    if (map.road(car.road).highway() && !map.road(exits().get(exit)).highway()) {
      count(JOURNEYS);
    }
    send(car.car, new Car.Proceed(exits().get(exit)), CROSSING);
    send(self(), Signal.CAR_GONE, CROSSING);
  }

  private int roomiestExit() {
    int best = exit;
    for (int other = 0; other < room.length; other++) {
      if (other != wayBack() && room[other] > room[best]) {
        best = other;
      }
    }
    return best;
  }

  private int wayBack() {
    return exits().indexOf(RoadMap.opposite(Objects.requireNonNull(occupant).road));
  }

  private List<Integer> exits() {
    return region.get().map().places().get(place).exits();
  }
}
