package org.rivalsim.internal.event;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.HashIndex;
import org.rivalsim.internal.state.StableHash;

/**
 * All pending requests, as a radix heap. A request lies in the bucket of the highest six-bit digit
 * in which its arrival differs from the time reached. The earliest bucket is split by its next
 * digit until it is small or all one tick, and only then sorted.
 *
 * <p>No request is moved more than eleven times, whatever the times are, and there is nothing to
 * tune. A set of a few requests is just a sorted array. A request may be added before one that was
 * removed, at worst at the cost of a binary heap.
 */
public final class PendingEventSet {
  private static final int DIGIT_BITS = 6;
  private static final int RADIX = 1 << DIGIT_BITS;
  private static final int LEVELS = 11;
  private static final int BUCKETS = LEVELS * RADIX;
  private static final int SMALL = 16;
  private static final int FEW = 8;

  /** Sorting more than this part of all requests would send many new ones to the heap. */
  private static final int SHARE = 4;

  private static final int CROWD = 128;
  private static final int FEWEST_TO_SWEEP = 1024;

  private final Buckets buckets = new Buckets(BUCKETS);

  /** For each level, a bit for each bucket that is not empty. */
  private final long[] occupied = new long[LEVELS];

  private final SortedRun run;

  /** The other requests up to {@link #sortedThrough}: those added far from the end of the run. */
  private final PriorityQueue<Request> heap = new PriorityQueue<>();

  private final List<Payload.TimerHandle> cancelledTimers = new ArrayList<>();
  private int tombstones;
  private long sortedThrough;
  private int size;

  /** How many requests went into a crowded heap. Enough of them pay for refiling. */
  private int crowding;

  /** How many requests the last window had. A set that windows empty is not a set of a few. */
  private int inWindow;

  public PendingEventSet() {
    this(request -> 0);
  }

  /**
   * @param prefetch reads the object that a request will need, shortly before its turn, and returns
   *     any value that depends on it; Java has no other way to prefetch
   */
  public PendingEventSet(ToIntFunction<Request> prefetch) {
    run = new SortedRun(prefetch);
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

  public int size() {
    return size;
  }

  /** Drops the requests of timers whose cancellation is final, when enough have gathered. */
  public void discard(List<Payload.TimerHandle> timers) {
    for (int at = 0; at < timers.size(); at++) {
      cancelledTimers.add(timers.get(at));
    }
    sweepIfDue();
  }

  /**
   * Marks a request, which may be in this set, and drops the marked ones when enough have gathered.
   */
  public void cancel(Request request) {
    request.cancelled = true;
    tombstones++;
    sweepIfDue();
  }

  /** Drops the marked requests at the front. NEVER if there is no other. */
  public long earliestLiveArrival() {
    long arrival = earliestArrival();
    for (; arrival != Ticks.NEVER && earliest().cancelled; arrival = earliestArrival()) {
      removeEarliest();
      tombstones--;
    }
    return arrival;
  }

  /** Whether a request that is not marked lies before a limit. */
  public boolean hasBefore(long time, int depth) {
    long arrival = earliestLiveArrival();
    return arrival < time
        || (arrival == time && arrival != Ticks.NEVER && earliest().depth < depth);
  }

  /** Removes the earliest request that is not marked, if that lies before a limit. */
  public @Nullable Request pollBefore(long time, int depth) {
    for (long arrival = earliestArrival(); ; arrival = earliestArrival()) {
      if (arrival >= time
          && (arrival > time || arrival == Ticks.NEVER || earliest().depth >= depth)) {
        return null;
      }
      Request request = removeEarliest();
      if (!request.cancelled) {
        return request;
      }
      tombstones--;
    }
  }

  /**
   * Removes the requests before a limit, in no order, and without sorting. If there are too many,
   * it removes the earliest. Some may be marked.
   *
   * @return the index after the last that it has put into the array, which is at most {@code to}
   */
  public int takeBefore(long time, int depth, Request[] into, int from, int to) {
    int next = from;
    while (next < to && size > 0) {
      if (run.isEmpty() && heap.isEmpty() && depth == 0) {
        int level = earliestLevel();
        int index = level * RADIX + Long.numberOfTrailingZeros(occupied[level]);
        int bucket = buckets.newest(index);
        long lowerDigits = (1L << (level * DIGIT_BITS)) - 1;
        if ((buckets.arrivals[bucket - 1] & ~lowerDigits) >= time) {
          break;
        } else if (buckets.size(bucket) <= to - next) {
          occupied[level] &= occupied[level] - 1;
          sortedThrough = Math.min(time - 1, buckets.arrivals[bucket - 1] | lowerDigits);
          next = takeReached(buckets.take(index), into, next);
          continue;
        }
      }
      Request request = pollBefore(time, depth);
      if (request == null) {
        break;
      }
      into[next++] = request;
    }
    inWindow = next;
    return next;
  }

  /** Takes the requests of a bucket up to the time reached, and files the others anew. */
  private int takeReached(int bucket, Request[] into, int from) {
    int next = from;
    for (int end = bucket; end != 0; end = buckets.recycle(end)) {
      for (int at = Buckets.start(end); at < end; at++) {
        if (buckets.arrivals[at] <= sortedThrough) {
          into[next++] = buckets.requests[at];
        } else {
          file(buckets.arrivals[at], buckets.requests[at], sortedThrough);
        }
      }
    }
    size -= next - from;
    return next;
  }

  private int earliestLevel() {
    int level = 0;
    while (occupied[level] == 0) {
      level++;
    }
    return level;
  }

  private void sweepIfDue() {
    if (cancelledTimers.size() + tombstones > size / 2 + FEWEST_TO_SWEEP) {
      HashIndex dead = new HashIndex(cancelledTimers.size());
      for (int at = 0; at < cancelledTimers.size(); at++) {
        dead.add(hash(cancelledTimers.get(at).owner(), cancelledTimers.get(at).serial()), at);
      }
      removeIf(request -> request.cancelled || isAmong(dead, request));
      cancelledTimers.clear();
      tombstones = 0;
    }
  }

  private boolean isAmong(HashIndex dead, Request request) {
    if (request.message instanceof Payload.Held held && held.isTimer && request.status == 0) {
      int hash = hash(request.target.id, held.serial);
      for (int slot = dead.first(hash); slot >= 0; slot = dead.next(slot, hash)) {
        Payload.TimerHandle timer = cancelledTimers.get(dead.position(slot));
        if (timer.owner() == request.target.id && timer.serial() == held.serial) {
          return true;
        }
      }
    }
    return false;
  }

  private static int hash(long owner, long serial) {
    return (int) StableHash.combine(owner, serial);
  }

  /** It tests every request, once. */
  public void removeIf(Predicate<Request> unwanted) {
    run.removeIf(unwanted);
    heap.removeIf(unwanted);
    size = run.size() + heap.size();
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      int kept = buckets.removeIf(bucket, unwanted);
      size += kept;
      occupied[bucket / RADIX] &= kept == 0 ? ~(1L << (bucket % RADIX)) : -1L;
    }
  }

  /** Visits all requests in no order, and changes nothing. */
  public void forEach(Consumer<Request> visitor) {
    run.forEach(visitor);
    heap.forEach(visitor);
    buckets.forEach(visitor);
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
    if (size + inWindow < FEW && size == run.size()) {
      sortedThrough = Math.max(sortedThrough, request.arrival);
    }
    size++;
    if (request.arrival > sortedThrough) {
      file(request.arrival, request, sortedThrough);
    } else if (!run.insert(request)) {
      heap.add(request);
      if (heap.size() > CROWD && ++crowding > size / 2 + BUCKETS) {
        refile();
      }
    }
  }

  private void file(long arrival, Request request, long reached) {
    int level = (63 - Long.numberOfLeadingZeros((arrival ^ reached) | 1)) / DIGIT_BITS;
    int digit = (int) (arrival >>> (level * DIGIT_BITS)) & (RADIX - 1);
    if (buckets.add(level * RADIX + digit, arrival, request)) {
      occupied[level] |= 1L << digit;
    }
  }

  /** A sparse stretch let the sorted part reach far ahead, and now the heap takes the traffic. */
  private void refile() {
    crowding = 0;
    long earliest = earliest().arrival;
    if (earliest == sortedThrough) {
      return;
    }
    drainAll().forEach(request -> file(request.arrival, request, earliest));
    sortNextBucket();
  }

  private List<Request> drainAll() {
    List<Request> all = new ArrayList<>(heap);
    heap.clear();
    while (!run.isEmpty()) {
      all.add(run.removeFirst());
    }
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      buckets.drain(buckets.take(bucket), all::add);
    }
    Arrays.fill(occupied, 0);
    return all;
  }

  private void sortNextBucket() {
    while (run.isEmpty() && heap.isEmpty()) {
      int level = earliestLevel();
      int bucket = buckets.take(level * RADIX + Long.numberOfTrailingZeros(occupied[level]));
      occupied[level] &= occupied[level] - 1;
      long lowerDigits = (1L << (level * DIGIT_BITS)) - 1;
      long start = buckets.arrivals[bucket - 1] & ~lowerDigits;
      if (isNarrow(bucket) && run.fill(buckets, bucket, level * DIGIT_BITS)) {
        sortedThrough = start | lowerDigits;
      } else if (buckets.isTied(bucket)) {
        sortedThrough = buckets.arrivals[bucket - 1];
        run.fillTied(buckets, bucket);
      } else {
        split(bucket, start);
      }
    }
  }

  private boolean isNarrow(int bucket) {
    return buckets.size(bucket) <= Math.min(SortedRun.CAPACITY, Math.max(SMALL, size / SHARE));
  }

  private void split(int bucket, long start) {
    for (int end = bucket; end != 0; end = buckets.recycle(end)) {
      for (int at = Buckets.start(end); at < end; at++) {
        file(buckets.arrivals[at], buckets.requests[at], start);
      }
    }
  }
}
