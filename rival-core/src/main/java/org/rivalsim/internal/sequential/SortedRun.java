package org.rivalsim.internal.sequential;

import java.util.Arrays;
import java.util.function.ToIntFunction;
import org.rivalsim.internal.Request;

/** The requests at the front of an {@link EventList}, sorted once and then only taken. */
final class SortedRun {
  static final int CAPACITY = 1024;
  private static final int FULLEST_BIN = 24;
  private static final int PREFETCHED = 32;

  private final Request[] requests = new Request[CAPACITY];
  private final long[] arrivals = new long[CAPACITY];
  private final int[] order = new int[CAPACITY];
  private final int[] bins = new int[2 * CAPACITY + 1];
  private final ToIntFunction<Request> prefetch;
  private int next;
  private int fetched;
  private int size;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the reads that prefetch.
  private int touched;

  SortedRun(ToIntFunction<Request> prefetch) {
    this.prefetch = prefetch;
  }

  boolean isEmpty() {
    return next == size;
  }

  long firstArrival() {
    return arrivals[next];
  }

  Request first() {
    return requests[next];
  }

  Request removeFirst() {
    if (next == fetched) {
      prefetch();
    }
    return requests[next++];
  }

  /** Cache misses overlap in this loop. Met one by one, they would cost more than the events. */
  private void prefetch() {
    fetched = Math.min(size, next + PREFETCHED);
    int sum = 0;
    for (int at = next; at < fetched; at++) {
      sum += prefetch.applyAsInt(requests[at]);
    }
    touched = sum;
  }

  /**
   * Fills the empty run from requests whose arrivals differ only in so many low bits: a counting
   * sort by the highest of those, then an insertion sort that has little left to do. Returns false,
   * and stays empty, if they are too many or too bunched for that.
   */
  boolean fill(Request[] from, long[] times, int count, int bits) {
    if (count > CAPACITY) {
      return false;
    }
    int binBits = Math.min(bits, 32 - Integer.numberOfLeadingZeros(count));
    int shift = bits - binBits;
    int mask = (1 << binBits) - 1;
    Arrays.fill(bins, 0, mask + 2, 0);
    int fullest = 0;
    for (int at = 0; at < count; at++) {
      fullest = Math.max(fullest, ++bins[((int) (times[at] >>> shift) & mask) + 1]);
    }
    if (fullest > FULLEST_BIN) {
      return false;
    }
    for (int bin = 1; bin <= mask; bin++) {
      bins[bin] += bins[bin - 1];
    }
    for (int at = 0; at < count; at++) {
      int to = bins[(int) (times[at] >>> shift) & mask]++;
      order[to] = at;
      arrivals[to] = times[at];
    }
    sortBins(from, count);
    for (int at = 0; at < count; at++) {
      requests[at] = from[order[at]];
    }
    next = 0;
    fetched = 0;
    size = count;
    return true;
  }

  private void sortBins(Request[] from, int count) {
    for (int at = 1; at < count; at++) {
      long arrival = arrivals[at];
      int index = order[at];
      int hole = at;
      while (hole > 0
          && arrivals[hole - 1] >= arrival
          && (arrivals[hole - 1] > arrival || from[order[hole - 1]].compareTo(from[index]) > 0)) {
        arrivals[hole] = arrivals[hole - 1];
        order[hole] = order[hole - 1];
        hole--;
      }
      arrivals[hole] = arrival;
      order[hole] = index;
    }
  }
}
