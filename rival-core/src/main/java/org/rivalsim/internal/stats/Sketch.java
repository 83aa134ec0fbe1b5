package org.rivalsim.internal.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.Since;

/**
 * Counts values in bins less than 1.6% wide, for percentiles. A double's sign and exponent choose a
 * page and its next six bits a bin, so no logarithm is needed. New values are noted in a list and
 * counted together, so that their cache misses overlap, and so that a copy, which shares pages with
 * its original, seldom has to copy one.
 */
final class Sketch {
  /** To each doubling of the value. */
  static final int BINS = 64;

  private static final int BIN_SHIFT = 46;
  private static final int FIRST_PENDING = 4;
  private static final int MOST_PENDING = 64;
  private static final boolean[] NONE_OWNED = {};
  private static final int[] NO_KEYS = {};
  private static final long[][] NO_PAGES = {};

  /** How many values lie from {@link #low} to {@link #high}, both included. */
  record Bin(long key, long count) {
    double low() {
      return at(0);
    }

    double middle() {
      return key == 0 ? 0 : at(1L << (BIN_SHIFT - 1));
    }

    double high() {
      return at((1L << BIN_SHIFT) - 1);
    }

    private double at(long offset) {
      return Double.longBitsToDouble(ordered((key << BIN_SHIFT) + offset));
    }
  }

  /** Ascending, as are the values on the pages. */
  private int[] pageKeys = NO_KEYS;

  private long[][] pages = NO_PAGES;

  /** Which pages this sketch alone holds. Empty while it shares even their array. */
  private boolean[] owned = NONE_OWNED;

  /**
   * How many keys have been written here, and then the keys of values that are on no page yet.
   * Copies share it. Whichever of them has every written key may append, and the others copy it.
   */
  @Since(2)
  private int @Nullable [] pending;

  @Since(2)
  private int pendingCount;

  void add(double value) {
    int key = (int) (ordered(Double.doubleToRawLongBits(value + 0.0)) >> BIN_SHIFT);

    if (pending == null) {
      pending = new int[FIRST_PENDING + 1];
    } else if (pending[0] != pendingCount || pendingCount == pending.length - 1) {
      pending =
          Arrays.copyOf(
              pending, Math.min(Math.max(FIRST_PENDING, 4 * pendingCount), MOST_PENDING) + 1);
    }
    pending[0] = ++pendingCount;
    pending[pendingCount] = key;
    if (pendingCount == MOST_PENDING) {
      boolean shared = owned.length == 0;
      countPendingOf(this);
      pendingCount = 0;
      if (shared) {
        pending = new int[MOST_PENDING + 1];
      }
      pending[0] = 0;
    }
  }

  void merge(Sketch other) {
    countPendingOf(other);
    for (int page = 0; page < other.pages.length; page++) {
      long[] counts = writable(other.pageKeys[page]);
      for (int bin = 0; bin < BINS; bin++) {
        counts[bin] += other.pages[page][bin];
      }
    }
  }

  /** The bins that hold values, in ascending order. */
  List<Bin> bins() {
    List<Bin> bins = new ArrayList<>();
    if (pending != null && pages.length == 0) {
      int[] keys = Arrays.copyOfRange(pending, 1, pendingCount + 1);
      Arrays.sort(keys);
      for (int first = 0, at = 1; at <= keys.length; at++) {
        if (at == keys.length || keys[at] != keys[first]) {
          bins.add(new Bin(keys[first], at - first));
          first = at;
        }
      }
    } else if (pending != null) {
      Sketch settled = new Sketch();
      settled.merge(this);
      return settled.bins();
    }
    for (int page = 0; page < pages.length; page++) {
      for (int bin = 0; bin < BINS; bin++) {
        if (pages[page][bin] > 0) {
          bins.add(new Bin((long) pageKeys[page] * BINS + bin, pages[page][bin]));
        }
      }
    }
    return bins;
  }

  long bytes() {
    return 32 + (24L + 8 * BINS) * pages.length + (pending == null ? 0 : 4L * pending.length);
  }

  Sketch copy() {
    owned = NONE_OWNED;
    Sketch copy = new Sketch();
    copy.pageKeys = pageKeys;
    copy.pages = pages;
    copy.pending = pending;
    copy.pendingCount = pendingCount;
    return copy;
  }

  private void countPendingOf(Sketch other) {
    for (int at = 1; other.pending != null && at <= other.pendingCount; at++) {
      count(other.pending[at]);
    }
  }

  private void count(int key) {
    writable(key >> 6)[key & (BINS - 1)]++;
  }

  /** Maps a double's bits to a long in the same order, and back. */
  private static long ordered(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }

  private long[] writable(int pageKey) {
    if (owned.length == 0) {
      pages = pages.clone();
      owned = new boolean[pages.length];
    }
    // Pages mostly have no gaps between them, but for that of zero, which comes first.
    int last = pageKeys.length - 1;
    int page = last < 0 ? -1 : Math.min(last, Math.max(0, last - (pageKeys[last] - pageKey)));
    if (page < 0 || pageKeys[page] != pageKey) {
      page = Arrays.binarySearch(pageKeys, pageKey);
    }
    if (page < 0) {
      page = -page - 1;
      insert(page, pageKey);
    }
    if (!owned[page]) {
      pages[page] = pages[page].clone();
      owned[page] = true;
    }
    return pages[page];
  }

  private void insert(int page, int pageKey) {
    int after = pages.length - page;
    pageKeys = Arrays.copyOf(pageKeys, pages.length + 1);
    pages = Arrays.copyOf(pages, pageKeys.length);
    owned = Arrays.copyOf(owned, pageKeys.length);
    System.arraycopy(owned, page, owned, page + 1, after);
    System.arraycopy(pageKeys, page, pageKeys, page + 1, after);
    System.arraycopy(pages, page, pages, page + 1, after);
    pageKeys[page] = pageKey;
    pages[page] = new long[BINS];
    owned[page] = true;
  }
}
