package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.Tuning;
import org.rivalsim.parallel.Protocol;

/**
 * Time Warp inside a cluster (Rajaei, Ayani and Thorelli 1993). The gateways are not here: a
 * MetaObject holds back any uncertain message that would leave its zone.
 */
final class LocalTimeWarp implements Definition {
  @Override
  public Protocol create(Tuning tuning, Protocols scale) {
    return Windows.of(tuning, scale);
  }
}
