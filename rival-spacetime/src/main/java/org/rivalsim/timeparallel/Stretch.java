package org.rivalsim.timeparallel;

/**
 * The outcome of simulating consecutive items.
 *
 * @param end the state after the last of them
 * @param totals what was measured over them
 */
public record Stretch<S, T extends Totals<T>>(S end, T totals) {
  Stretch<S, T> then(Stretch<S, T> later) {
    return new Stretch<>(later.end, totals.plus(later.totals));
  }
}
