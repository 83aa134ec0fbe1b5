package org.rivalsim.internal.state;

import static java.lang.invoke.MethodType.methodType;
import static org.rivalsim.internal.state.StableHash.combine;
import static org.rivalsim.internal.state.StableHash.nested;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.StableHash.Hasher;

/** Works out, once for each class, how to hash it. */
final class Hashers {
  private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

  private Hashers() {}

  private interface Rule {
    long hash(Object value, int depth);
  }

  static Hasher plan(Class<?> type) {
    Rule rule = rule(type);
    if (rule == null) {
      return byFields(type);
    }
    return new Hasher(type) {
      @Override
      long hash(Object value, int depth) {
        return rule.hash(value, depth);
      }
    };
  }

  private static @Nullable Rule rule(Class<?> type) {
    long seed = StableHash.of(type.getName());
    if (StablyHashed.class.isAssignableFrom(type)) {
      return (value, depth) -> ((StablyHashed) value).stableHash();
    } else if (type == String.class) {
      return (value, depth) -> StableHash.of((String) value);
    } else if (Enum.class.isAssignableFrom(type)) {
      long[] constants = constants(type.isEnum() ? type : type.getSuperclass());
      return (value, depth) -> constant(constants, (Enum<?>) value);
    } else if (type == Double.class || type == Float.class) {
      return (value, depth) ->
          combine(seed, Double.doubleToLongBits(((Number) value).doubleValue()));
    } else if (type == Long.class
        || type == Integer.class
        || type == Short.class
        || type == Byte.class) {
      return (value, depth) -> combine(seed, ((Number) value).longValue());
    } else if (type.isArray()) {
      return (value, depth) -> array(seed, value, depth);
    }
    Class<?> base = Types.jdkBase(type);
    return !Types.isJdk(type)
            && (base == Object.class || base == Record.class || base == Number.class)
        ? null
        : jdkRule(type, seed);
  }

  private static Rule jdkRule(Class<?> type, long seed) {
    if (Map.class.isAssignableFrom(type)) {
      return (value, depth) -> unordered(((Map<?, ?>) value).entrySet(), depth);
    } else if (Map.Entry.class.isAssignableFrom(type)) {
      return (value, depth) ->
          combine(
              nested(((Map.Entry<?, ?>) value).getKey(), depth),
              nested(((Map.Entry<?, ?>) value).getValue(), depth));
    } else if (List.class.isAssignableFrom(type) || Deque.class.isAssignableFrom(type)) {
      return (value, depth) -> ordered((Collection<?>) value, depth);
    } else if (Collection.class.isAssignableFrom(type)) {
      return (value, depth) -> unordered((Collection<?>) value, depth);
    } else if (type == Optional.class) {
      return (value, depth) -> combine(seed, nested(((Optional<?>) value).orElse(null), depth));
    } else if (type == AtomicReference.class) {
      return (value, depth) -> combine(seed, nested(((AtomicReference<?>) value).get(), depth));
    } else if (type == Object.class) {
      return (value, depth) -> seed;
    } else if (Types.isJdkValue(type)
        || type == BitSet.class
        || type == AtomicBoolean.class
        || Number.class.isAssignableFrom(type)
        || CharSequence.class.isAssignableFrom(type)) {
      return (value, depth) -> combine(seed, StableHash.of(value.toString()));
    }
    throw new IllegalArgumentException(
        "a "
            + type.getTypeName()
            + " has no value that is the same in every JVM, so a message or an output record may not hold one");
  }

  private static long ordered(Collection<?> elements, int depth) {
    long hash = elements.size();
    for (Object element : elements) {
      hash = combine(hash, nested(element, depth));
    }
    return hash;
  }

  private static long unordered(Collection<?> elements, int depth) {
    long sum = 0;
    for (Object element : elements) {
      sum += StableHash.mix(nested(element, depth));
    }
    return combine(~elements.size(), sum);
  }

  private static long array(long seed, Object array, int depth) {
    int length = Array.getLength(array);
    long hash = combine(seed, length);
    for (int i = 0; i < length; i++) {
      hash = combine(hash, element(array, i, depth));
    }
    return hash;
  }

  private static long element(Object array, int i, int depth) {
    if (array instanceof Object[] objects) {
      return nested(objects[i], depth);
    } else if (array instanceof int[] ints) {
      return ints[i];
    } else if (array instanceof long[] longs) {
      return longs[i];
    } else if (array instanceof double[] doubles) {
      return Double.doubleToLongBits(doubles[i]);
    } else if (array instanceof byte[] bytes) {
      return bytes[i];
    } else if (array instanceof boolean[] flags) {
      return flags[i] ? 1 : 0;
    }
    return Double.doubleToLongBits(Array.getDouble(array, i));
  }

  private static long[] constants(Class<?> type) {
    long seed = StableHash.of(type.getName());
    return Stream.of(type.getEnumConstants())
        .mapToLong(constant -> combine(seed, StableHash.of(((Enum<?>) constant).name())))
        .toArray();
  }

  @SuppressWarnings("EnumOrdinal") // Only an index into hashes of the names.
  static long constant(long[] constants, @Nullable Enum<?> value) {
    return value == null ? 0 : constants[value.ordinal()];
  }

  /** Folds all fields into one handle, (value, depth) to hash, which the JIT compiles as a unit. */
  private static Hasher byFields(Class<?> type) {
    // A lambda's class has another name in each JVM.
    long seed = StableHash.of((type.isHidden() ? type.getNestHost() : type).getName());
    MethodType shape = methodType(long.class, Object.class, int.class);
    MethodHandle all =
        MethodHandles.dropArguments(
            MethodHandles.constant(long.class, seed), 0, shape.parameterList());
    try {
      MethodHandle combine =
          LOOKUP.findStatic(
              StableHash.class, "combine", methodType(long.class, long.class, long.class));
      for (Field field : Types.fields(type)) {
        if (!Types.isTransient(field) && !field.getName().startsWith("this$")) {
          MethodHandle both =
              MethodHandles.collectArguments(
                  MethodHandles.collectArguments(combine, 1, hashOf(field).asType(shape)), 0, all);
          all = MethodHandles.permuteArguments(both, shape, 0, 1, 0, 1);
        }
      }
    } catch (ReflectiveOperationException closed) {
      throw new IllegalArgumentException("cannot read the fields of " + type.getName(), closed);
    }
    return new Composed(type, all);
  }

  private static MethodHandle hashOf(Field field) throws ReflectiveOperationException {
    Class<?> type = field.getType();
    MethodHandle toLong;
    if (type == double.class || type == float.class) {
      toLong =
          LOOKUP.findStatic(Double.class, "doubleToLongBits", methodType(long.class, double.class));
    } else if (type.isPrimitive()) {
      toLong =
          MethodHandles.explicitCastArguments(
              MethodHandles.identity(long.class), methodType(long.class, type));
    } else if (type.isEnum()) {
      toLong =
          LOOKUP
              .findStatic(
                  Hashers.class, "constant", methodType(long.class, long[].class, Enum.class))
              .bindTo(constants(type));
    } else {
      MethodHandle nested =
          LOOKUP.findStatic(
              StableHash.class, "nested", methodType(long.class, Object.class, int.class));
      return MethodHandles.filterArguments(
          nested.asType(methodType(long.class, type, int.class)), 0, LOOKUP.unreflectGetter(field));
    }
    MethodHandle hash =
        MethodHandles.filterReturnValue(
            LOOKUP.unreflectGetter(field), toLong.asType(methodType(long.class, type)));
    return MethodHandles.dropArguments(hash, 1, int.class);
  }

  private static final class Composed extends Hasher {
    private final MethodHandle fields;

    Composed(Class<?> type, MethodHandle fields) {
      super(type);
      this.fields = fields;
    }

    @Override
    long hash(Object value, int depth) {
      try {
        return (long) fields.invokeExact(value, depth);
      } catch (Throwable thrown) {
        throw Types.unchecked(thrown);
      }
    }
  }
}
