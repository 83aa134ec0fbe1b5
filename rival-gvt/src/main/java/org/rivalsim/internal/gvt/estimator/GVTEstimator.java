package org.rivalsim.internal.gvt.estimator;

import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import org.rivalsim.internal.gvt.clusters.ZoneGraph;

/**
 * Polls the lanes (McAffer 1990, 4.4.3). They keep running while it does. It opens a round only
 * when told to, so whoever consumes its estimates is never overrun by them.
 *
 * @param <O> the commands that ride on polls
 * @param <N> what else rides on reports
 */
public final class GVTEstimator<O, N> {
  /** What the estimator is told. */
  public sealed interface Command<O, N> {}

  /** Open the next round, among so many lanes. */
  public record Open<O, N>(int lanes, long fence, ZoneGraph zones, O command)
      implements Command<O, N> {}

  /** A lane, or a node for all its lanes, answers. */
  public record Reported<O, N>(Report<N> report) implements Command<O, N> {}

  private final Rounds<N> rounds;
  private final Consumer<Poll<O>> allLanes;
  private final Consumer<Rounds.Estimate<N>> listener;

  /** The two consumers only send messages: to every lane, and to whoever opens the rounds. */
  public GVTEstimator(
      Consumer<Poll<O>> allLanes,
      Consumer<Rounds.Estimate<N>> listener,
      BinaryOperator<N> mergeNews) {
    rounds = new Rounds<>(mergeNews);
    this.allLanes = allLanes;
    this.listener = listener;
  }

  /** One thread calls it at a time. */
  public void onCommand(Command<O, N> command) {
    if (command instanceof Open<O, N> open) {
      allLanes.accept(rounds.open(open.lanes(), open.fence(), open.zones(), open.command()));
    } else if (command instanceof Reported<O, N> reported) {
      Rounds.Estimate<N> estimate = rounds.add(reported.report());
      if (estimate != null) {
        listener.accept(estimate);
      }
    }
  }
}
