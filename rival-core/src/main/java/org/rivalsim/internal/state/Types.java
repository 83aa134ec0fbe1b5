package org.rivalsim.internal.state;

import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What reflection tells about the classes in a model's state. */
public final class Types {
  private static final Set<Class<?>> VALUES =
      Set.of(
          String.class,
          Boolean.class,
          Character.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          UUID.class,
          Locale.class,
          Class.class,
          OptionalInt.class,
          OptionalLong.class,
          OptionalDouble.class,
          java.net.URI.class,
          java.util.regex.Pattern.class,
          java.math.MathContext.class,
          File.class);

  private Types() {}

  /** Whether the class belongs to the JDK, whose fields are closed to reflection. */
  public static boolean isJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  /** Whether this is one of the JDK's immutable classes whose text is its whole value. */
  static boolean isJdkValue(Class<?> type) {
    return VALUES.contains(type)
        || (type.getPackageName().equals("java.time") && !type.isArray() && !type.isInterface())
        || (isJdk(type) && Path.class.isAssignableFrom(type));
  }

  /** The nearest JDK class that this class is or extends. */
  public static Class<?> jdkBase(Class<?> type) {
    Class<?> base = type;
    while (!isJdk(base)) {
      base = Objects.requireNonNullElse(base.getSuperclass(), Object.class);
    }
    return base;
  }

  /**
   * The instance fields declared outside the JDK, made accessible, in an order that is the same in
   * every JVM. For a record or a lambda it is the order of the constructor's parameters.
   */
  public static List<Field> fields(Class<?> type) {
    List<Field> all = new ArrayList<>();
    for (Class<?> at = type; at != null && !isJdk(at); at = at.getSuperclass()) {
      List<Field> own = new ArrayList<>(List.of(at.getDeclaredFields()));
      own.removeIf(field -> Modifier.isStatic(field.getModifiers()));
      if (at.isRecord()) {
        List<String> names =
            Stream.of(at.getRecordComponents()).map(RecordComponent::getName).toList();
        own.sort(Comparator.comparingInt(field -> names.indexOf(field.getName())));
      } else {
        own.sort(
            Comparator.comparingInt((Field field) -> field.getName().length())
                .thenComparing(Field::getName));
      }
      own.forEach(field -> field.setAccessible(true));
      all.addAll(0, own);
    }
    return all;
  }

  public static boolean isTransient(Field field) {
    return Modifier.isTransient(field.getModifiers());
  }

  /** Whether every value that a variable of this type can hold is deeply immutable. */
  static boolean holdsOnlyImmutables(Class<?> declared) {
    return holdsOnlyImmutables(declared, new HashSet<>());
  }

  /** Whether every instance of exactly this class is deeply immutable. */
  static boolean isImmutable(Class<?> type) {
    return isImmutable(type, new HashSet<>());
  }

  private static boolean holdsOnlyImmutables(Class<?> declared, Set<Class<?>> assumed) {
    if (isKnownImmutable(declared) || !assumed.add(declared)) {
      return true;
    }
    if (declared.isSealed() && !isJdk(declared)) {
      return (Modifier.isAbstract(declared.getModifiers()) || isImmutable(declared, assumed))
          && Stream.of(declared.getPermittedSubclasses())
              .allMatch(subtype -> holdsOnlyImmutables(subtype, assumed));
    }
    return Modifier.isFinal(declared.getModifiers()) && isImmutable(declared, assumed);
  }

  private static boolean isImmutable(Class<?> type, Set<Class<?>> assumed) {
    if (isKnownImmutable(type)) {
      return true;
    }
    if (type.isArray()) {
      return false;
    }
    if (isJdk(type)) {
      return type == Object.class
          || type.isHidden()
          || Comparator.class.isAssignableFrom(type)
          || type.getName().startsWith("java.util.Collections$Empty");
    }
    Class<?> base = jdkBase(type);
    return (base == Object.class || base == Record.class)
        && fields(type).stream()
            .allMatch(
                field ->
                    Modifier.isFinal(field.getModifiers())
                        && holdsOnlyImmutables(field.getType(), assumed));
  }

  private static boolean isKnownImmutable(Class<?> type) {
    return type.isPrimitive()
        || Enum.class.isAssignableFrom(type)
        || isJdkValue(type)
        || isMarked(type);
  }

  private static boolean isMarked(@Nullable Class<?> type) {
    return type != null
        && (type.isAnnotationPresent(Immutable.class)
            || isMarked(type.getSuperclass())
            || Stream.of(type.getInterfaces()).anyMatch(Types::isMarked));
  }

  /** Passes on what a method handle threw. */
  static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException runtime ? runtime : new IllegalStateException(thrown);
  }
}
