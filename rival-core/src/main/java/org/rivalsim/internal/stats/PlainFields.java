package org.rivalsim.internal.stats;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.output.MessageText;
import org.rivalsim.internal.state.Modules;

/**
 * Opens an instance of a class that has no {@code toString} as if it were a record. Entities refer
 * to each other, so an instance that holds itself, or lies deep, is only named.
 */
final class PlainFields {
  private static final int MOST_NESTED = 3;
  private static final int MOST_LEVELS = 16;

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          var fields = new ArrayList<Field>();
          if (type.getSuperclass() != null) {
            fields.addAll(get(type.getSuperclass()));
          }
          for (Field field : type.getDeclaredFields()) {
            if (!field.isSynthetic()
                && (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
                && Modules.trySetAccessible(field)) {
              fields.add(field);
            }
          }
          return List.copyOf(fields);
        }
      };

  private static final ClassValue<Boolean> HAS_NO_TEXT =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            return type.getMethod("toString").getDeclaringClass() == Object.class;
          } catch (NoSuchMethodException impossible) {
            throw new LinkageError(type.getName(), impossible);
          }
        }
      };

  /** The plain instances that are being opened, outermost first. */
  private final List<Object> holders = new ArrayList<>();

  private PlainFields() {}

  static boolean isPlain(Object value) {
    return !value.getClass().isArray() && HAS_NO_TEXT.get(value.getClass());
  }

  /** A map by field name, opened all the way down; or a name, if there is no field to show. */
  static Object open(Object plain) {
    return new PlainFields().fields(plain, 0);
  }

  private Object fields(Object plain, int level) {
    Class<?> type = plain.getClass();
    if (type.isHidden()
        || FIELDS.get(type).isEmpty()
        || holders.size() == MOST_NESTED
        || holders.stream().anyMatch(holder -> holder == plain)) {
      return MessageText.nameOf(plain);
    }
    holders.add(plain);
    var fields = new LinkedHashMap<String, @Nullable Object>();
    for (Field field : FIELDS.get(type)) {
      fields.put(field.getName(), opened(MessageText.read(field, plain), level + 1));
    }
    holders.remove(holders.size() - 1);
    return fields;
  }

  private @Nullable Object opened(@Nullable Object given, int level) {
    Object value = given instanceof Optional<?> optional ? optional.orElse(null) : given;
    if (value != null && !(value instanceof Number) && isPlain(value)) {
      return fields(value, level);
    }
    Object opened = Values.open(value);
    if (value != null
        && level >= MOST_LEVELS
        && (opened instanceof Map || opened instanceof List)) {
      return MessageText.nameOf(value);
    } else if (opened instanceof Map<?, ?> map) {
      var entries = new LinkedHashMap<String, @Nullable Object>();
      map.forEach((key, child) -> entries.put(Values.keyText(key), opened(child, level + 1)));
      return entries;
    }
    return opened instanceof List<?> list
        ? list.stream().map(item -> opened(item, level + 1)).toList()
        : opened;
  }
}
