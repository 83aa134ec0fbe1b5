package org.rivalsim.timeparallel;

/**
 * A simulation whose items act on the state through an associative product, so that a run of them
 * can be multiplied out before the state that they meet is known.
 */
@FunctionalInterface
public interface Prefix<S, T extends Totals<T>> {
  /** The most items in one product: few enough that they stay in the processor's cache. */
  int MAX_ITEMS = 1 << 14;

  /** Multiplies out the items in [from, to), which may be none. Called from several threads. */
  Product<S, T> multiply(long from, long to);

  /** The product of consecutive items. Each method is called once, {@code apply} first. */
  interface Product<S, T> {
    /** Returns the state after the items. This is the serial step, so it must not loop on them. */
    S apply(S start);

    /** Measures the items, now that the state before them is known. */
    T measure(S start);
  }
}
