package org.rivalsim.parallel.internal.placement;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.rivalsim.internal.event.Address;

/**
 * Which lane hosts each object. Immutable: a run changes to another table only when quiet at a
 * fence.
 *
 * <p>Objects move in <i>units</i>. Each declared object is one. Created objects are too many to
 * list: they stay with their declared ancestor, or else fall into {@link #BUCKETS} more. In one JVM
 * their ids choose the bucket. Not every object can or should leave its node, so on several nodes
 * only those are in a bucket that were given one at their creation.
 */
public final class LaneTable {
  public static final int BUCKETS = Address.BUCKETS;

  /** A bucket's lane while its objects stay with their ancestors. */
  public static final int WITH_ANCESTOR = -1;

  private static final long IN_ONE_JVM = -1;

  /** By unit: the declared objects by index, then the buckets. */
  private final int[] lanes;

  private final int declared;

  /** On several nodes, objects that are born before this tick stay with their ancestors. */
  private final long apartFrom;

  private LaneTable(int[] lanes, long apartFrom) {
    this.lanes = lanes;
    this.apartFrom = apartFrom;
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
    return new LaneTable(lanes, IN_ONE_JVM);
  }

  /** The same kind of table, with other lanes. */
  public LaneTable with(IntUnaryOperator laneOfUnit) {
    return new LaneTable(of(declared, laneOfUnit).lanes, apartFrom);
  }

  /** The same lanes for several nodes, where only objects born from a tick on are in buckets. */
  public LaneTable onNodes(long apartFromTick) {
    return new LaneTable(lanes, apartFromTick);
  }

  /** See {@link #onNodes}; negative for a table of one JVM. */
  public long apartFrom() {
    return apartFrom;
  }

  /** The same, with every lane's number raised by so much. */
  public LaneTable shifted(int by) {
    return by == 0
        ? this
        : with(unit -> lanes[unit] == WITH_ANCESTOR ? WITH_ANCESTOR : lanes[unit] + by);
  }

  public int laneOf(Address<?> object) {
    return lanes[unitOf(object)];
  }

  /** Whether the object was declared next to one that is on another lane. */
  public boolean isAtAnEdge(Address<?> object) {
    int at = object.home;
    return object.isDeclared()
        && (lanes[Math.max(0, at - 1)] != lanes[at]
            || lanes[Math.min(declared - 1, at + 1)] != lanes[at]);
  }

  public int unitOf(Address<?> object) {
    if (object.isDeclared()) {
      return object.home;
    } else if (apartFrom == IN_ONE_JVM) {
      return unitOf(object.home, (int) (object.id & (BUCKETS - 1)));
    }
    return unitOf(object.home, object.birth < apartFrom ? Address.NO_BUCKET : object.bucket());
  }

  /** The unit of an object with this ancestor and bucket, whenever it was born. */
  public int unitOf(int home, int bucket) {
    return bucket == Address.NO_BUCKET || lanes[declared + bucket] == WITH_ANCESTOR
        ? home
        : declared + bucket;
  }

  public int laneOfUnit(int unit) {
    return lanes[unit];
  }

  /** Whether a created object may start on another lane than its creator. */
  public boolean spreadsCreated() {
    return Arrays.stream(lanes, declared, lanes.length).anyMatch(lane -> lane != WITH_ANCESTOR);
  }

  /** Whether objects are to be given buckets as they are created. */
  public boolean dealsBirths() {
    return apartFrom != IN_ONE_JVM && lanes[declared] != WITH_ANCESTOR;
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
