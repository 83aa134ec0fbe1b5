package org.rivalsim.internal.output;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.Modules;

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
    return of(message, MAX_DEPTH);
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
      return items(all.stream(), all.size(), depth);
    }
    if (value instanceof Map<?, ?> map) {
      return items(map.entrySet().stream(), map.size(), depth);
    }
    if (value instanceof Map.Entry<?, ?> entry) {
      return of(entry.getKey(), depth) + "=" + of(entry.getValue(), depth);
    }
    return fields(value, depth);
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
            || value instanceof Map.Entry;
    return showsParts
        ? !IDENTITY.matcher(text).find()
        : !text.startsWith(value.getClass().getName() + "@");
  }

  public static String nameOf(Object value) {
    return value.getClass().isHidden() ? "lambda" : value.getClass().getSimpleName();
  }
}
