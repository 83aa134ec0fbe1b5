package org.rivalsim.internal.stats;

import java.util.Arrays;

/**
 * Counts values in bins less than 1.6% wide, for percentiles. A double's sign and exponent choose a
 * page and its next six bits a bin, so no logarithm is needed. A copy shares pages with its
 * original until one of them writes.
 */
final class Sketch {
  private static final int BINS = 64;
  private static final int BIN_SHIFT = 46;

  /** Ascending, as are the values on the pages. */
  private int[] pageKeys = {};

  private long[][] pages = {};
  private boolean[] owned = {};

  void add(double value) {
    int key = (int) (ordered(Double.doubleToRawLongBits(value + 0.0)) >> BIN_SHIFT);
    writable(key >> 6)[key & (BINS - 1)]++;
  }

  void merge(Sketch other) {
    for (int page = 0; page < other.pages.length; page++) {
      long[] counts = writable(other.pageKeys[page]);
      for (int bin = 0; bin < BINS; bin++) {
        counts[bin] += other.pages[page][bin];
      }
    }
  }

  /** The middle of the bin that holds the value of this rank, counted from 1. */
  double valueAt(long rank) {
    long seen = 0;
    for (int page = 0; page < pages.length; page++) {
      for (int bin = 0; bin < BINS; bin++) {
        seen += pages[page][bin];
        if (seen >= rank) {
          long key = (long) pageKeys[page] * BINS + bin;
          long middle = (key << BIN_SHIFT) + (1L << (BIN_SHIFT - 1));
          return key == 0 ? 0 : Double.longBitsToDouble(ordered(middle));
        }
      }
    }
    return Double.NaN;
  }

  Sketch copy() {
    Arrays.fill(owned, false);
    Sketch copy = new Sketch();
    copy.pageKeys = pageKeys;
    copy.pages = pages.clone();
    copy.owned = new boolean[owned.length];
    return copy;
  }

  /** Maps a double's bits to a long in the same order, and back. */
  private static long ordered(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }

  private long[] writable(int pageKey) {
    int page = Arrays.binarySearch(pageKeys, pageKey);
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
    owned = new boolean[pages.length];
    System.arraycopy(pageKeys, page, pageKeys, page + 1, after);
    System.arraycopy(pages, page, pages, page + 1, after);
    pageKeys[page] = pageKey;
    pages[page] = new long[BINS];
  }
}
