package org.rivalsim.internal.state;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One copy of an object graph. A plain object or array is first copied shallowly and mended later,
 * from a work list. So long chains need no stack, and a container may hash or compare an element
 * that is not mended yet: its fields still lead to the equal originals.
 */
final class DeepCopy {
  private static final int MAX_NESTING = 500;

  /** A shallow copy to mend, and the way that led to it. */
  private record Unmended(
      Object copy, Shape shape, @Nullable Unmended parent, @Nullable Field via) {}

  private final IdentityHashMap<Object, Object> copies = new IdentityHashMap<>(8);
  private final ArrayDeque<Unmended> work = new ArrayDeque<>(4);
  private final boolean checking;
  private @Nullable Unmended current;
  private @Nullable Field field;
  private @Nullable Class<?> lastImmutable;
  private int nesting;
  private long bytes;

  DeepCopy(boolean checking) {
    this.checking = checking;
  }

  long bytes() {
    return bytes;
  }

  Object run(Object root) {
    Object copy = Objects.requireNonNull(of(root));
    mendAll();
    return copy;
  }

  void mend(Object root, Object shallowCopy, Shape shape) {
    remember(root, shallowCopy, shape);
    mendAll();
  }

  /** The copy of a value, which is the value itself if nothing in it can change. */
  @Nullable Object of(@Nullable Object value) {
    if (value == null || value.getClass() == lastImmutable) {
      return value;
    }
    Shape shape = Shape.of(value.getClass());
    if (shape.kind == Shape.Kind.IMMUTABLE) {
      if (checking && value instanceof Comparator<?> && Types.isJdk(shape.type)) {
        requireNothingMutableIn(value);
      } else {
        lastImmutable = shape.type;
      }
      return value;
    }
    Object known = copies.get(value);
    if (known != null) {
      return known;
    }
    return switch (shape.kind) {
      case PLAIN -> remember(value, shape.make(value), shape);
      case ARRAY -> remember(value, cloneArray(value), shape);
      case CONSTRUCTED, CONTAINER -> rebuild(value, shape);
      case REFUSED, IMMUTABLE -> throw refusal(Containers.describeRefused(shape.type));
    };
  }

  /** Replaces each element by its copy, and says whether any of them changed. */
  boolean replaceAll(@Nullable Object[] elements) {
    boolean changed = false;
    for (int i = 0; i < elements.length; i++) {
      Object element = elements[i];
      if (element != null && element.getClass() != lastImmutable) {
        elements[i] = of(element);
        changed |= elements[i] != element;
      }
    }
    bytes += 4L * elements.length;
    return changed;
  }

  void addBytes(long more) {
    bytes += more;
  }

  UncopyableException refusal(String what) {
    Deque<String> path = new ArrayDeque<>();
    if (field != null) {
      path.push(field.getName());
    }
    for (Unmended at = current; at != null && path.size() < 12; at = at.parent) {
      if (at.via != null) {
        path.push(at.via.getName());
      }
    }
    String place = path.isEmpty() ? "the value" : "field " + String.join(".", path);
    return new UncopyableException(place + (nesting > 0 ? " holds " : " is ") + what);
  }

  /** A comparator of the JDK's is shared, so it would go on reading the original's state. */
  private void requireNothingMutableIn(Object comparator) {
    if (replaceAll(Containers.partsOf(comparator).toArray())) {
      throw refusal(
          "a comparator from Comparator's methods that reads mutable state (write it as one lambda, (a, b) -> ...)");
    }
  }

  private Object remember(Object original, Object copy, Shape shape) {
    copies.put(original, copy);
    bytes += shape.bytes;
    if (shape.deepFields.length > 0 || copy instanceof Object[]) {
      work.add(new Unmended(copy, shape, current, field));
    }
    return copy;
  }

  private Object rebuild(Object value, Shape shape) {
    if (++nesting > MAX_NESTING) {
      throw refusal(
          "collections or records that contain themselves or are nested more than "
              + MAX_NESTING
              + " deep");
    }
    Object copy = shape.rule != null ? shape.rule.copy(value, this) : construct(value, shape);
    nesting--;
    if (copy != value && shape.kind == Shape.Kind.CONTAINER) {
      remember(value, copy, shape);
    } else if (copy != value) {
      copies.put(value, copy);
      bytes += shape.bytes;
    }
    return copy;
  }

  private Object construct(Object value, Shape shape) {
    @Nullable Object[] values = new Object[shape.fields.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = read(shape.fields.get(i), value);
    }
    return replaceAll(values) ? shape.make(values) : value;
  }

  private Object cloneArray(Object array) {
    int length = Array.getLength(array);
    Class<?> element = array.getClass().getComponentType();
    Object copy = Array.newInstance(element, length);
    System.arraycopy(array, 0, copy, 0, length);
    bytes += element.isPrimitive() ? (long) length * Shape.width(element) : 0;
    return copy;
  }

  private void mendAll() {
    for (Unmended next = work.poll(); next != null; next = work.poll()) {
      current = next;
      field = null;
      if (next.copy instanceof Object[] elements) {
        replaceAll(elements);
      }
      for (Field deep : next.shape.deepFields) {
        field = deep;
        mendField(next.copy, deep);
      }
    }
  }

  private void mendField(Object owner, Field deep) {
    Object value = read(deep, owner);
    if (value == null && checking && Containers.isNeverCopyable(deep.getType())) {
      throw refusal(Containers.describeRefused(deep.getType()));
    }
    Object copy = of(value);
    if (copy != value) {
      try {
        deep.set(owner, copy);
      } catch (IllegalAccessException closed) {
        throw refusal("closed to reflection: " + closed.getMessage());
      }
    }
  }

  static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException impossible) {
      throw new LinkageError(field.toString(), impossible);
    }
  }
}
