package org.rivalsim.internal.event;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/** The requests at the front of an {@link PendingEventSet}, sorted once and then only taken. */
final class SortedRun {
  static final int CAPACITY = 1024;
  private static final int FULLEST_BIN = 24;
  private static final int PREFETCHED = 32;

  private final Request[] requests = new Request[CAPACITY];
  private final long[] arrivals = new long[CAPACITY];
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

  void forEach(Consumer<Request> visitor) {
    Arrays.stream(requests, next, size).forEach(visitor);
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
      sum += requests[at].touch() + requests[at].target.home;
    }
    for (int at = next; at < fetched; at++) {
      sum += prefetch.applyAsInt(requests[at]);
    }
    touched = sum;
  }

  /**
   * Fills the empty run from requests whose arrivals differ only in so many low bits: a counting
   * sort by the highest of those, then an insertion sort that has little left to do. Returns false,
   * and stays empty, if they are too bunched for that.
   */
  boolean fill(Buckets all, int bucket, int bits) {
    int count = all.size(bucket);
    int binBits = Math.min(bits, 32 - Integer.numberOfLeadingZeros(count));
    int shift = bits - binBits;
    int mask = (1 << binBits) - 1;
    if (!count(all, bucket, shift, mask)) {
      return false;
    }
    for (int end = bucket; end != 0; end = all.recycle(end)) {
      scatter(all, end, shift, mask);
    }
    next = 0;
    fetched = 0;
    size = count;
    sortBins();
    return true;
  }

  /** Finds where each bin begins. */
  private boolean count(Buckets all, int bucket, int shift, int mask) {
    Arrays.fill(bins, 0, mask + 2, 0);
    for (int end = bucket; end != 0; end = all.older(end)) {
      for (int at = Buckets.start(end); at < end; at++) {
        if (++bins[((int) (all.arrivals[at] >>> shift) & mask) + 1] > FULLEST_BIN) {
          return false;
        }
      }
    }
    for (int bin = 1; bin <= mask; bin++) {
      bins[bin] += bins[bin - 1];
    }
    return true;
  }

  private void scatter(Buckets all, int end, int shift, int mask) {
    for (int at = Buckets.start(end); at < end; at++) {
      int to = bins[(int) (all.arrivals[at] >>> shift) & mask]++;
      requests[to] = all.requests[at];
      arrivals[to] = all.arrivals[at];
    }
  }

  private void sortBins() {
    for (int at = 1; at < size; at++) {
      if (arrivals[at - 1] >= arrivals[at]) {
        sink(at);
      }
    }
  }

  private void sink(int from) {
    long arrival = arrivals[from];
    Request request = requests[from];
    int hole = from;
    while (hole > 0
        && arrivals[hole - 1] >= arrival
        && (arrivals[hole - 1] > arrival || requests[hole - 1].compareTo(request) > 0)) {
      arrivals[hole] = arrivals[hole - 1];
      requests[hole] = requests[hole - 1];
      hole--;
    }
    arrivals[hole] = arrival;
    requests[hole] = request;
  }
}
