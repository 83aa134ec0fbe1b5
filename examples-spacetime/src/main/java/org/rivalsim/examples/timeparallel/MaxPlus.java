package org.rivalsim.examples.timeparallel;

/**
 * The map x to max(x + shift, floor): a triangular matrix in the (max, +) algebra. The product of
 * any number of them is again one.
 */
record MaxPlus(long shift, long floor) {
  long apply(long x) {
    return Math.max(Math.addExact(x, shift), floor);
  }
}
