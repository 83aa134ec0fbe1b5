package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.Tuning;
import org.rivalsim.parallel.Protocol;

/** A kind of protocol: how to make one for an object, and which settings of a tuning it takes. */
interface Definition {
  Protocol create(Tuning tuning, Protocols scale, Throttle throttle);

  /** Whether its objects' windows are those of their lane's {@link Throttle}. */
  default boolean isThrottled(Tuning tuning) {
    return false;
  }

  /** Whether objects with the same tuning may start with the same protocol. */
  default boolean isShareable() {
    return true;
  }

  /** Whether the protocol changes with what it is told, so that each object then needs its own. */
  default boolean learns(Tuning tuning) {
    return isThrottled(tuning);
  }

  default boolean takesWindows() {
    return true;
  }

  default boolean takesStep() {
    return false;
  }

  /** What a tuning of this protocol becomes when only a window is set. */
  default Tuning withOwnWindows(Tuning tuning) {
    return tuning;
  }
}
