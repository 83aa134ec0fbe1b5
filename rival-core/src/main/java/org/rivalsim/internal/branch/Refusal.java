package org.rivalsim.internal.branch;

/** Why a change cannot take effect in mid-run. {@link Branches} adds which parameter makes it. */
final class Refusal extends RuntimeException {
  Refusal(String why) {
    super(why);
  }
}
