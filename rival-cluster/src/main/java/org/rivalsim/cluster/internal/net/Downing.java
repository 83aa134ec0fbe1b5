package org.rivalsim.cluster.internal.net;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Chooses which node to give up when links are broken, and never chooses the founder. Pekko's split
 * brain resolver downs both ends of a broken link if a third node reaches both, whatever its
 * strategy, and a run cannot go on without its coordinator.
 *
 * <p>A state machine without threads or clocks. Not thread-safe.
 */
final class Downing {
  /** The node to give up, and one that it has no link with. */
  record Verdict(long node, long cutFrom) {}

  private record BrokenLink(long low, long high) {
    boolean touches(long node) {
      return low == node || high == node;
    }

    long otherThan(long node) {
      return low == node ? high : low;
    }
  }

  private final long founder;
  private final Duration stableAfter;
  private Map<BrokenLink, Duration> broken = Map.of();

  Downing(long founder, Duration stableAfter) {
    this.founder = founder;
    this.stableAfter = stableAfter;
  }

  /**
   * Marks the passing of time.
   *
   * @param workers the other nodes, oldest first
   * @param suspects for each node, those that it cannot hear
   */
  List<Verdict> after(Duration elapsed, List<Long> workers, Map<Long, Set<Long>> suspects) {
    Map<BrokenLink, Duration> still = new HashMap<>();
    suspects.forEach(
        (observer, subjects) -> {
          for (long subject : subjects) {
            if (Stream.of(observer, subject)
                .allMatch(id -> id == founder || workers.contains(id))) {
              var link = new BrokenLink(Math.min(observer, subject), Math.max(observer, subject));
              still.put(link, broken.getOrDefault(link, Duration.ZERO).plus(elapsed));
            }
          }
        });
    broken = still;
    // A dead node breaks all its links. The founder's own tells which end is the dead one.
    if (linksOf(founder).findAny().isPresent()) {
      return linksOf(founder)
          .filter(this::isStable)
          .map(link -> new Verdict(link.otherThan(founder), founder))
          .toList();
    }
    // Of two workers one must go: the one with more broken links, or else the younger.
    return broken.keySet().stream()
        .filter(this::isStable)
        .flatMap(
            link -> Stream.of(new Verdict(link.low, link.high), new Verdict(link.high, link.low)))
        .max(
            Comparator.comparingLong((Verdict verdict) -> linksOf(verdict.node).count())
                .thenComparingInt(verdict -> workers.indexOf(verdict.node)))
        .map(List::of)
        .orElse(List.of());
  }

  private Stream<BrokenLink> linksOf(long node) {
    return broken.keySet().stream().filter(link -> link.touches(node));
  }

  private boolean isStable(BrokenLink link) {
    return broken.getOrDefault(link, Duration.ZERO).compareTo(stableAfter) >= 0;
  }
}
