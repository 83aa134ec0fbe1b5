package org.rivalsim.parallel;

import org.rivalsim.internal.state.StableHash;

/**
 * Chooses the lane (worker) of each declared object. A created object joins its creator. Without a
 * placement, the engine follows the model's positions, or else cuts as few declared links as it
 * can.
 */
@FunctionalInterface
public interface Placement {
  /**
   * Returns a lane from 0 to {@code lanes - 1}, the same on every node.
   *
   * @param index the object's place in the order of declaration, from 0 to {@code objects - 1}
   */
  int lane(String name, int index, int objects, int lanes);

  /** Equal runs of objects, in the order of their declaration. */
  static Placement block() {
    return (name, index, objects, lanes) -> (int) ((long) index * lanes / objects);
  }

  /** Scattered by name. */
  static Placement hash() {
    return (name, index, objects, lanes) ->
        Math.floorMod(StableHash.mix(StableHash.of(name)), lanes);
  }
}
