package org.rivalsim;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * A repeatable stream of random numbers (SplitMix64). Any Commons RNG sampler can draw from it. It
 * belongs to one object: do not send it to another.
 */
public interface RandomStream extends UniformRandomProvider {
  /** Draws from the exponential distribution with this mean. */
  default double exponential(double mean) {
    // StrictMath gives the same bits on every machine of a cluster.
    return -mean * StrictMath.log(1 - nextDouble());
  }

  /** Draws uniformly from [low, high). */
  default double uniform(double low, double high) {
    return low + (high - low) * nextDouble();
  }

  /** Returns true with this probability. */
  default boolean chance(double probability) {
    return nextDouble() < probability;
  }
}
