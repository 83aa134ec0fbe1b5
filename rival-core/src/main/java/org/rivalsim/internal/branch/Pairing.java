package org.rivalsim.internal.branch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;
import org.rivalsim.World;
import org.rivalsim.internal.model.SharedData;
import org.rivalsim.internal.object.Layered;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.state.JdkTypes;
import org.rivalsim.internal.state.ModelClasses;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.Slot;

/**
 * Two builds of a model side by side: which instance of one stands for which of the other, and in
 * which of the model's fields they differ. An array, a collection or a library's instance counts as
 * one value of the field that holds it, apart from the model's instances in it.
 */
final class Pairing {
  /** An instance of each build, in the same place. */
  static final class Pair {
    final Object before;
    final Object after;

    /** Whether its fields are compared one by one: it is the model's, or part of a site. */
    final boolean isOpen;

    private final List<Holder> holders = new ArrayList<>(1);

    /** Whether one that is not open differs. */
    boolean differs;

    private Pair(Object before, Object after, boolean isOpen) {
      this.before = before;
      this.after = after;
      this.isOpen = isOpen;
    }
  }

  /** A field whose values differ. */
  record Difference(Pair owner, Slot slot) {
    @Nullable Object before() {
      return slot.get(owner.before);
    }

    @Nullable Object after() {
      return slot.get(owner.after);
    }
  }

  /** A reference to a pair. Only an open pair has slots. */
  private record Holder(Pair pair, @Nullable Slot slot) {}

  final Set<Difference> differences = new LinkedHashSet<>();
  final List<Pair> pairs = new ArrayList<>();

  private final IdentityHashMap<Object, Pair> byBefore = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Pair> byAfter = new IdentityHashMap<>();
  private final Map<Class<?>, Boolean> open = new HashMap<>();
  private final Class<?> host;
  private final ArrayDeque<Pair> work = new ArrayDeque<>();

  /** Hash tables, whose keys are best paired by some other way to them first. */
  private final ArrayDeque<Pair> tables = new ArrayDeque<>();

  /** Takes the model's class, and the instances that are the same in any build. */
  Pairing(Class<?> model, List<@Nullable Object> statics) {
    host = model.getNestHost();
    statics.stream().filter(Objects::nonNull).forEach(one -> register(one, one));
  }

  /** Whether nothing tells two values apart. */
  static boolean same(Class<?> model, Object one, Object other) {
    Pairing pairing = new Pairing(model, List.of());
    return !pairing.compare(one, other, true) && pairing.differences.isEmpty();
  }

  /** Pairs all that two values lead to. */
  void compare(Object before, Object after) {
    compare(before, after, false);
  }

  /** Says whether the values differ outside any open pair. */
  private boolean compare(Object before, Object after, boolean toFirstDifference) {
    Pair root = new Pair(before, after, false);
    link(new Holder(root, null), before, after);
    for (Pair next; (next = work.isEmpty() ? tables.poll() : work.poll()) != null; ) {
      enter(next);
      if (toFirstDifference && (root.differs || !differences.isEmpty())) {
        break;
      }
    }
    return root.differs;
  }

  @Nullable Pair ofBefore(Object instance) {
    return byBefore.get(instance);
  }

  @Nullable Pair ofAfter(Object instance) {
    return byAfter.get(instance);
  }

  /** The fields that hold a pair, perhaps in a collection, with the open pairs that have them. */
  List<Difference> holdersOf(Pair pair) {
    List<Difference> found = new ArrayList<>();
    Set<Pair> seen = new HashSet<>();
    ArrayDeque<Holder> upward = new ArrayDeque<>(pair.holders);
    for (Holder holder; (holder = upward.poll()) != null; ) {
      if (holder.slot != null) {
        found.add(new Difference(holder.pair, holder.slot));
      } else if (seen.add(holder.pair)) {
        upward.addAll(holder.pair.holders);
      }
    }
    return found;
  }

  boolean isOpen(Class<?> type) {
    return open.computeIfAbsent(
        type,
        unused ->
            !type.isArray()
                && (JdkTypes.baseOf(type) == Object.class || type.isRecord())
                && (ModelClasses.isPartOf(type, host) || isPartOfSites(type)));
  }

  boolean isPartOfSites(Class<?> type) {
    return (type.getPackageName().equals("org.rivalsim.process") || type == Layered.class)
        && !ModelClasses.isPartOf(type, host);
  }

  /** What an instance that is not open holds, in an order that two equal ones share. */
  static List<@Nullable Object> partsOf(Object instance) {
    List<@Nullable Object> parts = new ArrayList<>();
    Shape shape = Shape.of(instance.getClass());
    if (instance instanceof Object[] array) {
      parts.addAll(Arrays.asList(array));
    } else if (instance instanceof SharedData<?> shared) {
      parts.addAll(List.of(shared.index, shared.get()));
    } else if (shape.isJdk && instance instanceof Map<?, ?> map) {
      map.forEach((key, value) -> parts.addAll(Arrays.asList(key, value)));
    } else if (shape.isJdk && instance instanceof Collection<?> collection) {
      parts.addAll(collection);
    } else {
      shape.state.forEach(slot -> parts.add(slot.get(instance)));
    }
    if (instance instanceof SortedMap<?, ?> sorted) {
      parts.add(sorted.comparator());
    } else if (instance instanceof SortedSet<?> sorted) {
      parts.add(sorted.comparator());
    } else if (instance instanceof PriorityQueue<?> sorted) {
      parts.add(sorted.comparator());
    }
    return parts;
  }

  static boolean isArrayOfNumbers(Object instance) {
    return instance.getClass().isArray() && !(instance instanceof Object[]);
  }

  private void enter(Pair pair) {
    if (pair.isOpen) {
      for (Slot slot : Shape.of(pair.before.getClass()).fields) {
        Object before = slot.get(pair.before);
        Object after = slot.get(pair.after);
        if (slot.isState || !(isDevice(before) || isDevice(after))) {
          link(new Holder(pair, slot), before, after);
        }
      }
    } else if (isArrayOfNumbers(pair.before)) {
      if (!Objects.deepEquals(pair.before, pair.after)) {
        mark(new Holder(pair, null));
      }
    } else {
      List<@Nullable Object> before = partsOf(pair.before);
      List<@Nullable Object> after = partsOf(pair.after);
      Holder holder = new Holder(pair, null);
      if (before.size() != after.size()) {
        mark(holder);
        return;
      }
      after =
          isHashed(pair.before)
              ? inOrderOf(before, after, pair.before instanceof Map ? 2 : 1)
              : after;
      for (int at = 0; at < before.size(); at++) {
        link(holder, before.get(at), after.get(at));
      }
    }
  }

  /** Keys that hash by identity lie in another order in each build. */
  private List<@Nullable Object> inOrderOf(
      List<@Nullable Object> before, List<@Nullable Object> after, int width) {
    IdentityHashMap<@Nullable Object, Integer> positions = new IdentityHashMap<>();
    for (int at = 0; at < after.size(); at += width) {
      positions.put(after.get(at), at);
    }
    List<@Nullable Object> ordered = new ArrayList<>();
    for (int at = 0; at < before.size(); at += width) {
      Pair key = byBefore.get(before.get(at));
      Integer position = key == null ? null : positions.get(key.after);
      if (position == null) {
        return after;
      }
      ordered.addAll(after.subList(position, position + width));
    }
    return ordered;
  }

  private static boolean isHashed(Object instance) {
    return (instance instanceof Map || instance instanceof Set)
        && JdkTypes.isJdk(instance.getClass())
        && !instance.getClass().getName().matches(".*(Linked|Tree|SkipList).*");
  }

  /** What a transient field may hold that is no part of the model, such as a writer. */
  private static boolean isDevice(@Nullable Object value) {
    return value instanceof ObjectState
        || (value != null && Shape.of(value.getClass()).kind == Shape.Kind.UNKNOWN);
  }

  @SuppressWarnings("ReferenceEquality") // Instances are paired by identity.
  private void link(Holder holder, @Nullable Object before, @Nullable Object after) {
    if (before == null || after == null || before.getClass() != after.getClass()) {
      if (before != after) {
        mark(holder);
      }
    } else if (isAtom(before)) {
      if (!areEqualAtoms(before, after)) {
        mark(holder);
      }
    } else if (!(before instanceof World)) {
      Pair pair = byBefore.get(before);
      if (pair == null && !byAfter.containsKey(after)) {
        pair = register(before, after);
        if (before != after) {
          (isHashed(before) ? tables : work).add(pair);
        }
      }
      if (pair == null || pair.after != after) {
        mark(holder); // One build has one instance where the other has two.
        return;
      }
      pair.holders.add(holder);
      if (pair.differs) {
        mark(holder);
      }
    }
  }

  private static boolean isAtom(Object instance) {
    Shape.Kind kind = Shape.of(instance.getClass()).kind;
    return kind == Shape.Kind.UNKNOWN
        || (kind == Shape.Kind.LEAF && !(instance instanceof SharedData));
  }

  private static boolean areEqualAtoms(Object one, Object other) {
    return one.equals(other)
        || (JdkTypes.isValue(one.getClass())
            && !(one instanceof Number)
            && one.toString().equals(other.toString()));
  }

  private Pair register(Object before, Object after) {
    Pair pair = new Pair(before, after, isOpen(before.getClass()));
    pairs.add(pair);
    byBefore.put(before, pair);
    byAfter.put(after, pair);
    return pair;
  }

  private void mark(Holder first) {
    ArrayDeque<Holder> upward = new ArrayDeque<>(List.of(first));
    for (Holder holder; (holder = upward.poll()) != null; ) {
      if (holder.slot != null) {
        differences.add(new Difference(holder.pair, holder.slot));
      } else if (!holder.pair.differs) {
        holder.pair.differs = true;
        upward.addAll(holder.pair.holders);
      }
    }
  }
}
