package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.parallel.Protocol;

/** Handles only what is certain. It never copies or undoes, and is as fast as lookahead allows. */
public final class ChandyMisra implements Protocol {
  public static final ChandyMisra INSTANCE = new ChandyMisra();

  private ChandyMisra() {}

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
