package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.Tuning;
import org.rivalsim.parallel.Protocol;

/** Handles only what is certain. It never copies or undoes, and is as fast as lookahead allows. */
final class ChandyMisra implements Definition, Protocol {
  static final ChandyMisra INSTANCE = new ChandyMisra();

  private ChandyMisra() {}

  @Override
  public Protocol create(Tuning tuning, Protocols scale) {
    return this;
  }

  @Override
  public boolean takesWindows() {
    return false;
  }

  @Override
  public Tuning withOwnWindows(Tuning tuning) {
    return tuning.then(Tuning.uds(0, 0));
  }

  @Override
  public long aggressiveness() {
    return 0;
  }

  @Override
  public long risk() {
    return 0;
  }

  @Override
  public boolean usesNullMessages() {
    return true;
  }
}
