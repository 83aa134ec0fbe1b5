package org.rivalsim.cluster.internal.codec;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.HashTables;

/** Writes and reads the JDK's containers, with whatever decides their order of iteration. */
// Elements keep their types, and it is the model that picks the classes.
@SuppressWarnings({"unchecked", "JdkObsolete"})
final class ContainerFormat {
  /** Stands for the enum of an EnumMap or EnumSet, which is known only at run time. */
  private enum AnyEnum {}

  private ContainerFormat() {}

  static void write(Tag tag, Object container, Encoder out) throws IOException {
    switch (tag) {
      case HASH_SET, HASH_MAP -> out.number(HashTables.capacity(container));
      case TREE_SET, TREE_MAP, HEAP -> out.order((Comparator<?>) orderOrSelf(container));
      case ENUM_SET, ENUM_MAP -> out.type(enumOf(container));
      case LINKED_MAP -> out.number(isInAccessOrder(container) ? 1 : 0);
      case SET_OF, MAP_OF ->
          out.number(container.getClass().getName().contains("Unmodifiable") ? 1 : 0);
      default -> {}
    }
    Object[] contents = contents(container);
    out.number(contents.length);
    for (Object element : contents) {
      out.write(element);
    }
  }

  static Object read(Tag tag, int slot, Decoder in) throws IOException {
    Object empty = newMutable(tag, in);
    if (empty != null) {
      in.keep(slot, empty);
      in.fill(in.count(), contents -> replace(empty, contents));
      return empty;
    }
    Comparator<Object> order = tag == Tag.HEAP ? (Comparator<Object>) in.read() : null;
    boolean view = (tag == Tag.SET_OF || tag == Tag.MAP_OF) && in.integer() == 1;
    @Nullable Object[] contents = in.readAll(in.count());
    return in.keep(
        slot,
        switch (tag) {
          case HEAP -> HashTables.newHeap(contents, order);
          case FIXED_LIST -> Arrays.asList(contents);
          case LIST_OF -> Arrays.stream(contents).toList();
          case SET_OF ->
              view
                  ? Collections.unmodifiableSet(new LinkedHashSet<>(Arrays.asList(contents)))
                  : Set.of(contents);
          case MAP_OF ->
              view
                  ? Collections.unmodifiableMap(putAll(new LinkedHashMap<>(), contents))
                  : Map.copyOf(putAll(new HashMap<>(), contents));
          case OPTIONAL -> Optional.ofNullable(contents[0]);
          case ENTRY -> Map.entry(contents[0], contents[1]);
          default -> throw new IOException(tag + " is not a container");
        });
  }

  /** The comparator of a sorted container; any other value itself. */
  static @Nullable Object orderOrSelf(@Nullable Object value) {
    if (value instanceof SortedSet<?> set) {
      return set.comparator();
    } else if (value instanceof SortedMap<?, ?> map) {
      return map.comparator();
    }
    return value instanceof PriorityQueue<?> heap ? heap.comparator() : value;
  }

  private static @Nullable Object newMutable(Tag tag, Decoder in) throws IOException {
    return switch (tag) {
      case ARRAY_LIST -> new ArrayList<>();
      case LINKED_LIST -> new LinkedList<>();
      case ARRAY_DEQUE -> new ArrayDeque<>();
      case VECTOR -> new Vector<>();
      case STACK -> new Stack<>();
      case LINKED_SET -> new LinkedHashSet<>();
      case HASH_SET -> HashTables.newSet(in.integer());
      case TREE_SET -> new TreeSet<>((Comparator<Object>) in.read());
      case ENUM_SET -> EnumSet.noneOf((Class<AnyEnum>) in.type());
      case HASH_MAP -> HashTables.newMap(in.integer());
      case LINKED_MAP -> new LinkedHashMap<>(16, 0.75f, in.integer() == 1);
      case TREE_MAP -> new TreeMap<>((Comparator<Object>) in.read());
      case ENUM_MAP -> new EnumMap<>((Class<AnyEnum>) in.type());
      case REFERENCE -> new AtomicReference<>();
      default -> null;
    };
  }

  private static Object[] contents(Object container) {
    if (container instanceof Collection<?> collection) {
      return collection.toArray();
    } else if (container instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
          .toArray();
    } else if (container instanceof Map.Entry<?, ?> entry) {
      return new Object[] {entry.getKey(), entry.getValue()};
    }
    return new Object[] {
      container instanceof Optional<?> optional
          ? optional.orElse(null)
          : ((AtomicReference<?>) container).get()
    };
  }

  private static void replace(Object container, @Nullable Object[] contents) {
    if (container instanceof Collection<?> collection) {
      collection.clear();
      Collections.addAll((Collection<@Nullable Object>) collection, contents);
    } else if (container instanceof Map<?, ?> map) {
      map.clear();
      putAll((Map<@Nullable Object, @Nullable Object>) map, contents);
    } else {
      ((AtomicReference<@Nullable Object>) container).set(contents[0]);
    }
  }

  private static Map<?, ?> putAll(
      Map<@Nullable Object, @Nullable Object> map, @Nullable Object[] pairs) {
    for (int i = 0; i < pairs.length; i += 2) {
      map.put(pairs[i], pairs[i + 1]);
    }
    return map;
  }

  private static boolean isInAccessOrder(Object linkedMap) {
    Map<Object, Object> probe = (Map<Object, Object>) ((LinkedHashMap<?, ?>) linkedMap).clone();
    probe.clear();
    List.of(1, 2, 1).forEach(key -> probe.put(key, key));
    return probe.keySet().iterator().next().equals(2);
  }

  /** An empty EnumMap tells its enum only to serialization, which names it before any value. */
  private static Class<?> enumOf(Object container) throws IOException {
    Object empty = container instanceof EnumMap<?, ?> map ? map.clone() : container;
    if (empty instanceof Map<?, ?> map) {
      map.clear();
    }
    List<Class<?>> named = new ArrayList<>();
    try (ObjectOutputStream probe =
        new ObjectOutputStream(OutputStream.nullOutputStream()) {
          @Override
          protected void annotateClass(Class<?> type) {
            named.add(type);
          }
        }) {
      probe.writeObject(empty);
    }
    return named.stream().filter(Class::isEnum).findFirst().orElseThrow();
  }
}
