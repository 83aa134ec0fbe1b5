package org.rivalsim.examples.timeparallel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The blocks in a cache: for each set, a stack with the most recently used on top. */
final class LruCache {
  enum Access {
    HIT,
    /** A miss that filled an empty way. */
    COLD_MISS,
    /** A miss that pushed the least recently used block out. */
    EVICTION
  }

  private final Geometry geometry;
  private final long[] stacks;
  private final int[] depths;

  LruCache(Geometry geometry) {
    this(geometry, new long[geometry.blocks()], new int[geometry.sets()]);
  }

  private LruCache(Geometry geometry, long[] stacks, int[] depths) {
    this.geometry = geometry;
    this.stacks = stacks;
    this.depths = depths;
  }

  LruCache copy() {
    return new LruCache(geometry, stacks.clone(), depths.clone());
  }

  Access access(long block) {
    int set = geometry.setOf(block);
    int top = set * geometry.ways();
    int depth = depths[set];
    long sinking = block;
    for (int slot = top; slot < top + depth; slot++) {
      long held = stacks[slot];
      stacks[slot] = sinking;
      if (held == block) {
        return Access.HIT;
      }
      sinking = held;
    }
    if (depth == geometry.ways()) {
      return Access.EVICTION;
    }
    stacks[top + depth] = sinking;
    depths[set] = depth + 1;
    return Access.COLD_MISS;
  }

  /** References the first {@code count} addresses, and returns how many of them missed. */
  int missesOf(long[] addresses, int count) {
    int misses = 0;
    for (int i = 0; i < count; i++) {
      if (access(geometry.blockOf(addresses[i])) != Access.HIT) {
        misses++;
      }
    }
    return misses;
  }

  /** Writes another cache's stacks over the tops of these, which must be at least as deep. */
  void overlay(LruCache recent) {
    for (int set = 0; set < depths.length; set++) {
      int top = set * geometry.ways();
      System.arraycopy(recent.stacks, top, stacks, top, recent.depths[set]);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LruCache cache
        && Arrays.equals(depths, cache.depths)
        && Arrays.equals(stacks, cache.stacks);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(stacks);
  }
}
