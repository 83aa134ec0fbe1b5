package org.rivalsim.internal.sequential;

import java.util.Arrays;
import org.rivalsim.internal.Request;

/**
 * All pending requests: a 4-ary heap, with the arrival times in an array of their own so that
 * sifting reads one cache line a level and no request. O(log n), whatever the times are.
 */
final class EventList {
  private static final int ARITY = 4;

  private long[] arrivals = new long[64];
  private Request[] requests = new Request[64];
  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  long earliestArrival() {
    return arrivals[0];
  }

  void add(Request request) {
    if (size == requests.length) {
      arrivals = Arrays.copyOf(arrivals, 2 * size);
      requests = Arrays.copyOf(requests, 2 * size);
    }
    siftUp(size++, request);
  }

  @SuppressWarnings("NullAway") // Clears a slot past the end.
  Request removeEarliest() {
    Request earliest = requests[0];
    Request last = requests[--size];
    requests[size] = null;
    if (size > 0) {
      int hole = 0;
      for (int first = 1; first < size; first = ARITY * hole + 1) {
        int least = first;
        for (int child = first + 1; child < Math.min(first + ARITY, size); child++) {
          if (precedes(arrivals[child], requests[child], least)) {
            least = child;
          }
        }
        put(hole, arrivals[least], requests[least]);
        hole = least;
      }
      siftUp(hole, last);
    }
    return earliest;
  }

  private void siftUp(int from, Request request) {
    int hole = from;
    while (hole > 0 && precedes(request.arrival, request, (hole - 1) / ARITY)) {
      int parent = (hole - 1) / ARITY;
      put(hole, arrivals[parent], requests[parent]);
      hole = parent;
    }
    put(hole, request.arrival, request);
  }

  private boolean precedes(long arrival, Request request, int slot) {
    return arrival < arrivals[slot]
        || (arrival == arrivals[slot] && request.compareTo(requests[slot]) < 0);
  }

  private void put(int slot, long arrival, Request request) {
    arrivals[slot] = arrival;
    requests[slot] = request;
  }
}
