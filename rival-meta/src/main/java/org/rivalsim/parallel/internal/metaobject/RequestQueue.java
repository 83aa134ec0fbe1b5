package org.rivalsim.parallel.internal.metaobject;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Consumer;
import org.rivalsim.internal.event.Request;

/**
 * A few requests in order. It is an array with the earliest last, so that taking one moves none.
 */
final class RequestQueue {
  /** A place further from the end than this is found by a binary search. */
  private static final int SCANNED = 8;

  private Request[] requests = new Request[2 * SCANNED];
  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  Request first() {
    return requests[size - 1];
  }

  Request removeFirst() {
    return requests[--size];
  }

  void add(Request request) {
    if (size == requests.length) {
      requests = Arrays.copyOf(requests, 2 * size);
    }
    int hole = size++;
    if (hole > SCANNED && requests[hole - SCANNED].compareTo(request) < 0) {
      int found = Arrays.binarySearch(requests, 0, hole, request, Comparator.reverseOrder());
      int place = found < 0 ? -1 - found : found; // A marker has the place of what replaces it.

      System.arraycopy(requests, place, requests, place + 1, hole - place);
      hole = place;
    } else {
      for (; hole > 0 && requests[hole - 1].compareTo(request) < 0; hole--) {
        requests[hole] = requests[hole - 1];
      }
    }
    requests[hole] = request;
  }

  void forEach(Consumer<Request> visitor) {
    Arrays.stream(requests, 0, size).forEach(visitor);
  }
}
