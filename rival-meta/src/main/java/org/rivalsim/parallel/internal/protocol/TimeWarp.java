package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.Tuning;
import org.rivalsim.parallel.Protocol;

/** No windows at all (Jefferson 1985). It never waits, and may undo much if lanes drift apart. */
final class TimeWarp implements Definition {
  @Override
  public Protocol create(Tuning tuning, Protocols scale) {
    return Windows.of(tuning, scale);
  }

  @Override
  public Tuning withOwnWindows(Tuning tuning) {
    return tuning
        .protocol(Uds.NAME)
        .aggressiveness(tuning.aggressiveness().orElse(Double.POSITIVE_INFINITY));
  }
}
