package org.rivalsim.parallel.internal.placement;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.rivalsim.internal.event.Address;

/**
 * Which lane hosts each object. Immutable: a run changes to another table only when quiet at a
 * fence.
 *
 * <p>Objects move in <i>units</i>. Each declared object is one. Created objects are too many to
 * list: they stay with their declared ancestor, or else fall by their ids into {@link #BUCKETS}
 * more.
 */
public final class LaneTable {
  public static final int BUCKETS = 256;

  /** A bucket's lane while its objects stay with their ancestors. */
  public static final int WITH_ANCESTOR = -1;

  /** By unit: the declared objects by index, then the buckets. */
  private final int[] lanes;

  private final int declared;

  private LaneTable(int[] lanes) {
    this.lanes = lanes;
    declared = lanes.length - BUCKETS;
  }

  /** Takes the lane of each declared object. */
  public static LaneTable of(int[] laneOfDeclared) {
    return of(
        laneOfDeclared.length,
        unit -> unit < laneOfDeclared.length ? laneOfDeclared[unit] : WITH_ANCESTOR);
  }

  public static LaneTable of(int declared, IntUnaryOperator laneOfUnit) {
    int[] lanes = new int[declared + BUCKETS];
    for (int unit = 0; unit < lanes.length; unit++) {
      lanes[unit] = laneOfUnit.applyAsInt(unit);
    }
    return new LaneTable(lanes);
  }

  /** The same, with every lane's number raised by so much. */
  public LaneTable shifted(int by) {
    return by == 0
        ? this
        : of(declared, unit -> lanes[unit] == WITH_ANCESTOR ? WITH_ANCESTOR : lanes[unit] + by);
  }

  /** The same, but created objects stay with their ancestors. */
  public LaneTable withFamiliesTogether() {
    return of(declared, unit -> unit < declared ? lanes[unit] : WITH_ANCESTOR);
  }

  public int laneOf(Address<?> object) {
    int lane = lanes[unitOf(object)];
    return lane == WITH_ANCESTOR ? lanes[object.home] : lane;
  }

  /** Whether the object was declared next to one that is on another lane. */
  public boolean isAtAnEdge(Address<?> object) {
    int at = object.home;
    return object.isDeclared()
        && (lanes[Math.max(0, at - 1)] != lanes[at]
            || lanes[Math.min(declared - 1, at + 1)] != lanes[at]);
  }

  public int unitOf(Address<?> object) {
    return object.isDeclared() ? object.home : declared + (int) (object.id & (BUCKETS - 1));
  }

  public int laneOfUnit(int unit) {
    return lanes[unit];
  }

  /** Whether a created object may start on another lane than its creator. */
  public boolean spreadsCreated() {
    return Arrays.stream(lanes, declared, lanes.length).anyMatch(lane -> lane != WITH_ANCESTOR);
  }

  public int declared() {
    return declared;
  }

  /** One more than the highest lane in use. */
  public int lanesInUse() {
    int highest = 0;
    for (int lane : lanes) {
      highest = Math.max(highest, lane);
    }
    return highest + 1;
  }
}
