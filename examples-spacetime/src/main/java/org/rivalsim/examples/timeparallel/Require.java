package org.rivalsim.examples.timeparallel;

import org.rivalsim.InputException;

/** Checks on the values of options. */
final class Require {
  private Require() {}

  static void atLeast(String option, long value, long least) {
    if (value < least) {
      throw new InputException(option + " must be at least " + least + ", not " + value);
    }
  }

  static void between(String option, long value, long least, long most) {
    atLeast(option, value, least);
    if (value > most) {
      throw new InputException(option + " must be at most " + most + ", not " + value);
    }
  }
}
