package org.rivalsim.internal.sequential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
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
  private static final int CROWD = 128;

  /** Times lie beside their requests, so that splitting a bucket fetches none from memory. */
  private static final class Bucket {
    private static final int KEPT_CAPACITY = 4096;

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
      if (size > KEPT_CAPACITY) {
        arrivals = new long[KEPT_CAPACITY];
        requests = new Request[KEPT_CAPACITY];
      } else {
        Arrays.fill(requests, 0, size, null);
      }
      size = 0;
    }
  }

  private final Bucket[] buckets = new Bucket[LEVELS * RADIX];

  /** For each level, a bit for each bucket that is not empty. */
  private final long[] occupied = new long[LEVELS];

  /** Every request up to {@link #sortedThrough}, and no other. */
  private final PriorityQueue<Request> sorted = new PriorityQueue<>();

  private long sortedThrough;
  private int size;

  /** How many requests went into a crowded {@link #sorted}. Enough of them pay for refiling. */
  private int crowding;

  public EventList() {
    Arrays.setAll(buckets, index -> new Bucket());
  }

  /** NEVER if there is no request. */
  public long earliestArrival() {
    return sorted.isEmpty() && !sortNextBucket() ? Ticks.NEVER : sorted.element().arrival;
  }

  public void add(Request request) {
    size++;
    if (request.arrival <= sortedThrough) {
      sorted.add(request);
      if (sorted.size() > CROWD && ++crowding > size / 2 + buckets.length) {
        refile();
      }
    } else {
      file(request.arrival, request, sortedThrough);
    }
  }

  /** A sparse stretch let the sorted part reach far ahead, and now it takes the traffic. */
  private void refile() {
    crowding = 0;
    long earliest = sorted.element().arrival;
    if (earliest == sortedThrough) {
      return;
    }
    List<Request> all = new ArrayList<>(sorted);
    sorted.clear();
    for (Bucket bucket : buckets) {
      all.addAll(Arrays.asList(bucket.requests).subList(0, bucket.size));
      bucket.clear();
    }
    Arrays.fill(occupied, 0);
    all.forEach(request -> file(request.arrival, request, earliest));
    sortNextBucket();
  }

  /** Call it only after {@link #earliestArrival} has found one. */
  public Request earliest() {
    return sorted.element();
  }

  /** Call it only after {@link #earliestArrival} has found one. */
  public Request removeEarliest() {
    size--;
    return sorted.remove();
  }

  private void file(long arrival, Request request, long reached) {
    int level = (63 - Long.numberOfLeadingZeros((arrival ^ reached) | 1)) / DIGIT_BITS;
    int digit = (int) (arrival >>> (level * DIGIT_BITS)) & (RADIX - 1);
    buckets[level * RADIX + digit].add(arrival, request);
    occupied[level] |= 1L << digit;
  }

  private boolean sortNextBucket() {
    for (int level = 0; level < LEVELS; level++) {
      if (occupied[level] != 0) {
        Bucket bucket = buckets[level * RADIX + Long.numberOfTrailingZeros(occupied[level])];
        occupied[level] &= occupied[level] - 1;
        long lowerDigits = (1L << (level * DIGIT_BITS)) - 1;
        if (bucket.size <= SMALL || level == 0) {
          sortedThrough = bucket.arrivals[0] | lowerDigits;
          for (int at = 0; at < bucket.size; at++) {
            sorted.add(bucket.requests[at]);
          }
          bucket.clear();
          return true;
        }
        long start = bucket.arrivals[0] & ~lowerDigits;
        for (int at = 0; at < bucket.size; at++) {
          file(bucket.arrivals[at], bucket.requests[at], start);
        }
        bucket.clear();
        level = -1;
      }
    }
    return false;
  }
}
