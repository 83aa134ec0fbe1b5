package org.rivalsim.timeparallel;

/**
 * What a simulation measured over a stretch of items. Immutable.
 *
 * @param <T> the implementing type
 */
public interface Totals<T extends Totals<T>> {
  /**
   * Returns the totals of this stretch followed by a later one. The operation must be associative,
   * or the answer depends on the split: sums of whole numbers are, sums of doubles are not.
   */
  T plus(T later);
}
