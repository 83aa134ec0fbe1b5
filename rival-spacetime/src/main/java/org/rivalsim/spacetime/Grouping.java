package org.rivalsim.spacetime;

import org.rivalsim.internal.state.StableHash;

/**
 * Says which objects share a region. It is asked again for each interval of time, so regions can
 * follow the activity. A created object stays with its creator.
 */
@FunctionalInterface
public interface Grouping {
  /**
   * Returns a number from 0 up to but not including 1. With n regions, each takes an nth of that
   * range.
   *
   * @param position the model's own position for the object, or else its place in the order of
   *     declaration; in the same range
   * @param interval counts the intervals from 0
   * @param start the model time at which the interval begins
   */
  double place(String name, double position, long interval, double start);

  /** Neighbouring positions together, in every interval. */
  Grouping BLOCKS = (name, position, interval, start) -> position;

  /** Scattered by name, the same in every interval. */
  Grouping HASH =
      (name, position, interval, start) -> (StableHash.mix(StableHash.of(name)) >>> 11) * 0x1p-53;

  /** Blocks whose borders move from one interval to the next, like bricks in a wall. */
  Grouping SHIFTING =
      (name, position, interval, start) -> (position + (interval % 1024) * 0.381966) % 1;
}
