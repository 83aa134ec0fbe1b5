package org.rivalsim.examples.roads.internal.simulation;

import org.rivalsim.examples.roads.internal.network.Network.Link;
import org.rivalsim.examples.roads.internal.network.Units;

/**
 * How a link behaves. Times are in model units.
 *
 * @param time from its start to its end at free flow
 * @param capacity the vehicles that may leave it in an hour
 * @param headway the least time between two of them
 * @param storage the vehicles that it holds
 * @param waveTime how long the space that one leaves takes to reach its start
 */
public record Road(
    double time,
    double capacity,
    double headway,
    int storage,
    double waveTime,
    CapacitySchedule schedule) {
  static final int UNLIMITED = Integer.MAX_VALUE;

  /** Stands in for the lanes of a link whose file does not give them. */
  private static final double LANE_CAPACITY = 1800;

  /** Keeps a quotient that is whole from being rounded up by its last bit. */
  private static final double SLACK = 1e-9;

  /**
   * What holds for all links.
   *
   * @param unit the seconds in a model unit
   * @param capacityHours the time that the capacities are given for
   * @param scale a factor on capacity and storage
   * @param spacing the metres of a lane that a standing car takes
   * @param waveSpeed in metres a second
   */
  public record Rules(
      double unit,
      boolean spillback,
      double capacityHours,
      double scale,
      double spacing,
      double waveSpeed) {}

  static Road of(Link link, CapacitySchedule schedule, Rules rules) {
    double hourly = link.capacity() / rules.capacityHours;
    double capacity = hourly * rules.scale;
    double headway = Units.HOUR / rules.unit / capacity;
    double time = link.time();
    if (!rules.spillback || headway == 0 || !link.isOpen()) {
      return new Road(time, capacity, headway, UNLIMITED, time, schedule);
    }
    double lanes = Double.isNaN(link.lanes()) ? Math.max(1, hourly / LANE_CAPACITY) : link.lanes();
    double metres =
        Double.isNaN(link.metres()) ? time * rules.unit * Link.ASSUMED_SPEED : link.metres();
    double standing = Math.ceil(metres * lanes * rules.scale / rules.spacing - SLACK);
    // A space serves once in time + waveTime, so storage / (time + waveTime) bounds the flow. To
    // keep the capacity, the wave speeds up as far as the speed of cars, and then storage grows.
    double waveTime =
        Math.max(time, Math.min(metres / rules.waveSpeed / rules.unit, standing * headway - time));
    double moving = Math.ceil((time + waveTime) / headway - SLACK);
    int storage = (int) Math.max(1, Math.max(standing, moving));
    return new Road(time, capacity, headway, storage, waveTime, schedule);
  }

  /** The first moment from this one on at which the link is not closed. */
  double opening(double moment) {
    return schedule == CapacitySchedule.CONSTANT ? moment : schedule.opening(moment);
  }

  /** The same link with its full capacity at all times. */
  Road unclosed() {
    return new Road(time, capacity, headway, storage, waveTime, CapacitySchedule.CONSTANT);
  }

  /** The latest moment at which no {@link District} has yet read the schedule as far as another. */
  double lastUnawareOf(double moment) {
    double early = 0;
    double late = moment;
    for (int halving = 0; halving < Double.SIZE; halving++) {
      double now = (early + late) / 2;
      // An approach plans its turn and the one after, and an entrance when a space comes back.
      double turns = after(opening(after(now)));
      if (turns < moment && (storage == UNLIMITED || after(now + time) < moment)) {
        early = now;
      } else {
        late = now;
      }
    }
    return early;
  }

  /** When the next vehicle may leave, if one leaves at this moment. */
  double after(double moment) {
    return schedule == CapacitySchedule.CONSTANT
        ? moment + headway
        : schedule.after(moment, headway);
  }
}
