package org.rivalsim.examples.phold;

/** PHOLD's random numbers, spelled out so that any engine in any language can draw the same. */
final class SplitMix {
  static final long GAMMA = 0x9E3779B97F4A7C15L;

  private SplitMix() {}

  static long initialState(int object, long seed) {
    return mix(object + 1L + ((seed - 1) << 32));
  }

  /** The draw from [0, 1) that a state stands for. Add {@link #GAMMA} before each. */
  static double uniform(long state) {
    return (double) (mix(state) >>> 11) * 0x1.0p-53;
  }

  private static long mix(long state) {
    long bits = (state ^ (state >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return bits ^ (bits >>> 31);
  }
}
