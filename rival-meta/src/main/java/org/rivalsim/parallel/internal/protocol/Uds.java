package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.Tuning;
import org.rivalsim.parallel.Protocol;

/**
 * Unified Distributed Simulation: the windows that the user gives. Good ones beat either extreme,
 * but have to be found. Without an aggressiveness it is {@link Adaptive}.
 */
final class Uds implements Definition {
  static final String NAME = "uds";

  @Override
  public Protocol create(Tuning tuning, Protocols scale) {
    return Windows.of(tuning, scale);
  }

  @Override
  public boolean isAdaptive(Tuning tuning) {
    return tuning.aggressiveness().isEmpty();
  }
}
