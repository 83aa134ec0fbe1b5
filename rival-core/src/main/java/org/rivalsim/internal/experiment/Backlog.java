package org.rivalsim.internal.experiment;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;

/** The runs that wait for a runner. */
final class Backlog {
  private final TreeMap<Integer, Deque<ExperimentRun.Key>> byReplication = new TreeMap<>();
  private final boolean branches;
  private int lastBegun;

  /** Takes whether the runs of a replication share their beginning. */
  Backlog(List<ExperimentRun.Key> keys, boolean branches) {
    this.branches = branches;
    keys.forEach(key -> runsOf(key).addLast(key));
  }

  boolean isEmpty() {
    return byReplication.isEmpty();
  }

  /**
   * The next run for a runner. Where runs branch, a runner stays with its latest replication, then
   * begins one of its own, and only then helps others, which may mean waiting for their trunk.
   */
  ExperimentRun.Key take(int latest) {
    int replication = byReplication.firstKey();
    if (branches) {
      replication =
          byReplication.containsKey(latest)
              ? latest
              : Objects.requireNonNullElse(byReplication.higherKey(lastBegun), replication);
      lastBegun = Math.max(lastBegun, replication);
    }
    Deque<ExperimentRun.Key> runs = Objects.requireNonNull(byReplication.get(replication));
    if (runs.size() == 1) {
      byReplication.remove(replication);
    }
    return runs.remove();
  }

  void putBack(ExperimentRun.Key key) {
    runsOf(key).addFirst(key);
  }

  private Deque<ExperimentRun.Key> runsOf(ExperimentRun.Key key) {
    return byReplication.computeIfAbsent(key.replication(), unused -> new ArrayDeque<>());
  }
}
