package org.rivalsim.cluster.internal.codec;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What comes next in a stream. The codes are part of the checkpoint format and never change. */
enum Tag {
  NULL(0),
  SEEN(1),
  STRING(2),
  INT(3),
  LONG(4),
  DOUBLE(5),
  SCALAR(6),
  ENUM(7),
  ARRAY(8),
  RECORD(9),
  OBJECT(10),
  CONSTANT(11),
  AS_BUILT(12),
  RUN(13),
  ADDRESS(14),
  BUILT(15),
  SHARED(16),
  ARRAY_LIST(17),
  LINKED_LIST(18),
  ARRAY_DEQUE(19),
  VECTOR(20),
  STACK(21),
  LINKED_SET(22),
  HASH_SET(23),
  TREE_SET(24),
  ENUM_SET(25),
  HEAP(26),
  FIXED_LIST(27),
  LIST_OF(28),
  SET_OF(29),
  HASH_MAP(30),
  LINKED_MAP(31),
  TREE_MAP(32),
  ENUM_MAP(33),
  MAP_OF(34),
  OPTIONAL(35),
  REFERENCE(36),
  ENTRY(37),
  FAILURE(38),

  // Since format 2, which no longer writes AS_BUILT and FIXED_LIST.
  LAMBDA(39),
  JDK_OBJECT(40),
  SUBCLASS(41),
  BUILD_DATA(42),
  ITERATOR(43),
  MAP_NODE(44),
  BACKING_MAP(45),
  SET_MARKER(46),
  LOGGER(47),
  CLASS(48),
  /** The id of an immutable instance of the build, and then its contents. */
  BUILT_VALUE(49),
  /** Since format 3: a list that throws when asked for null, as that of a stream does not. */
  LIST_WITHOUT_NULL(50);

  private static final Tag[] BY_CODE =
      Stream.of(values()).sorted(Comparator.comparingInt(tag -> tag.code)).toArray(Tag[]::new);

  private static final Map<Class<?>, Tag> CONTAINERS =
      Map.ofEntries(
          Map.entry(ArrayList.class, ARRAY_LIST),
          Map.entry(LinkedList.class, LINKED_LIST),
          Map.entry(ArrayDeque.class, ARRAY_DEQUE),
          Map.entry(Vector.class, VECTOR),
          Map.entry(Stack.class, STACK),
          Map.entry(LinkedHashSet.class, LINKED_SET),
          Map.entry(HashSet.class, HASH_SET),
          Map.entry(TreeSet.class, TREE_SET),
          Map.entry(PriorityQueue.class, HEAP),
          Map.entry(HashMap.class, HASH_MAP),
          Map.entry(LinkedHashMap.class, LINKED_MAP),
          Map.entry(TreeMap.class, TREE_MAP),
          Map.entry(EnumMap.class, ENUM_MAP),
          Map.entry(Optional.class, OPTIONAL),
          Map.entry(AtomicReference.class, REFERENCE),
          Map.entry(Map.entry(0, 0).getClass(), ENTRY));

  final int code;

  Tag(int code) {
    this.code = code;
  }

  static Tag of(int code) {
    if (code < 0 || code >= BY_CODE.length) {
      throw new CodecException("the unknown tag " + code);
    }
    return BY_CODE[code];
  }

  /** The tag of one of the JDK's containers; null for any other class. */
  static @Nullable Tag ofContainer(Class<?> type) {
    if (EnumSet.class.isAssignableFrom(type)) {
      return ENUM_SET;
    }
    if (type.getName().matches("java\\.util\\.ImmutableCollections\\$(List|Set|Map)(1|12|N)")) {
      if (Map.class.isAssignableFrom(type)) {
        return MAP_OF;
      }
      return Set.class.isAssignableFrom(type) ? SET_OF : LIST_OF;
    }
    return CONTAINERS.get(type);
  }
}
