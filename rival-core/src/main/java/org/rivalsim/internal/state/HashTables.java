package org.rivalsim.internal.state;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.SortedSet;
import java.util.Spliterator;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds hash tables and heaps so that they iterate, now and later, as their originals do. The
 * order of a {@link HashMap} follows from its capacity, which its own copy constructor forgets.
 */
public final class HashTables {
  private static final int DEFAULT_CAPACITY = 16;

  private HashTables() {}

  /** The number of buckets of a HashMap or HashSet, negated if they are not allocated yet. */
  public static int capacity(Object table) {
    Set<?> keys = table instanceof Map<?, ?> map ? map.keySet() : (Set<?>) table;
    // Each split halves the range of buckets.
    Spliterator<?> buckets = keys.spliterator();
    int capacity = 1;
    while (buckets.trySplit() != null) {
      capacity *= 2;
    }
    if (capacity > 1 || !keys.isEmpty()) {
      return capacity;
    }
    // Only the serial form tells. It ends: capacity, a set's load factor, size, end mark.
    byte[] form = serialForm(table);
    return -ByteBuffer.wrap(form).getInt(form.length - (table instanceof Map ? 9 : 13));
  }

  /** An empty map of the given {@link #capacity}. */
  public static Map<@Nullable Object, @Nullable Object> newMap(int capacity) {
    Map<@Nullable Object, @Nullable Object> map =
        capacity == -DEFAULT_CAPACITY ? new HashMap<>() : new HashMap<>(Math.abs(capacity));
    if (capacity > 0) {
      map.put(null, null);
      map.remove(null);
    }
    return map;
  }

  /** An empty set of the given {@link #capacity}. */
  public static Set<@Nullable Object> newSet(int capacity) {
    Set<@Nullable Object> set = new HashSet<>(Math.abs(capacity));
    if (capacity > 0) {
      set.add(null);
      set.remove(null);
    }
    return set;
  }

  /** A queue whose heap is exactly this array, which decides the order among equal elements. */
  public static PriorityQueue<Object> newHeap(
      @Nullable Object[] heap, @Nullable Comparator<Object> order) {
    // A queue trusts the array of a sorted set, and neither compares nor moves its elements.
    SortedSet<Object> source =
        new TreeSet<>(order) {
          @Override
          public @Nullable Object[] toArray() {
            return heap;
          }
        };
    return new PriorityQueue<>(source);
  }

  /** Whether the keys come in the given order. Crowded buckets become trees, and then may not. */
  public static boolean iteratesAs(Collection<?> keys, @Nullable Object[] expected) {
    int next = 0;
    for (Object key : keys) {
      if (key != expected[next++]) {
        return false;
      }
    }
    return next == expected.length;
  }

  /** Whether the key's hash code depends on the identity of something that a copy replaces. */
  static boolean isHashedByIdentity(@Nullable Object key) {
    if (key == null) {
      return false;
    }
    Shape shape = Shape.of(key.getClass());
    if (shape.kind == Shape.Kind.IMMUTABLE) {
      return false;
    } else if (key instanceof Record) {
      return Stream.of(shape.deepFields)
          .anyMatch(field -> isHashedByIdentity(DeepCopy.read(field, key)));
    } else if (key instanceof List<?> || key instanceof Set<?>) {
      return ((Collection<?>) key).stream().anyMatch(HashTables::isHashedByIdentity);
    }
    return shape.hashedByIdentity;
  }

  /** The Java serial form of a JDK object that shows its state in no other way. */
  public static byte[] serialForm(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(160);
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  /** The generator with this {@link #serialForm}. No other class is read. */
  public static Random randomFrom(byte[] form) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(form))) {
      in.setObjectInputFilter(ObjectInputFilter.Config.createFilter("java.util.Random;!*"));
      return (Random) in.readObject();
    } catch (IOException | ClassNotFoundException damaged) {
      throw new IllegalArgumentException("not the state of a java.util.Random", damaged);
    }
  }
}
