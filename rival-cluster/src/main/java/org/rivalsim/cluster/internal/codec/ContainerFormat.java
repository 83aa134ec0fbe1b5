package org.rivalsim.cluster.internal.codec;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.Shape;

/** Writes and reads the JDK's containers, with whatever decides their order of iteration. */
// Elements keep their types, and it is the model that picks the classes.
@SuppressWarnings({"unchecked", "JdkObsolete"})
final class ContainerFormat {
  private static final float LOAD_FACTOR = 0.75f;
  private static final int DEFAULT_CAPACITY = 16;

  /** Stands for the enum of an EnumMap or EnumSet, which is known only at run time. */
  private enum AnyEnum {}

  private ContainerFormat() {}

  /** The tag of an instance, where its class does not tell all. */
  @SuppressWarnings("ReferenceEquality") // Only a list that refuses null is its own copy.
  static Tag exact(Tag ofClass, Object value) {
    return ofClass == Tag.LIST_OF
            && value instanceof List<?> list
            && list.stream().allMatch(Objects::nonNull)
            && List.copyOf(list) == list
        ? Tag.LIST_WITHOUT_NULL
        : ofClass;
  }

  static void write(Tag tag, Object container, Encoder out) throws IOException {
    switch (tag) {
      case HASH_SET, HASH_MAP -> out.number(capacity(hashMapOf(container)));
      case TREE_SET, TREE_MAP, HEAP -> out.write(orderOrSelf(container));
      case ENUM_SET, ENUM_MAP ->
          out.type(
              (Class<?>)
                  Objects.requireNonNull(
                      JdkFormat.field(container, tag == Tag.ENUM_MAP ? "keyType" : "elementType")));
      case LINKED_MAP ->
          out.number(Boolean.TRUE.equals(JdkFormat.field(container, "accessOrder")) ? 1 : 0);
      case SET_OF, MAP_OF -> out.number(0); // Format 1 wrote 1 for a view.
      default -> {}
    }
    Object[] contents = contents(container);
    out.number(contents.length);
    for (Object element : contents) {
      out.write(element);
    }
  }

  static Object read(Tag tag, int slot, Decoder in) throws IOException {
    if (tag == Tag.TREE_SET || tag == Tag.TREE_MAP || tag == Tag.HEAP) {
      return readOrdered(tag, slot, in);
    }
    Object empty = newMutable(tag, in);
    if (empty != null) {
      in.keep(slot, empty);
      fill(empty, in);
      return empty;
    }
    boolean view = (tag == Tag.SET_OF || tag == Tag.MAP_OF) && in.integer() == 1;
    @Nullable Object[] contents = in.readAll(in.count());
    return in.keep(
        slot,
        switch (tag) {
          case FIXED_LIST -> Arrays.asList(contents);
          case LIST_OF -> Arrays.stream(contents).toList();
          case LIST_WITHOUT_NULL -> List.of(contents);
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
      case HASH_SET -> withCapacity(new HashSet<>(), in.integer());
      case ENUM_SET -> EnumSet.noneOf((Class<AnyEnum>) in.type());
      case HASH_MAP -> withCapacity(new HashMap<>(), in.integer());
      case LINKED_MAP -> new LinkedHashMap<>(16, 0.75f, in.integer() == 1);
      case ENUM_MAP -> new EnumMap<>((Class<AnyEnum>) in.type());
      case REFERENCE -> new AtomicReference<>();
      default -> null;
    };
  }

  private static Object[] contents(Object container) {
    if (container instanceof Collection<?> collection) {
      return collection.toArray();
    } else if (container instanceof Map<?, ?> map) {
      List<@Nullable Object> pairs = new ArrayList<>(2 * map.size());
      map.forEach((key, value) -> Collections.addAll(pairs, key, value));
      return pairs.toArray();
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

  /**
   * Whether adding the elements in order to a new container gives this one again. It does not for a
   * view, or for a hash table with its own load factor or with buckets that have become trees.
   */
  static boolean isRegular(Tag tag, Object container) {
    if (tag == Tag.TREE_SET) {
      return JdkFormat.backingMap(container) instanceof TreeMap;
    } else if (tag != Tag.HASH_SET && tag != Tag.HASH_MAP) {
      return true;
    }
    Map<?, ?> map = hashMapOf(container);
    Object[] buckets = (Object[]) JdkFormat.field(map, "table");
    return Objects.equals(JdkFormat.field(map, "loadFactor"), LOAD_FACTOR)
        && (buckets == null
            || Stream.of(buckets)
                .noneMatch(
                    bucket -> bucket != null && bucket.getClass().getName().endsWith("TreeNode")));
  }

  /** Takes the elements in the order written: the comparator may read what is still to come. */
  @SuppressWarnings("UnusedVariable")
  private static Object readOrdered(Tag tag, int slot, Decoder in) throws IOException {
    Comparator<Object> asWritten = (later, earlier) -> 1;
    Object container =
        switch (tag) {
          case TREE_SET -> new TreeSet<>(asWritten);
          case TREE_MAP -> new TreeMap<>(asWritten);
          default -> new PriorityQueue<>(asWritten);
        };
    in.keep(slot, container);
    Object order = in.read();
    replace(container, in.readAll(in.count()));
    Object holder = tag == Tag.TREE_SET ? JdkFormat.backingMap(container) : container;
    Objects.requireNonNull(Shape.of(holder.getClass()).slot("comparator")).set(holder, order);
    return container;
  }

  /** A key in a cycle may be unfinished and hash wrongly, so such a table is checked at the end. */
  private static void fill(Object container, Decoder in) throws IOException {
    int before = in.backReferences();
    @Nullable Object[] contents = in.readAll(in.count());
    boolean hashed = container instanceof HashMap || container instanceof HashSet;
    if (!hashed || in.backReferences() == before) {
      replace(container, contents);
      return;
    }
    try {
      replace(container, contents);
    } catch (RuntimeException unfinished) {
      hashMapOf(container).clear();
    }
    in.finishLater(
        () -> {
          Map<?, ?> map = hashMapOf(container);
          int step = container instanceof Map ? 2 : 1;
          if (map.size() * step != contents.length
              || !IntStream.range(0, map.size())
                  .allMatch(at -> map.containsKey(contents[at * step]))) {
            replace(container, contents);
          }
        });
  }

  private static Map<?, ?> hashMapOf(Object container) {
    return container instanceof Map<?, ?> map ? map : JdkFormat.backingMap(container);
  }

  /** The number of buckets, which decides the order; negated if they are not allocated yet. */
  private static int capacity(Map<?, ?> map) {
    Object[] buckets = (Object[]) JdkFormat.field(map, "table");
    int planned = (Integer) Objects.requireNonNull(JdkFormat.field(map, "threshold"));
    return buckets != null ? buckets.length : -(planned == 0 ? DEFAULT_CAPACITY : planned);
  }

  private static Object withCapacity(Object empty, int capacity) {
    Map<@Nullable Object, @Nullable Object> sized =
        capacity == -DEFAULT_CAPACITY ? new HashMap<>() : new HashMap<>(Math.abs(capacity));
    if (capacity > 0) {
      sized.put(null, null);
      sized.remove(null);
    }
    Shape.of(HashMap.class).overwrite(hashMapOf(empty), sized);
    return empty;
  }
}
