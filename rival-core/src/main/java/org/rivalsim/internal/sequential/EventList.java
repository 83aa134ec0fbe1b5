package org.rivalsim.internal.sequential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.ToIntFunction;
import org.rivalsim.internal.Request;
import org.rivalsim.internal.Ticks;

/**
 * All pending requests, as a radix heap. A request lies in the bucket of the highest six-bit digit
 * in which its arrival differs from the time reached. The earliest bucket is split by its next
 * digit until it is small or all one tick, and only then sorted.
 *
 * <p>No request is moved more than eleven times, whatever the times are, and there is nothing to
 * tune. A request may be added before one that was removed, at the cost of a binary heap.
 */
public final class EventList {
  private static final int DIGIT_BITS = 6;
  private static final int RADIX = 1 << DIGIT_BITS;
  private static final int LEVELS = 11;
  private static final int SMALL = 16;

  /** Sorting more than this part of all requests would send many new ones to the heap. */
  private static final int SHARE = 16;

  private static final int CROWD = 128;

  /** Times lie beside their requests, so that splitting a bucket fetches none from memory. */
  private static final class Bucket {
    private static final int KEPT_CAPACITY = 1 << 14;

    long[] arrivals = new long[8];
    Request[] requests = new Request[8];
    int size;

    void add(long arrival, Request request) {
      if (size == arrivals.length) {
        arrivals = Arrays.copyOf(arrivals, 2 * size);
        requests = Arrays.copyOf(requests, 2 * size);
      }
      arrivals[size] = arrival;
      requests[size++] = request;
    }

    void clear() {
      Arrays.fill(requests, 0, size, null);
      size = 0;
      if (arrivals.length > KEPT_CAPACITY) {
        arrivals = new long[KEPT_CAPACITY];
        requests = new Request[KEPT_CAPACITY];
      }
    }
  }

  private final Bucket[] buckets = new Bucket[LEVELS * RADIX];

  /** For each level, a bit for each bucket that is not empty. */
  private final long[] occupied = new long[LEVELS];

  private final SortedRun run;

  /** The other requests up to {@link #sortedThrough}: added since, or too many at one tick. */
  private final PriorityQueue<Request> heap = new PriorityQueue<>();

  private long sortedThrough;
  private int size;

  /** How many requests went into a crowded heap. Enough of them pay for refiling. */
  private int crowding;

  public EventList() {
    this(Request::touch);
  }

  /**
   * @param prefetch reads what handling a request will need, shortly before its turn, and returns
   *     any value that depends on it; Java has no other way to prefetch
   */
  public EventList(ToIntFunction<Request> prefetch) {
    run = new SortedRun(prefetch);
    Arrays.setAll(buckets, index -> new Bucket());
  }

  /** NEVER if there is no request. */
  public long earliestArrival() {
    if (!run.isEmpty() && heap.isEmpty()) {
      return run.firstArrival();
    }
    if (size == 0) {
      return Ticks.NEVER;
    }
    sortNextBucket();
    long inHeap = heap.isEmpty() ? Ticks.NEVER : heap.element().arrival;
    return run.isEmpty() ? inHeap : Math.min(inHeap, run.firstArrival());
  }

  /** Call it only after {@link #earliestArrival} has found one. */
  public Request earliest() {
    return isRunFirst() ? run.first() : heap.element();
  }

  /** Call it only after {@link #earliestArrival} has found one. */
  public Request removeEarliest() {
    size--;
    return isRunFirst() ? run.removeFirst() : heap.remove();
  }

  private boolean isRunFirst() {
    return heap.isEmpty() || (!run.isEmpty() && run.first().compareTo(heap.element()) < 0);
  }

  public void add(Request request) {
    size++;
    if (request.arrival > sortedThrough) {
      file(request.arrival, request, sortedThrough);
    } else {
      heap.add(request);
      if (heap.size() > CROWD && ++crowding > size / 2 + buckets.length) {
        refile();
      }
    }
  }

  private void file(long arrival, Request request, long reached) {
    int level = (63 - Long.numberOfLeadingZeros((arrival ^ reached) | 1)) / DIGIT_BITS;
    int digit = (int) (arrival >>> (level * DIGIT_BITS)) & (RADIX - 1);
    buckets[level * RADIX + digit].add(arrival, request);
    occupied[level] |= 1L << digit;
  }

  /** A sparse stretch let the sorted part reach far ahead, and now the heap takes the traffic. */
  private void refile() {
    crowding = 0;
    long earliest = earliest().arrival;
    if (earliest == sortedThrough) {
      return;
    }
    List<Request> all = new ArrayList<>(heap);
    heap.clear();
    while (!run.isEmpty()) {
      all.add(run.removeFirst());
    }
    for (Bucket bucket : buckets) {
      all.addAll(Arrays.asList(bucket.requests).subList(0, bucket.size));
      bucket.clear();
    }
    Arrays.fill(occupied, 0);
    all.forEach(request -> file(request.arrival, request, earliest));
    sortNextBucket();
  }

  private void sortNextBucket() {
    while (run.isEmpty() && heap.isEmpty()) {
      int level = 0;
      while (occupied[level] == 0) {
        level++;
      }
      Bucket bucket = buckets[level * RADIX + Long.numberOfTrailingZeros(occupied[level])];
      occupied[level] &= occupied[level] - 1;
      long lowerDigits = (1L << (level * DIGIT_BITS)) - 1;
      long start = bucket.arrivals[0] & ~lowerDigits;
      boolean narrow = bucket.size <= SMALL || bucket.size <= size / SHARE;
      if (narrow && run.fill(bucket.requests, bucket.arrivals, bucket.size, level * DIGIT_BITS)) {
        sortedThrough = start | lowerDigits;
      } else if (level == 0) {
        sortedThrough = start;
        heap.addAll(Arrays.asList(bucket.requests).subList(0, bucket.size));
      } else {
        split(bucket, start);
      }
      bucket.clear();
    }
  }

  private void split(Bucket bucket, long start) {
    for (int at = 0; at < bucket.size; at++) {
      file(bucket.arrivals[at], bucket.requests[at], start);
    }
  }
}
