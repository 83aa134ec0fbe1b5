package org.rivalsim.process;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A binary heap from which any entry can be removed in logarithmic time. */
final class PriorityLine<E extends PriorityLine.Entry> {
  /** Goes by its rank and then its order, which no two in a line share. */
  abstract static class Entry extends Line.Entry {
    long rank;
    long order;

    final boolean isAheadOf(Entry other) {
      return rank != other.rank ? rank < other.rank : order < other.order;
    }
  }

  private static final Entry[] NONE = {};

  private final boolean lastFirst;
  private @Nullable Entry[] heap = NONE;
  private int size;

  PriorityLine(boolean lastFirst) {
    this.lastFirst = lastFirst;
  }

  int size() {
    return size;
  }

  @SuppressWarnings("unchecked") // Only add() brings entries in.
  @Nullable E first() {
    return size == 0 ? null : (E) heap[0];
  }

  /** Whether another entry has the rank of the first. */
  boolean firstIsTied() {
    return (size > 1 && at(1).rank == at(0).rank) || (size > 2 && at(2).rank == at(0).rank);
  }

  void add(E entry) {
    if (size == heap.length) {
      heap = Arrays.copyOf(heap, Math.max(4, 2 * size));
    }
    siftUp(entry, size++);
  }

  void remove(E entry) {
    Entry last = at(--size);
    heap[size] = null;
    if (last != entry) {
      siftUp(last, siftDown(last, entry.position));
    }
    if (heap.length > 16 && size < heap.length / 8) {
      heap = Arrays.copyOf(heap, heap.length / 2);
    }
  }

  private void siftUp(Entry entry, int from) {
    int hole = from;
    while (hole > 0 && precedes(entry, at((hole - 1) / 2))) {
      put(at((hole - 1) / 2), hole);
      hole = (hole - 1) / 2;
    }
    put(entry, hole);
  }

  /** Moves the hole down to where the entry fits, and returns it. */
  private int siftDown(Entry entry, int from) {
    int hole = from;
    for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && precedes(at(child + 1), at(child))) {
        child++;
      }
      if (!precedes(at(child), entry)) {
        break;
      }
      put(at(child), hole);
      hole = child;
    }
    return hole;
  }

  private boolean precedes(Entry one, Entry other) {
    return one.isAheadOf(other) != lastFirst;
  }

  private Entry at(int index) {
    return Objects.requireNonNull(heap[index]);
  }

  private void put(Entry entry, int index) {
    heap[index] = entry;
    entry.position = index;
  }
}
