package org.rivalsim.examples.timeparallel;

import java.util.List;
import org.rivalsim.examples.timeparallel.LruCache.Access;
import org.rivalsim.timeparallel.Solution;
import org.rivalsim.timeparallel.TimeParallel;

/** Runs a trace through one unified LRU cache. An instance serves one run. */
final class CacheSimulation {
  /** A segment keeps three caches and two lists of cold misses. */
  private static final int SEGMENT_BYTES_PER_BLOCK = 52;

  private final Geometry geometry;
  private LruCache cache;
  private CacheTotals totals = CacheTotals.NONE;
  private long segments;
  private int rounds;
  private long revisited;

  private CacheSimulation(Geometry geometry) {
    this.geometry = geometry;
    this.cache = new LruCache(geometry);
  }

  static CacheTotals plainLoop(Geometry geometry, Trace trace) {
    CacheSimulation simulation = new CacheSimulation(geometry);
    trace.forEachBatch(1, batch -> batch.get(0).readInto(simulation::reference));
    return simulation.totals;
  }

  /** Over several batches, segments are added up and the rounds are the most that one took. */
  static Solution<LruCache, CacheTotals> solve(Geometry geometry, Trace trace, TimeParallel plan) {
    long room = Runtime.getRuntime().maxMemory() / 2 / SEGMENT_BYTES_PER_BLOCK / geometry.blocks();
    int segments = (int) Math.max(1, Math.min(plan.segments(), room));
    CacheSimulation run = new CacheSimulation(geometry);
    trace.forEachBatch(segments, batch -> run.fixUp(batch, plan));
    return new Solution<>(run.cache, run.totals, run.segments, run.rounds, run.revisited);
  }

  private void reference(long[] addresses, int count) {
    int misses = 0;
    for (int i = 0; i < count; i++) {
      if (cache.access(geometry.blockOf(addresses[i])) != Access.HIT) {
        misses++;
      }
    }
    totals = totals.plus(new CacheTotals(count, misses));
  }

  private void fixUp(List<? extends References> batch, TimeParallel plan) {
    LruCache empty = new LruCache(geometry);
    List<CachePath> paths =
        batch.stream().map(segment -> new CachePath(geometry, segment, empty)).toList();
    Solution<LruCache, CacheTotals> solution = plan.fixUp(paths, cache, empty);
    cache = solution.end();
    totals = totals.plus(solution.totals());
    segments += solution.segments();
    rounds = Math.max(rounds, solution.rounds());
    revisited += solution.revisited();
  }
}
