package org.rivalsim.internal.gvt.estimator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.gvt.clusters.Clocks;
import org.rivalsim.internal.gvt.clusters.ZoneGraph;
import org.rivalsim.internal.gvt.transit.BatchCounts;

/**
 * The logic of the GVTEstimator: makes each round's poll from the last round's reports. One round
 * is open at a time. It has no thread or clock.
 *
 * @param <N> what else the lanes report
 */
public final class Rounds<N> {
  /**
   * A completed round.
   *
   * @param clocks what its poll told the lanes
   */
  public record Estimate<N>(Report<N> report, List<Clocks> clocks) {}

  private final BinaryOperator<N> mergeNews;
  private @Nullable Report<N> gathered;
  private int polled;
  private long round;
  private @Nullable ZoneGraph graph;
  private List<Clocks> clocks = List.of();
  private @Nullable Report<N> lastRound;

  public Rounds(BinaryOperator<N> mergeNews) {
    this.mergeNews = mergeNews;
  }

  /** Opens a round. The graph is another object only at the start, or when quiet at the fence. */
  public <O> Poll<O> open(int lanes, long fence, ZoneGraph zones, O command) {
    Report<N> last = lastRound;
    List<Clocks> next = new ArrayList<>(zones.size());
    if (last == null || zones != graph) {
      for (int zone = 0; zone < zones.size(); zone++) {
        next.add(Clocks.allAt(Moment.at(last == null ? 0 : fence)));
      }
    } else {
      // Short links inside a lane need not hold the others back. Clusters have their own links.
      long lookahead = Math.max(zones.lookahead(), zones.size() == 1 ? last.lookahead() : 0);
      List<Moment> inputs = zones.inputTimes(last.floors());
      for (int zone = 0; zone < zones.size(); zone++) {
        Moment inside = last.floors().get(zone).after(lookahead);
        next.add(
            advance(clocks.get(zone), inputs.get(zone), inside, last.settled().get(zone), fence));
      }
    }
    graph = zones;
    clocks = next;
    polled = lanes;
    BatchCounts expected = last == null ? BatchCounts.NONE : last.sent();
    return new Poll<>(
        ++round, lanes, last == null ? 0 : last.gvt(), next, fence, expected, command);
  }

  /** Takes a report. Returns the estimate if it was the last of the round. */
  public @Nullable Estimate<N> add(Report<N> report) {
    if (report.round() != round) {
      throw new IllegalStateException("a report of round " + report.round() + " in round " + round);
    }
    Report<N> all = gathered == null ? report : gathered.merge(report, mergeNews);
    gathered = all.lanes() < polled ? all : null;
    if (gathered != null) {
      return null;
    }
    lastRound = all;
    return new Estimate<>(all, clocks);
  }

  /** No clock passes the fence, so that work beyond it can still be undone. */
  private static Clocks advance(
      Clocks before, Moment input, Moment inside, Moment settled, long fence) {
    Moment limit = Moment.at(fence);
    return new Clocks(
        input.max(before.input()).min(limit),
        input.min(inside).max(before.horizon()).min(limit),
        settled.min(before.horizon()).max(before.output()).min(limit));
  }
}
