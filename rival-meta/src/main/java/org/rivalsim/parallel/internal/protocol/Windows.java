package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.parallel.Protocol;

/**
 * Unified Distributed Simulation (McAffer 1990, section 3): two fixed windows. With both unlimited
 * it is Time Warp. Good windows beat either extreme, but have to be found.
 */
record Windows(long risk, long aggressiveness) implements Protocol {}
