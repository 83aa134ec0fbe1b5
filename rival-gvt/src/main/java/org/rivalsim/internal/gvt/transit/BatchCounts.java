package org.rivalsim.internal.gvt.transit;

import java.util.Arrays;

/** A number of batches for each lane that has any, so its size does not grow with the others. */
public final class BatchCounts {
  public static final BatchCounts NONE = new BatchCounts(new long[0]);

  /** Ascending: the lane in the high half, and its count in the low. */
  private final long[] entries;

  private BatchCounts(long[] entries) {
    this.entries = entries;
  }

  /** One batch for each time that a lane is listed. */
  static BatchCounts of(int[] lanes, int length) {
    long[] ones = new long[length];
    for (int at = 0; at < length; at++) {
      ones[at] = (long) lanes[at] << 32 | 1;
    }
    return merged(ones);
  }

  public BatchCounts plus(BatchCounts other) {
    if (size() == 0 || other.size() == 0) {
      return size() == 0 ? other : this;
    }
    long[] all = Arrays.copyOf(entries, size() + other.size());
    System.arraycopy(other.entries, 0, all, size(), other.size());
    return merged(all);
  }

  private static BatchCounts merged(long[] entries) {
    Arrays.sort(entries);
    int kept = 0;
    for (long entry : entries) {
      if (kept > 0 && entries[kept - 1] >> 32 == entry >> 32) {
        entries[kept - 1] += (int) entry;
      } else {
        entries[kept++] = entry;
      }
    }
    return kept == 0 ? NONE : new BatchCounts(Arrays.copyOf(entries, kept));
  }

  public int of(int lane) {
    int at = firstFrom(lane);
    return at < entries.length && entries[at] >> 32 == lane ? (int) entries[at] : 0;
  }

  /** The counts of the lanes from one up to, but not including, another. */
  public BatchCounts only(int from, int to) {
    return new BatchCounts(Arrays.copyOfRange(entries, firstFrom(from), firstFrom(to)));
  }

  /** The counts of all other lanes. */
  public BatchCounts without(int from, int to) {
    return only(0, from).plus(only(to, Integer.MAX_VALUE));
  }

  /** How many lanes have a count. */
  public int size() {
    return entries.length;
  }

  private int firstFrom(int lane) {
    return -Arrays.binarySearch(entries, (long) lane << 32) - 1; // No count is 0.
  }
}
