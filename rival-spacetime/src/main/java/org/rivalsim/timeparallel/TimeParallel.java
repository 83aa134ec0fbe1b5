package org.rivalsim.timeparallel;

import java.util.List;
import java.util.stream.LongStream;
import org.rivalsim.spacetime.internal.Crew;

/**
 * Cuts a sequence of items into segments and simulates them side by side. The three methods differ
 * in how a segment learns the state it starts from; each gives the answer of the sequential loop.
 * Immutable.
 */
public final class TimeParallel {
  /** Each segment keeps its own states, and more than one for each worker only evens the load. */
  private static final int MAX_SEGMENTS = 1024;

  private static final int SEGMENTS_PER_WORKER = 8;

  private final int workers;
  private final int segments;

  private TimeParallel(int workers, int segments) {
    if (workers < 1 || segments < 1) {
      throw new IllegalArgumentException(
          "Workers and segments must be at least 1, not " + workers + " and " + segments);
    }
    this.workers = workers;
    this.segments = Math.min(segments, MAX_SEGMENTS);
  }

  /** Runs on all cores. */
  public static TimeParallel onAllCores() {
    return onWorkers(Runtime.getRuntime().availableProcessors());
  }

  /** Runs on this many threads, with eight segments for each so that none waits long at the end. */
  public static TimeParallel onWorkers(int workers) {
    return new TimeParallel(workers, SEGMENTS_PER_WORKER * Math.min(workers, MAX_SEGMENTS));
  }

  /** Asks for this many segments. There are never more than items, nor more than 1,024. */
  public TimeParallel segments(int count) {
    return new TimeParallel(workers, count);
  }

  /** Returns the number of segments that a long sequence is cut into. */
  public int segments() {
    return segments;
  }

  /**
   * Starts each later segment from a guess, then runs it again from its predecessor's end until the
   * new path meets the old. An exception counts only if it is thrown on the true path.
   */
  public <S, T extends Totals<T>> Solution<S, T> fixUp(
      Recurrence<S, T> recurrence, long items, S initial, S guess) {
    Split split = Split.of(items, segments);
    List<CheckpointedPath<S, T>> paths =
        LongStream.range(0, split.segments())
            .mapToObj(i -> new CheckpointedPath<>(recurrence, split.from(i), split.to(i), guess))
            .toList();
    return fixUp(paths, initial, guess);
  }

  /** Does the same for segments that the caller has cut and that correct themselves. */
  public <S, T extends Totals<T>> Solution<S, T> fixUp(
      List<? extends SamplePath<S, T>> paths, S initial, S guess) {
    if (paths.isEmpty()) {
      throw new IllegalArgumentException("Fix-up needs at least one segment");
    }
    try (Crew crew = new Crew(Math.min(workers, paths.size()))) {
      return FixUpRounds.solve(crew, List.copyOf(paths), initial, guess);
    }
  }

  /**
   * Moves the start of each segment to its first regeneration point. A segment without one is
   * joined to its predecessor, so in the worst case one worker does everything.
   */
  public <S, T extends Totals<T>> Solution<S, T> regenerate(
      Regenerative<S, T> model, long items, S initial) {
    Split split = Split.of(items, segments);
    try (Crew crew = new Crew((int) Math.min(workers, split.segments()))) {
      return Regeneration.solve(crew, model, split, initial);
    }
  }

  /**
   * Multiplies segments out in parallel, carries the state across their products, and measures them
   * in parallel. Makes more segments than asked for if one would pass {@link Prefix#MAX_ITEMS}.
   */
  public <S, T extends Totals<T>> Solution<S, T> prefix(Prefix<S, T> model, long items, S initial) {
    Split split = Split.of(items, Math.max(segments, (items - 1) / Prefix.MAX_ITEMS + 1));
    try (Crew crew = new Crew((int) Math.min(workers, split.segments()))) {
      return new PrefixScan<>(model, split, initial, crew.size()).solve(crew);
    }
  }
}
