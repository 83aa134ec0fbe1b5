package org.rivalsim.examples.timeparallel;

import org.rivalsim.InputException;

/** The shape of a set-associative cache. Addresses and block numbers are unsigned. */
record Geometry(int sets, int ways, int blockBytes) {
  static final int MAX_BLOCKS = 1 << 24;

  Geometry {
    Require.atLeast("--sets", sets, 1);
    Require.atLeast("--ways", ways, 1);
    Require.atLeast("--block-bytes", blockBytes, 1);
    if ((long) sets * ways > MAX_BLOCKS) {
      throw new InputException(
          "--sets times --ways is " + (long) sets * ways + "; the limit is " + MAX_BLOCKS);
    }
  }

  int blocks() {
    return sets * ways;
  }

  long blockOf(long address) {
    return isPowerOfTwo(blockBytes)
        ? address >>> Integer.numberOfTrailingZeros(blockBytes)
        : Long.divideUnsigned(address, blockBytes);
  }

  int setOf(long block) {
    return (int) (isPowerOfTwo(sets) ? block & (sets - 1) : Long.remainderUnsigned(block, sets));
  }

  private static boolean isPowerOfTwo(int n) {
    return (n & (n - 1)) == 0;
  }
}
