package org.rivalsim.internal.stats;

import java.lang.reflect.Array;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Ref;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.output.MessageText;
import org.rivalsim.internal.state.Modules;

/** Takes apart what models report: maps, records, plain classes, collections and arrays. */
public final class Values {
  private static final int MAX_DEPTH = 64;
  private static final ClassValue<RecordComponent[]> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
          RecordComponent[] components = type.getRecordComponents();
          for (RecordComponent component : components) {
            Modules.setAccessible(component.getAccessor());
          }
          return components;
        }
      };

  private Values() {}

  /** Returns a map by name, a list, a number, a boolean, a string or null. Opens one level only. */
  public static @Nullable Object open(@Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      return value;
    }
    if (value instanceof Ref<?> ref) {
      return ref.name();
    }
    if (value instanceof Optional<?> optional) {
      return open(optional.orElse(null));
    }
    if (value instanceof OptionalDouble optional) {
      return optional.isPresent() ? optional.getAsDouble() : null;
    }
    if (value instanceof Map<?, ?> || value instanceof SeriesPeriods) {
      return value;
    }
    if (value instanceof Record record) {
      return fields(record);
    }
    if (value instanceof Collection<?> items) {
      return new ArrayList<@Nullable Object>(items);
    }
    if (value.getClass().isArray()) {
      var items = new ArrayList<@Nullable Object>();
      for (int i = 0; i < Array.getLength(value); i++) {
        items.add(Array.get(value, i));
      }
      return items;
    }
    return PlainFields.isPlain(value) ? PlainFields.open(value) : value.toString();
  }

  /** A map's key as a name, which is never the {@code Class@hash} that differs between runs. */
  public static String keyText(@Nullable Object key) {
    return key == null ? "null" : MessageText.of(key);
  }

  /** Returns every leaf under its dotted path, in order. A lone leaf has the empty path. */
  public static PathMap<@Nullable Object> flatten(@Nullable Object value) {
    var leaves = new PathMap<@Nullable Object>();
    flatten("", value, 0, leaves);
    return leaves;
  }

  /** Whether a leaf, under its dotted path, passes a test. False if the value cannot be opened. */
  public static boolean anyLeaf(
      @Nullable Object value, BiPredicate<String, @Nullable Object> test) {
    try {
      return flatten(value).entrySet().stream()
          .anyMatch(leaf -> test.test(leaf.getKey(), leaf.getValue()));
    } catch (SimulationException unreadable) {
      return false;
    }
  }

  private static void flatten(
      String path, @Nullable Object value, int depth, PathMap<@Nullable Object> leaves) {
    checkDepth(depth);
    Object opened = open(value);
    String prefix = path.isEmpty() ? "" : path + ".";
    if (opened instanceof Map<?, ?> map) {
      map.forEach((key, child) -> flatten(prefix + keyText(key), child, depth + 1, leaves));
    } else if (opened instanceof SeriesPeriods series && !path.isEmpty()) {
      leaves.putSeries(path, series.size(), series.keys(), series::field);
    } else if (opened instanceof List<?> list) {
      for (int i = 0; i < list.size(); i++) {
        flatten(prefix + i, list.get(i), depth + 1, leaves);
      }
    } else {
      leaves.stored().put(path, opened);
    }
  }

  public static void checkDepth(int depth) {
    if (depth > MAX_DEPTH) {
      throw new SimulationException(
          "a result or record is nested more than " + MAX_DEPTH + " deep; does it contain itself?");
    }
  }

  private static Map<String, @Nullable Object> fields(Record record) {
    var fields = new LinkedHashMap<String, @Nullable Object>();
    for (RecordComponent component : COMPONENTS.get(record.getClass())) {
      try {
        fields.put(component.getName(), component.getAccessor().invoke(record));
      } catch (ReflectiveOperationException e) {
        throw new SimulationException("cannot read " + component + " of " + record.getClass(), e);
      }
    }
    return fields;
  }
}
