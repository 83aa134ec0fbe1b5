package org.rivalsim.internal.event;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The buckets of a {@link PendingEventSet}, as chains of chunks in two arrays. Times lie beside
 * their requests, so that sorting fetches none from memory, and adding reads nothing but a bucket's
 * end. Chunks are reused: a discarded array in the collector's old generation would keep young
 * requests alive.
 *
 * <p>A chunk is named by its <i>end</i>, the index after its last request. 0 names none.
 */
final class Buckets {
  private static final int CHUNK_BITS = 6;
  private static final int CHUNK = 1 << CHUNK_BITS;

  long[] arrivals = new long[4 * CHUNK];
  Request[] requests = new Request[4 * CHUNK];

  // By chunk: the full one behind it, or the next spare; and the requests behind it.
  private int[] older = new int[4];
  private int[] behind = new int[4];

  /** The newest chunk of each bucket. */
  private final int[] ends;

  private int spare;
  private int chunks;

  Buckets(int count) {
    ends = new int[count];
  }

  /** Returns whether the bucket may have been empty. */
  boolean add(int bucket, long arrival, Request request) {
    int end = ends[bucket];
    boolean full = (end & (CHUNK - 1)) == 0;
    int at = full ? extend(end) : end;
    arrivals[at] = arrival;
    requests[at] = request;
    ends[bucket] = at + 1;
    return full;
  }

  /** Returns the start of a new chunk before a full one. */
  private int extend(int full) {
    int chunk;
    if (spare != 0) {
      chunk = number(spare);
      spare = older[chunk];
    } else {
      chunk = chunks++;
      growIfFull();
    }
    older[chunk] = full;
    behind[chunk] = size(full);
    return chunk << CHUNK_BITS;
  }

  private void growIfFull() {
    if (chunks > older.length) {
      older = Arrays.copyOf(older, 2 * chunks);
      behind = Arrays.copyOf(behind, older.length);
      arrivals = Arrays.copyOf(arrivals, Math.multiplyExact(older.length, CHUNK));
      requests = Arrays.copyOf(requests, arrivals.length);
    }
  }

  int newest(int bucket) {
    return ends[bucket];
  }

  /** Empties a bucket, and returns its newest chunk. The caller recycles the chunks. */
  int take(int bucket) {
    int end = ends[bucket];
    ends[bucket] = 0;
    return end;
  }

  static int start(int end) {
    return (end - 1) & -CHUNK;
  }

  int older(int end) {
    return older[number(end)];
  }

  /** The requests in a chunk and behind it. */
  int size(int end) {
    return end == 0 ? 0 : behind[number(end)] + end - start(end);
  }

  /** Whether the requests in a chunk and behind it all arrive at one tick. */
  boolean isTied(int newest) {
    for (int end = newest; end != 0; end = older(end)) {
      for (int at = start(end); at < end; at++) {
        if (arrivals[at] != arrivals[newest - 1]) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the chunk that was behind it. */
  @SuppressWarnings("NullAway") // No free slot is read.
  int recycle(int end) {
    for (int at = start(end); at < end; at++) {
      requests[at] = null;
    }
    int next = older(end);
    older[number(end)] = spare;
    spare = end;
    return next;
  }

  /** Hands over the requests of a chunk and of those behind it, and recycles them all. */
  void drain(int newest, Consumer<Request> taker) {
    for (int end = newest; end != 0; end = recycle(end)) {
      Arrays.asList(requests).subList(start(end), end).forEach(taker);
    }
  }

  /** Returns how many requests the bucket keeps. */
  int removeIf(int bucket, Predicate<Request> unwanted) {
    for (int end = take(bucket); end != 0; end = recycle(end)) {
      for (int at = start(end); at < end; at++) {
        if (!unwanted.test(requests[at])) {
          add(bucket, arrivals[at], requests[at]);
        }
      }
    }
    return size(ends[bucket]);
  }

  void forEach(Consumer<Request> visitor) {
    for (int newest : ends) {
      for (int end = newest; end != 0; end = older(end)) {
        Arrays.asList(requests).subList(start(end), end).forEach(visitor);
      }
    }
  }

  private static int number(int end) {
    return (end - 1) >> CHUNK_BITS;
  }
}
