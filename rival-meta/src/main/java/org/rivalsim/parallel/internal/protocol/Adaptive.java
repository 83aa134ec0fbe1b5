package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.Tuning;
import org.rivalsim.parallel.Protocol;

/**
 * Speculates only while safe work leaves the lane idle, and as far as the lane's controller allows.
 * The windows of its tuning are ceilings.
 */
final class Adaptive implements Definition {
  @Override
  public Protocol create(Tuning tuning, Protocols scale) {
    return Windows.of(tuning, scale);
  }

  @Override
  public boolean isAdaptive(Tuning tuning) {
    return true;
  }

  @Override
  public Tuning withOwnWindows(Tuning tuning) {
    return tuning.protocol(Uds.NAME);
  }
}
