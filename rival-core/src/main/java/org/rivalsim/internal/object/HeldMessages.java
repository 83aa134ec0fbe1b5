package org.rivalsim.internal.object;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Messages that an object has sent itself and not yet received, by ascending serial. One that is
 * taken leaves a gap, and gaps are closed when they are half of all. Serials have no gaps since
 * then, so a recent one is found at once, and an older one in O(log n).
 */
final class HeldMessages {
  /** Stands for the message of a timer that lies outside the run, but can still be cancelled. */
  enum Beyond {
    END,
    ALL_TIME
  }

  /**
   * A message that lies outside the run, and is kept for a later end, with its place in the order.
   *
   * @param reach see {@link PastTheEnd#reach}
   */
  record Deferred(long reach, long sendTime, int n, Object message) {}

  private long[] serials = new long[2];
  private @Nullable Object[] messages = new Object[2];
  private int size;
  private int live;
  private long next;

  HeldMessages(long nextSerial) {
    next = nextSerial;
  }

  /** Returns the message's serial. */
  long add(Object message) {
    append(next, message);
    return next++;
  }

  /** Adds or replaces. A new serial must be the greatest. */
  void put(long serial, Object message) {
    int at = find(serial);
    if (at < 0) {
      append(serial, message);
    } else {
      messages[at] = message;
    }
  }

  private void append(long serial, Object message) {
    if (size == serials.length) {
      closeGaps(2 * live > size || size == 0 ? 2 * live + 2 : size);
    }
    serials[size] = serial;
    messages[size++] = message;
    live++;
  }

  boolean contains(long serial) {
    return find(serial) >= 0;
  }

  Object get(long serial) {
    return Objects.requireNonNull(messages[find(serial)]);
  }

  /** Null if it has been taken before. */
  @Nullable Object take(long serial) {
    int at = find(serial);
    if (at < 0) {
      return null;
    }
    Object message = messages[at];
    messages[at] = null;
    if (--live == 0) {
      size = 0;
    } else if (size > 8 * live + 32) {
      closeGaps(4 * live);
    }
    return message;
  }

  boolean anyMatch(Predicate<Object> test) {
    for (int at = 0; at < size; at++) {
      if (messages[at] != null && test.test(messages[at])) {
        return true;
      }
    }
    return false;
  }

  /** As {@link #anyMatch}, but it looks into what is {@link Deferred}. */
  boolean anyMessage(Predicate<Object> test) {
    for (int at = 0; at < size; at++) {
      Object entry = messages[at];
      if (entry != null && test.test(entry instanceof Deferred kept ? kept.message : entry)) {
        return true;
      }
    }
    return false;
  }

  /** Replaces each message by a function of its serial and itself. */
  void replaceAll(BiFunction<Long, Object, Object> change) {
    for (int at = 0; at < size; at++) {
      Object message = messages[at];
      messages[at] = message == null ? null : change.apply(serials[at], message);
    }
  }

  HeldMessages copy() {
    HeldMessages copy = new HeldMessages(next);
    copy.serials = serials.clone();
    copy.messages = messages.clone();
    copy.size = size;
    copy.live = live;
    return copy;
  }

  int touch() {
    return serials.length + messages.length;
  }

  long bytes() {
    return 64 + 12L * serials.length;
  }

  private int find(long serial) {
    long guess = size - (next - serial);
    int at =
        guess >= 0 && guess < size && serials[(int) guess] == serial ? (int) guess : search(serial);
    return at < size && serials[at] == serial && messages[at] != null ? at : -1;
  }

  /** A binary search by arithmetic, since no branch in it could be predicted. */
  private int search(long serial) {
    int low = 0;
    for (int span = size; span > 1; span -= span / 2) {
      low += (span / 2) & (int) ((serials[low + span / 2] - serial - 1) >> 63);
    }
    return low;
  }

  private void closeGaps(int capacity) {
    int kept = 0;
    for (int at = 0; at < size; at++) {
      Object message = messages[at];
      if (message != null) {
        messages[at] = null;
        serials[kept] = serials[at];
        messages[kept++] = message;
      }
    }
    size = kept;
    if (capacity != serials.length) {
      serials = Arrays.copyOf(serials, capacity);
      messages = Arrays.copyOf(messages, capacity);
    }
  }
}
