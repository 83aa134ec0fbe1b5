package org.rivalsim.internal.gvt.estimator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.gvt.transit.BatchCounts;

/**
 * One lane's place in the tree that a round passes through. The relay stands for a range of lanes,
 * of which its own is the first. It hands a poll to at most four others and merges their reports,
 * so no step of a round grows with the lanes. The counts of batches inside its range go no higher:
 * it keeps them, and adds them to the next poll. Its lane's thread calls it.
 *
 * @param <C> the commands that ride on polls
 * @param <N> what else rides on reports
 */
public final class Relay<C, N> {
  private static final int FAN_OUT = 4;

  /** The ways between relays. Each only sends a message. */
  public interface Links<C, N> {
    void poll(int lane, Poll<C> poll);

    void report(int lane, Report<N> report);

    /** Takes the report of the whole tree. */
    void reportAll(Report<N> report);
  }

  private final int from;
  private final int to;
  private final int parent;
  private final List<Relay<C, N>> children = new ArrayList<>();
  private final Links<C, N> links;
  private final BinaryOperator<N> mergeNews;
  private BatchCounts kept = BatchCounts.NONE;
  private @Nullable Report<N> gathered;
  private int polled;

  private Relay(int from, int to, int parent, Links<C, N> links, BinaryOperator<N> mergeNews) {
    this.from = from;
    this.to = to;
    this.parent = parent;
    this.links = links;
    this.mergeNews = mergeNews;
    int share = (to - from - 1 + FAN_OUT - 1) / FAN_OUT;
    for (int first = from + 1; first < to; first += share) {
      children.add(new Relay<>(first, Math.min(to, first + share), from, links, mergeNews));
    }
  }

  /** The relays of the lanes from one up to, but not including, another. The first is the root. */
  public static <C, N> List<Relay<C, N>> tree(
      int from, int to, Links<C, N> links, BinaryOperator<N> mergeNews) {
    List<Relay<C, N>> all = new ArrayList<>();
    new Relay<>(from, to, -1, links, mergeNews).addTo(all);
    return all;
  }

  private void addTo(List<Relay<C, N>> all) {
    all.add(this);
    children.forEach(child -> child.addTo(all));
  }

  /** Passes a poll on, and returns it as this lane is to read it. */
  public Poll<C> open(Poll<C> received) {
    Poll<C> poll = received.expecting(received.expected().plus(kept));
    polled = Math.min(to, poll.lanes()) - from;
    for (Relay<C, N> child : children) {
      if (child.from < poll.lanes()) {
        links.poll(child.from, poll.forLanes(child.from, child.to));
      }
    }
    return poll;
  }

  /** Takes the report of this lane or of a child. */
  public void add(Report<N> report) {
    Report<N> all = gathered == null ? report : gathered.merge(report, mergeNews);
    gathered = all.lanes() < polled ? all : null;
    if (gathered == null) {
      kept = all.sent().only(from, to);
      Report<N> rest = all.withSent(all.sent().without(from, to));
      if (parent < 0) {
        links.reportAll(rest);
      } else {
        links.report(parent, rest);
      }
    }
  }
}
