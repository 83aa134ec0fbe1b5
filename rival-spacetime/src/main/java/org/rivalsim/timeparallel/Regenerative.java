package org.rivalsim.timeparallel;

import java.util.Optional;

/** A recurrence whose state can sometimes be told from a few items, whatever went before them. */
public interface Regenerative<S, T extends Totals<T>> extends Recurrence<S, T> {
  /**
   * A regeneration point.
   *
   * @param item the first item after the point
   * @param state the state before that item, on every possible path
   */
  record Point<S>(long item, S state) {}

  /** Returns the earliest point that the items in [from, to) guarantee, if there is one. */
  Optional<Point<S>> firstPoint(long from, long to);
}
