package org.rivalsim.parallel.internal.protocol;

import org.jspecify.annotations.Nullable;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.Protocol;

/**
 * What a tuning makes of one MetaObject. Swapping it changes the protocol.
 *
 * @param obstacle why the object may never speculate, if that is so
 * @param isLazy whether undone messages stand until the object passes them
 * @param isAdaptive whether it speculates only while its lane needs that and snapshots are cheap
 * @param delaysSafeRequests whether the protocol has a rule of its own for when to process
 */
public record Behaviour(
    Tuning tuning,
    Protocol protocol,
    @Nullable String obstacle,
    boolean isLazy,
    boolean isAdaptive,
    boolean delaysSafeRequests) {

  public boolean speculates() {
    return protocol.aggressiveness() > 0;
  }

  /** Whether work that was done under the other might lie outside this one's windows. */
  public boolean isNarrowerThan(Behaviour other) {
    return isAdaptive
        || protocol.aggressiveness() < Math.max(1, other.protocol.aggressiveness())
        || protocol.risk() < Math.max(1, other.protocol.risk());
  }
}
