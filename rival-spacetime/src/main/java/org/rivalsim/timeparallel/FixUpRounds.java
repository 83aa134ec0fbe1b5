package org.rivalsim.timeparallel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.rivalsim.spacetime.internal.Crew;

/**
 * Fujimoto 6.1. After round n the first n segments are right, so it ends within as many rounds.
 * That many would cost the square of their number, so once there has been a round for each worker,
 * which may have taken as long as the plain loop, a last one goes through the segments in order.
 */
final class FixUpRounds {
  private static final int MIN_PARALLEL_ROUNDS = 4;

  private FixUpRounds() {}

  static <S, T extends Totals<T>> Solution<S, T> solve(
      Crew crew, List<SamplePath<S, T>> paths, S initial, S guess) {
    List<S> starts = new ArrayList<>(Collections.nCopies(paths.size(), guess));
    starts.set(0, initial);
    crew.forEach(paths.size(), i -> paths.get(i).simulate(starts.get(i)));

    LongAdder revisited = new LongAdder();
    int rounds = 1;
    for (; ; rounds++) {
      if (rounds == Math.max(MIN_PARALLEL_ROUNDS, crew.size())) {
        rounds += finishInOrder(paths, starts, rounds, revisited) ? 1 : 0;
        break;
      }
      List<Integer> stale = handOverEnds(paths, starts, rounds);
      if (stale.isEmpty()) {
        break;
      }
      crew.forEach(
          stale.size(),
          n -> revisited.add(paths.get(stale.get(n)).fixUp(starts.get(stale.get(n)))));
    }
    T totals = paths.stream().map(SamplePath::totals).reduce(Totals::plus).orElseThrow();
    S end = paths.get(paths.size() - 1).end();
    return new Solution<>(end, totals, paths.size(), rounds, revisited.sum());
  }

  /**
   * Starts each unsettled segment from the end before it, and returns those whose start changed.
   */
  private static <S, T extends Totals<T>> List<Integer> handOverEnds(
      List<SamplePath<S, T>> paths, List<S> starts, int settled) {
    List<Integer> stale = new ArrayList<>();
    for (int i = settled; i < paths.size(); i++) {
      S end = paths.get(i - 1).end();
      if (!end.equals(starts.set(i, end))) {
        stale.add(i);
      }
    }
    return stale;
  }

  /** Returns whether any segment had to be corrected. */
  private static <S, T extends Totals<T>> boolean finishInOrder(
      List<SamplePath<S, T>> paths, List<S> starts, int settled, LongAdder revisited) {
    boolean corrected = false;
    for (int i = settled; i < paths.size(); i++) {
      S end = paths.get(i - 1).end();
      if (!end.equals(starts.get(i))) {
        revisited.add(paths.get(i).fixUp(end));
        corrected = true;
      }
    }
    return corrected;
  }
}
