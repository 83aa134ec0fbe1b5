package org.rivalsim.timeparallel;

/**
 * One segment's path through the states, which can be corrected for another start. Implement it
 * when a model knows a quicker correction than running its items again, or when its items have no
 * numbers. One thread at a time uses a path.
 *
 * @param <S> the state between two items: immutable, and compared with {@code equals}
 */
public interface SamplePath<S, T extends Totals<T>> {
  /** Simulates the whole segment. Called once, first. */
  void simulate(S start);

  /** Corrects the path for a new start, and returns how many items into it the correction went. */
  long fixUp(S start);

  /** Returns the state at the end of the path as it now stands. */
  S end();

  /** Returns what was measured. Called once the start is known to be the true one. */
  T totals();
}
