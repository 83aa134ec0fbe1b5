package org.rivalsim.internal.state;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objenesis.ObjenesisStd;
import org.objenesis.instantiator.ObjectInstantiator;

/** How to copy the instances of one class, worked out once. */
final class Shape {
  enum Kind {
    /** Never copied. */
    IMMUTABLE,
    ARRAY,
    /** Copied field by field. */
    PLAIN,
    /** A record or a lambda, whose fields only its constructor can set. */
    CONSTRUCTED,
    /** A JDK class, copied through its public methods. */
    CONTAINER,
    REFUSED
  }

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return new Shape(type);
        }
      };

  final Class<?> type;
  final Kind kind;
  final List<Field> fields;

  /** The fields that may refer to something mutable. */
  final Field[] deepFields;

  final Containers.@Nullable Rule rule;
  final long bytes;
  final boolean hashedByIdentity;

  // Made on first use. Threads that race make equal ones.
  private volatile @Nullable Maker maker;

  private interface Maker {
    Object make(Object from) throws Throwable;
  }

  private Shape(Class<?> type) {
    this.type = type;
    rule = Containers.ruleFor(type);
    kind = kindOf(type, rule != null);
    fields = kind == Kind.IMMUTABLE || kind == Kind.ARRAY ? List.of() : Types.fields(type);
    deepFields = fields.stream().filter(Shape::isDeep).toArray(Field[]::new);
    bytes = 16 + fields.stream().mapToLong(field -> width(field.getType())).sum();
    try {
      hashedByIdentity =
          type.isInterface()
              || type.isPrimitive()
              || type.getMethod("hashCode").getDeclaringClass() == Object.class;
    } catch (NoSuchMethodException impossible) {
      throw new LinkageError(type.getName(), impossible);
    }
  }

  static Shape of(Class<?> type) {
    return SHAPES.get(type);
  }

  static int width(Class<?> type) {
    if (type == long.class || type == double.class) {
      return 8;
    }
    return type == byte.class || type == boolean.class ? 1 : 4;
  }

  private static boolean isDeep(Field field) {
    return !Types.isTransient(field) && !Types.holdsOnlyImmutables(field.getType());
  }

  private static Kind kindOf(Class<?> type, boolean hasRule) {
    if (type.isArray()) {
      return Kind.ARRAY;
    } else if (hasRule) {
      return Kind.CONTAINER;
    } else if (Types.isImmutable(type)) {
      return Kind.IMMUTABLE;
    } else if (Types.isJdk(type)) {
      return Kind.REFUSED;
    } else if (type.isRecord() || type.isHidden()) {
      return Kind.CONSTRUCTED;
    }
    Class<?> base = Types.jdkBase(type);
    boolean stateless =
        base == Object.class
            || base == Number.class
            || base.getName().matches("java\\.util\\.Abstract[A-Za-z]+");
    return stateless ? Kind.PLAIN : Kind.REFUSED;
  }

  /** A shallow copy of a plain object, or a constructed one from the values of its fields. */
  Object make(Object from) {
    try {
      Maker known = maker;
      if (known == null) {
        known = kind == Kind.CONSTRUCTED ? constructor() : shallowCopier();
        maker = known;
      }
      return known.make(from);
    } catch (Throwable thrown) {
      throw Types.unchecked(thrown);
    }
  }

  private Maker constructor() throws ReflectiveOperationException {
    Constructor<?> constructor =
        type.getDeclaredConstructor(fields.stream().map(Field::getType).toArray(Class<?>[]::new));
    constructor.setAccessible(true);
    return values -> constructor.newInstance((Object[]) values);
  }

  private Maker shallowCopier() throws IllegalAccessException {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodType toFrom = methodType(void.class, Object.class, Object.class);
    MethodHandle all = MethodHandles.empty(toFrom);
    for (Field field : fields) {
      MethodHandle one =
          MethodHandles.filterArguments(
              lookup.unreflectSetter(field), 1, lookup.unreflectGetter(field));
      all = MethodHandles.foldArguments(all, one.asType(toFrom));
    }
    MethodHandle copyFields = all;
    ObjectInstantiator<?> blank = new ObjenesisStd(false).getInstantiatorOf(type);
    return from -> {
      Object to = blank.newInstance();
      copyFields.invokeExact(to, from);
      return to;
    };
  }
}
