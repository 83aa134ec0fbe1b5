package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.Tuning;
import org.rivalsim.parallel.Protocol;

/** A kind of protocol: how to make one for an object, and which settings of a tuning it takes. */
interface Definition {
  Protocol create(Tuning tuning, Protocols scale);

  /** Whether its objects speculate only when that is likely to pay. */
  default boolean isAdaptive(Tuning tuning) {
    return false;
  }

  /** Whether objects with the same tuning may share one protocol. */
  default boolean isShareable() {
    return true;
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
