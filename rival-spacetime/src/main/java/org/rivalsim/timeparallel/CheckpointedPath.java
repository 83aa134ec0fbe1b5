package org.rivalsim.timeparallel;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The path of any recurrence, kept at checkpoints. Their spacing grows with the distance from the
 * start, so a fix-up overshoots the meeting by a quarter at most, and 10^8 items keep 80 states.
 */
final class CheckpointedPath<S, T extends Totals<T>> implements SamplePath<S, T> {
  private final Recurrence<S, T> recurrence;
  private final long from;
  private final long to;
  private final S guess;
  private final List<Stretch<S, T>> stretches = new ArrayList<>();

  /** Thrown by the stretch after the last one kept. It may be the fault of a wrong start. */
  private @Nullable RuntimeException failure;

  CheckpointedPath(Recurrence<S, T> recurrence, long from, long to, S guess) {
    this.recurrence = recurrence;
    this.from = from;
    this.to = to;
    this.guess = guess;
  }

  @Override
  public void simulate(S start) {
    fixUp(start);
  }

  @Override
  public long fixUp(S start) {
    S state = start;
    long done = 0;
    for (int i = 0; i == 0 || done < to - from; i++) {
      long next = done + Math.min(Math.max(1, done / 4), to - from - done);
      Stretch<S, T> stretch;
      try {
        stretch = recurrence.run(state, from + done, from + next);
      } catch (RuntimeException e) {
        stretches.subList(i, stretches.size()).clear();
        failure = e;
        return done;
      }
      state = stretch.end();
      done = next;
      if (i == stretches.size()) {
        stretches.add(stretch);
      } else if (stretches.set(i, stretch).end().equals(state)) {
        return done;
      }
    }
    failure = null;
    return done;
  }

  @Override
  public S end() {
    return failure == null ? stretches.get(stretches.size() - 1).end() : guess;
  }

  @Override
  public T totals() {
    if (failure != null) {
      throw failure;
    }
    return stretches.stream().reduce(Stretch::then).orElseThrow().totals();
  }
}
