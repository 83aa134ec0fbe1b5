package org.rivalsim;

import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.state.StablyHashed;

/**
 * A handle on one of an object's streams. The position lives with the object's engine state, so a
 * handle kept in a field is copied like any reference back to its owner, and rolls back with it.
 */
final class ObjectStream implements RandomStream, StablyHashed {
  private final SimulationObject<?> owner;
  private final String purpose;

  ObjectStream(SimulationObject<?> owner, String purpose) {
    this.owner = owner;
    this.purpose = purpose;
  }

  @Override
  public long nextLong() {
    return owner.cell().nextRandom(purpose);
  }

  @Override
  public long stableHash() {
    return StableHash.of(purpose);
  }
}
