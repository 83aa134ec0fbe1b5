package org.rivalsim.examples.timeparallel;

import java.util.stream.LongStream;
import org.rivalsim.examples.timeparallel.LruCache.Access;
import org.rivalsim.timeparallel.SamplePath;

/**
 * One segment of a trace, simulated from an empty cache and then fixed up (Fujimoto 6.1).
 *
 * <p>In each set, the paths from any two starts meet once as many distinct blocks have been
 * referenced as there are ways. Until then only the first reference to each block can go either
 * way, and those are the cold misses. So a fix-up replays the cold misses alone: it never reads the
 * trace again, and a rarely used set holds no other back.
 */
final class CachePath implements SamplePath<LruCache, CacheTotals> {
  private final Geometry geometry;
  private final References segment;
  private final LongStream.Builder coldMisses = LongStream.builder();
  private long[] coldBlocks = {};
  private LruCache endFromEmpty;
  private LruCache end;
  private long references;
  private long missesFromEmpty;
  private long coldMissesThatHit;
  private long lastColdMiss;
  private int waysFilled;

  CachePath(Geometry geometry, References segment, LruCache empty) {
    this.geometry = geometry;
    this.segment = segment;
    this.endFromEmpty = empty;
    this.end = empty;
  }

  @Override
  public void simulate(LruCache start) {
    // Allocated by the thread that writes it, so that no two workers share a cache line.
    endFromEmpty = new LruCache(geometry);
    segment.readInto(this::reference);
    coldBlocks = coldMisses.build().toArray();
    fixUp(start);
  }

  private void reference(long[] addresses, int count) {
    // A full cache has no more cold misses to note, so the plain loop's faster code will do.
    missesFromEmpty +=
        waysFilled == geometry.blocks()
            ? endFromEmpty.missesOf(addresses, count)
            : missesWhileFilling(addresses, count);
    references += count;
  }

  private int missesWhileFilling(long[] addresses, int count) {
    LruCache cache = endFromEmpty;
    int misses = 0;
    for (int i = 0; i < count; i++) {
      long block = geometry.blockOf(addresses[i]);
      Access access = cache.access(block);
      if (access != Access.HIT) {
        misses++;
        if (access == Access.COLD_MISS) {
          coldMisses.add(block);
          waysFilled++;
          lastColdMiss = references + i + 1;
        }
      }
    }
    return misses;
  }

  @Override
  public long fixUp(LruCache start) {
    LruCache cache = start.copy();
    coldMissesThatHit = 0;
    for (long block : coldBlocks) {
      if (cache.access(block) == Access.HIT) {
        coldMissesThatHit++;
      }
    }
    cache.overlay(endFromEmpty);
    end = cache;
    return lastColdMiss;
  }

  @Override
  public LruCache end() {
    return end;
  }

  @Override
  public CacheTotals totals() {
    return new CacheTotals(references, missesFromEmpty - coldMissesThatHit);
  }
}
