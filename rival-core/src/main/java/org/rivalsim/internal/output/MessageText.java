package org.rivalsim.internal.output;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.JdkTypes;
import org.rivalsim.internal.state.Modules;
import org.rivalsim.internal.state.Shape;

/**
 * A message as text for people. The text that {@code Object} gives says nothing and differs from
 * run to run, so a value that has it, or shows it for a part, is spelled out like a record.
 */
public final class MessageText {
  private static final Pattern IDENTITY = Pattern.compile("[\\w;]@\\p{XDigit}{1,8}\\b");

  /** Deeper parts are only named, which also ends cycles. */
  private static final int MAX_DEPTH = 3;

  private static final int MAX_ITEMS = 20;

  private MessageText() {}

  public static String of(Object message) {
    try {
      return of(message, MAX_DEPTH);
    } catch (RuntimeException | StackOverflowError faultyToString) {
      return nameOf(message); // Looking at a run must not make it fail.
    }
  }

  private static String of(@Nullable Object value, int depth) {
    if (value == null || value instanceof CharSequence || hasOwnText(value)) {
      return String.valueOf(value);
    }
    if (depth == 0 || value.getClass().isHidden()) {
      return nameOf(value);
    }
    if (value.getClass().isArray()) {
      int length = Array.getLength(value);
      return items(IntStream.range(0, length).mapToObj(i -> Array.get(value, i)), length, depth);
    }
    if (value instanceof Collection<?> all) {
      return items(inRepeatableOrder(all, all, depth), all.size(), depth);
    }
    if (value instanceof Map<?, ?> map) {
      return items(inRepeatableOrder(map, map.entrySet(), depth), map.size(), depth);
    }
    if (value instanceof Optional<?> optional) {
      return "Optional[" + of(optional.orElse(null), depth - 1) + "]";
    }
    if (value instanceof Map.Entry<?, ?> entry) {
      return of(entry.getKey(), depth) + "=" + of(entry.getValue(), depth);
    }
    return fields(value, depth);
  }

  private static Stream<?> inRepeatableOrder(Object table, Collection<?> items, int depth) {
    return isUnordered(table)
        ? items.stream().map(item -> of(item, depth - 1)).sorted()
        : items.stream();
  }

  /** The order of a {@code Set.of}, or of a hash table of enums, differs from JVM to JVM. */
  private static boolean isUnordered(Object value) {
    Collection<?> keys =
        value instanceof Map<?, ?> map
            ? map.keySet()
            : value instanceof Set<?> set ? set : Set.of();
    return keys.size() > 1
        && JdkTypes.isJdk(value.getClass())
        && !keys.spliterator().hasCharacteristics(Spliterator.ORDERED)
        && !(value instanceof EnumMap || value instanceof EnumSet);
  }

  /** Whether a value's text would show such a table. */
  private static boolean showsUnordered(@Nullable Object value, int depth) {
    if (value == null || depth == 0) {
      return false;
    }
    Stream<?> parts = Stream.empty();
    if (value instanceof Record) {
      parts = Shape.of(value.getClass()).fields.stream().map(slot -> slot.get(value));
    } else if (value instanceof Collection<?> all) {
      parts = all.stream();
    } else if (value instanceof Map<?, ?> map) {
      parts = map.values().stream();
    }
    return isUnordered(value) || parts.anyMatch(part -> showsUnordered(part, depth - 1));
  }

  private static String items(Stream<?> items, int count, int depth) {
    String end = count > MAX_ITEMS ? ", and " + (count - MAX_ITEMS) + " more]" : "]";
    return items
        .limit(MAX_ITEMS)
        .map(item -> of(item, depth - 1))
        .collect(Collectors.joining(", ", "[", end));
  }

  private static String fields(Object value, int depth) {
    var fields = new StringJoiner(", ", nameOf(value) + "[", "]");
    for (Class<?> type = value.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!field.isSynthetic()
            && !Modifier.isStatic(field.getModifiers())
            && Modules.trySetAccessible(field)) {
          fields.add(field.getName() + "=" + of(read(field, value), depth - 1));
        }
      }
    }
    return fields.toString();
  }

  /** The value of a field that has been made accessible. */
  public static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException impossible) {
      throw new LinkageError(field.toString(), impossible);
    }
  }

  private static boolean hasOwnText(Object value) {
    String text = value.toString();
    boolean showsParts =
        value instanceof Record
            || value instanceof Collection
            || value instanceof Map
            || value instanceof Map.Entry
            || value instanceof Optional;
    return showsParts
        ? !IDENTITY.matcher(text).find() && !showsUnordered(value, MAX_DEPTH)
        : !text.startsWith(value.getClass().getName() + "@");
  }

  public static String nameOf(Object value) {
    return value.getClass().isHidden() ? "lambda" : value.getClass().getSimpleName();
  }
}
