package org.rivalsim.internal.state;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Copies the JDK's mutable classes through their public methods. */
// Elements keep their types, and it is the model that picks the classes.
@SuppressWarnings({"unchecked", "JdkObsolete", "UnnecessaryStringBuilder"})
final class Containers {
  private static final int ENTRY_BYTES = 36;

  interface Rule {
    Object copy(Object original, DeepCopy copier);
  }

  private static final Map<Class<?>, Rule> RULES = new HashMap<>();

  static {
    RULES.put(ArrayList.class, (list, copier) -> new ArrayList<>(elements(list, copier)));
    RULES.put(LinkedList.class, (list, copier) -> new LinkedList<>(elements(list, copier)));
    RULES.put(Vector.class, (list, copier) -> new Vector<>(elements(list, copier)));
    RULES.put(Stack.class, (stack, copier) -> fill(new Stack<>(), stack, copier));
    RULES.put(Arrays.asList().getClass(), Containers::elements);
    RULES.put(ArrayDeque.class, Containers::deque);
    RULES.put(PriorityQueue.class, Containers::heap);
    RULES.put(HashSet.class, Containers::hashSet);
    RULES.put(HashMap.class, Containers::hashMap);
    RULES.put(LinkedHashSet.class, (set, copier) -> fill(new LinkedHashSet<>(), set, copier));
    RULES.put(
        TreeSet.class,
        (set, copier) ->
            fill(new TreeSet<>(order(((TreeSet<?>) set).comparator(), copier)), set, copier));
    RULES.put(
        TreeMap.class,
        (map, copier) ->
            fillMap(new TreeMap<>(order(((TreeMap<?, ?>) map).comparator(), copier)), map, copier));
    RULES.put(EnumMap.class, (map, copier) -> refill(((EnumMap<?, ?>) map).clone(), map, copier));
    RULES.put(BitSet.class, Containers::bits);
    RULES.put(StringBuilder.class, (text, copier) -> new StringBuilder((StringBuilder) text));
    RULES.put(
        AtomicInteger.class, (cell, copier) -> new AtomicInteger(((AtomicInteger) cell).get()));
    RULES.put(AtomicLong.class, (cell, copier) -> new AtomicLong(((AtomicLong) cell).get()));
    RULES.put(
        AtomicBoolean.class, (cell, copier) -> new AtomicBoolean(((AtomicBoolean) cell).get()));
    RULES.put(
        AtomicReference.class,
        (cell, copier) -> new AtomicReference<>(copier.of(((AtomicReference<?>) cell).get())));
    RULES.put(Optional.class, Containers::optional);
    RULES.put(
        Random.class, (random, copier) -> HashTables.randomFrom(HashTables.serialForm(random)));
    RULES.put(Map.entry(0, 0).getClass(), Containers::entry);
  }

  private Containers() {}

  static @Nullable Rule ruleFor(Class<?> type) {
    if (LinkedHashMap.class.isAssignableFrom(type)) {
      // A clone keeps the access order, and the subclass that an LRU cache has.
      return (map, copier) -> refill(((LinkedHashMap<?, ?>) map).clone(), map, copier);
    } else if (EnumSet.class.isAssignableFrom(type)) {
      return (set, copier) -> ((EnumSet<?>) set).clone();
    } else if (type.getName().startsWith("java.util.ImmutableCollections$")
        || type.getName().startsWith("java.util.Collections$Singleton")) {
      return Containers::unmodifiable;
    }
    return RULES.get(type);
  }

  /** Whether no value of this declared type can be copied. */
  static boolean isNeverCopyable(Class<?> declared) {
    if (declared.isArray()) {
      return isNeverCopyable(declared.getComponentType());
    } else if (declared.isPrimitive()) {
      return false;
    } else if (Modifier.isAbstract(declared.getModifiers())) {
      return Types.isJdk(declared)
          && Stream.of(AutoCloseable.class, Executor.class, Future.class)
              .anyMatch(resource -> resource.isAssignableFrom(declared));
    }
    return Shape.of(declared).kind == Shape.Kind.REFUSED;
  }

  static String describeRefused(Class<?> type) {
    Class<?> base = Types.jdkBase(type);
    String name =
        "a " + type.getTypeName() + (base == type ? "" : ", which extends " + base.getName());
    if (type == IdentityHashMap.class) {
      return name + ", whose order no copy can keep (use a LinkedHashMap)";
    } else if (java.util.random.RandomGenerator.class.isAssignableFrom(type)) {
      return name + ", whose state is hidden (draw from random())";
    } else if (type.getName().startsWith("java.util.Collections$")) {
      return name
          + ", a view of a hidden collection (use List.copyOf, or keep the collection itself)";
    }
    return name;
  }

  /** The model's own objects inside a comparator of the JDK's, which only serialization shows. */
  static List<Object> partsOf(Object comparator) {
    List<Object> parts = new ArrayList<>();
    try (ObjectOutputStream probe =
        new ObjectOutputStream(OutputStream.nullOutputStream()) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected @Nullable Object replaceObject(Object part) {
            boolean wrapper =
                part instanceof SerializedLambda
                    || part instanceof Object[]
                    || (part instanceof Comparator<?>
                        && part instanceof Serializable
                        && Types.isJdk(part.getClass()));
            if (wrapper) {
              return part;
            }
            parts.add(part);
            return null;
          }
        }) {
      probe.writeObject(comparator);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    parts.removeIf(part -> part instanceof Comparator<?> && Types.isJdk(part.getClass()));
    return parts;
  }

  private static List<Object> elements(Object collection, DeepCopy copier) {
    Object[] elements = ((Collection<?>) collection).toArray();
    copier.replaceAll(elements);
    return Arrays.asList(elements);
  }

  private static Object fill(Collection<Object> empty, Object original, DeepCopy copier) {
    empty.addAll(elements(original, copier));
    copier.addBytes((long) ENTRY_BYTES * empty.size());
    return empty;
  }

  private static Object fillMap(Map<?, ?> empty, Object original, DeepCopy copier) {
    Map<@Nullable Object, @Nullable Object> map = (Map<@Nullable Object, @Nullable Object>) empty;
    ((Map<?, ?>) original).forEach((key, value) -> map.put(copier.of(key), copier.of(value)));
    copier.addBytes((long) ENTRY_BYTES * map.size());
    return map;
  }

  private static Object refill(Object clone, Object original, DeepCopy copier) {
    ((Map<?, ?>) clone).clear();
    return fillMap((Map<?, ?>) clone, original, copier);
  }

  private static Object deque(Object original, DeepCopy copier) {
    Object[] elements = ((ArrayDeque<?>) original).toArray();
    return copier.replaceAll(elements)
        ? new ArrayDeque<>(Arrays.asList(elements))
        : cloneDeque((ArrayDeque<?>) original, elements);
  }

  /** A clone is one array copy, unless the deque was once far longer than it is now. */
  private static Object cloneDeque(ArrayDeque<?> original, Object[] elements) {
    return elements.length < 16 ? new ArrayDeque<>(Arrays.asList(elements)) : original.clone();
  }

  private static Object heap(Object original, DeepCopy copier) {
    PriorityQueue<?> queue = (PriorityQueue<?>) original;
    Object[] heap = queue.toArray();
    copier.replaceAll(heap);
    return HashTables.newHeap(heap, order(queue.comparator(), copier));
  }

  private static @Nullable Comparator<Object> order(
      @Nullable Comparator<?> order, DeepCopy copier) {
    return (Comparator<Object>) copier.of(order);
  }

  private static Object hashSet(Object original, DeepCopy copier) {
    Object[] keys = keys((Set<?>) original, copier);
    Set<@Nullable Object> set = HashTables.newSet(HashTables.capacity(original));
    Collections.addAll(set, keys);
    requireOrder(set, keys, copier);
    return set;
  }

  private static Object hashMap(Object original, DeepCopy copier) {
    Map<?, ?> source = (Map<?, ?>) original;
    Object[] keys = keys(source.keySet(), copier);
    Map<@Nullable Object, @Nullable Object> map = HashTables.newMap(HashTables.capacity(original));
    int next = 0;
    for (Object value : source.values()) {
      map.put(keys[next++], copier.of(value));
    }
    requireOrder(map.keySet(), keys, copier);
    return map;
  }

  private static Object[] keys(Set<?> originals, DeepCopy copier) {
    Object[] keys = originals.toArray();
    copier.addBytes((long) ENTRY_BYTES * keys.length);
    if (copier.replaceAll(keys)) {
      for (Object key : keys) {
        if (HashTables.isHashedByIdentity(key)) {
          throw copier.refusal(
              "a hash table keyed by the identity of a "
                  + key.getClass().getTypeName()
                  + ", whose order no copy can keep (use a LinkedHashMap or LinkedHashSet)");
        }
      }
    }
    return keys;
  }

  private static void requireOrder(Collection<?> keys, Object[] expected, DeepCopy copier) {
    if (!HashTables.iteratesAs(keys, expected)) {
      throw copier.refusal(
          "a hash table whose keys collide or have changed, so that no copy keeps its order (use a LinkedHashMap or LinkedHashSet)");
    }
  }

  private static Object bits(Object original, DeepCopy copier) {
    copier.addBytes(((BitSet) original).size() / 8);
    return ((BitSet) original).clone();
  }

  private static Object optional(Object original, DeepCopy copier) {
    Object value = ((Optional<?>) original).orElse(null);
    Object copy = copier.of(value);
    return copy == value ? original : Optional.ofNullable(copy);
  }

  private static Object entry(Object original, DeepCopy copier) {
    Map.Entry<?, ?> entry = (Map.Entry<?, ?>) original;
    Object[] pair = {entry.getKey(), entry.getValue()};
    return copier.replaceAll(pair) ? Map.entry(pair[0], pair[1]) : original;
  }

  private static Object unmodifiable(Object original, DeepCopy copier) {
    if (original instanceof Map<?, ?> map) {
      Map.Entry<?, ?>[] entries =
          map.entrySet().stream()
              .map(entry -> Map.entry(entry.getKey(), entry.getValue()))
              .toArray(Map.Entry<?, ?>[]::new);
      keys(map.keySet(), copier);
      return copier.replaceAll(entries) ? Map.ofEntries(entries) : original;
    }
    Object[] elements = ((Collection<?>) original).toArray();
    if (!copier.replaceAll(elements)) {
      return original;
    }
    return original instanceof Set<?> set
        ? Set.of(keys(set, copier))
        : Stream.of(elements).toList();
  }
}
