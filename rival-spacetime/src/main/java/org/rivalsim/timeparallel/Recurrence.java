package org.rivalsim.timeparallel;

/**
 * A plain sequential simulation of numbered items, which can begin at any of them.
 *
 * @param <S> the state between two items: immutable, and compared with {@code equals}
 * @param <T> what is measured
 */
@FunctionalInterface
public interface Recurrence<S, T extends Totals<T>> {
  /**
   * Simulates the items from {@code from} up to but excluding {@code to}, which may be none. Called
   * from several threads at once; the same arguments must give the same outcome.
   */
  Stretch<S, T> run(S start, long from, long to);
}
