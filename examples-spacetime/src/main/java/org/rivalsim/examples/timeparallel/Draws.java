package org.rivalsim.examples.timeparallel;

/**
 * Random numbers by position: the nth is the same whoever asks for it and in whatever order, so
 * results do not depend on the split. It is SplitMix64, whose state is a multiple of its position.
 */
final class Draws {
  private static final long GAMMA = 0x9E3779B97F4A7C15L;
  private static final long ONE = Double.doubleToLongBits(1);

  private final long origin;

  Draws(long seed, String purpose) {
    this.origin = mix(mix(seed) + purpose.hashCode());
  }

  long bits(long position) {
    return mix(origin + position * GAMMA);
  }

  /** Returns a number in (0, 1], so that its logarithm is finite. */
  double unit(long position) {
    // Not a cast: on Java 17 that waits for the last value in its register, often a logarithm.
    return 2 - Double.longBitsToDouble(ONE | bits(position) >>> 12);
  }

  private static long mix(long state) {
    long z = (state ^ (state >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
