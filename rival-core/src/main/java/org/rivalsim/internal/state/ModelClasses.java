package org.rivalsim.internal.state;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationObject;

/** The classes that make up a model: those that its factories' code leads to, libraries aside. */
public final class ModelClasses {
  private static final int MOST = 2000;

  private static final ClassValue<List<Class<?>>> NEIGHBOURS =
      new ClassValue<>() {
        @Override
        protected List<Class<?>> computeValue(Class<?> from) {
          return JdkAccess.classesNamedIn(from).stream()
              .filter(named -> belongsWith(named, from))
              .toList();
        }
      };

  private ModelClasses() {}

  /** Where a class was loaded from; the same for the classes of one jar or directory. */
  public static Object originOf(Class<?> type) {
    java.security.CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null ? "" : String.valueOf(source.getLocation());
  }

  /** The static fields of these classes and of those that they name, in a repeatable order. */
  public static List<Field> staticFieldsAround(Collection<Class<?>> hosts) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> type : reachedFrom(hosts)) {
      try {
        for (Field field : type.getDeclaredFields()) {
          if (Modifier.isStatic(field.getModifiers())
              && !field.isSynthetic()
              && !(Modifier.isFinal(field.getModifiers()) && field.getType().isPrimitive())
              && Modules.trySetAccessible(field)) {
            field.get(null); // Initialises the class now, if that can be done.
            fields.add(field);
          }
        }
      } catch (LinkageError | IllegalAccessException unusable) {
        // The run cannot use such a class either.
      }
    }
    fields.sort(Comparator.comparing(ModelClasses::nameOf));
    return fields;
  }

  /** The origins of the classes that a model's code names, and of those that their fields hold. */
  public static Set<Object> librariesAround(Class<?> model) {
    Set<Class<?>> found = new HashSet<>();
    ArrayDeque<Class<?>> work = new ArrayDeque<>();
    if (JdkAccess.isGranted()) {
      reachedFrom(List.of(model)).forEach(type -> work.addAll(JdkAccess.classesNamedIn(type)));
    }
    for (Class<?> type; found.size() < MOST && (type = work.poll()) != null; ) {
      if (!type.isArray()
          && !JdkTypes.isJdk(type)
          && !Libraries.isRivals(type)
          && found.add(type)) {
        try {
          Shape.instanceFields(type).forEach(field -> work.add(field.getType()));
        } catch (LinkageError absent) {
          // An optional dependency, which the run cannot use either.
        }
      }
    }
    return found.stream().map(ModelClasses::originOf).collect(Collectors.toSet());
  }

  public static String nameOf(Field field) {
    return field.getDeclaringClass().getName() + "." + field.getName();
  }

  /** The value of a static field. For an enum's constant, it is the values of that one's fields. */
  public static @Nullable Object valueOf(Field field) {
    Object value = contentOf(field);
    if (value == null || !field.isEnumConstant()) {
      return value;
    }
    return Shape.of(value.getClass()).declaredFields().stream()
        .map(slot -> slot.get(value))
        .toArray();
  }

  /** Whether another thread can read a static field without waiting for its class's initialiser. */
  public static boolean isReadable(Field field) {
    return Memory.IS_OPEN
        && Memory.isInitialised(field.getDeclaringClass())
        && Modules.trySetAccessible(field);
  }

  /** What a static field holds. */
  public static @Nullable Object contentOf(Field field) {
    try {
      return field.get(null);
    } catch (IllegalAccessException impossible) {
      throw new LinkageError(field.toString(), impossible);
    }
  }

  /** Sets a static field that is not final. */
  public static void setValue(Field field, @Nullable Object value) {
    try {
      field.set(null, value);
    } catch (IllegalAccessException impossible) {
      throw new LinkageError(field.toString(), impossible);
    }
  }

  /** The model's classes that a class declares, or that its code names. */
  public static List<Class<?>> namedIn(Class<?> type) {
    return JdkAccess.isGranted() ? NEIGHBOURS.get(type) : List.of(type.getDeclaredClasses());
  }

  /** These classes, and the model's classes that their code leads to. */
  public static Set<Class<?>> reachedFrom(Collection<Class<?>> hosts) {
    Set<Class<?>> found = new LinkedHashSet<>(hosts);
    ArrayDeque<Class<?>> work = new ArrayDeque<>(found);
    while (!work.isEmpty() && found.size() < MOST && JdkAccess.isGranted()) {
      Class<?> from = work.remove();
      for (Class<?> named : NEIGHBOURS.get(from)) {
        if (found.add(named)) {
          work.add(named);
        }
      }
    }
    return found;
  }

  /** Whether a class is the model's own code, which may be spread over several jars of a vendor. */
  public static boolean isPartOf(Class<?> type, Class<?> model) {
    String examples = "org.rivalsim.examples.";
    // A jar may hold a model in a package without a vendor, with all its libraries.
    boolean shaded =
        !vendorOf(type).equals(vendorOf(model))
            && !SimulationObject.class.isAssignableFrom(type)
            && originOf(type).toString().endsWith(".jar");
    return (belongsWith(type, model) && !shaded)
        || (Libraries.isRivals(type)
            ? type.getName().startsWith(examples)
            : !type.isArray()
                && !vendorOf(type).isEmpty()
                && vendorOf(type).equals(vendorOf(model)));
  }

  private static boolean belongsWith(Class<?> named, Class<?> from) {
    if (named.isArray() || JdkTypes.isJdk(named)) {
      return false;
    }
    boolean rivals = Libraries.isRivals(named);
    if (SimulationObject.class.isAssignableFrom(named)) {
      return !rivals || !Modifier.isAbstract(named.getModifiers());
    }
    // One jar may hold a model with all its libraries, so the package has to be near as well.
    return originOf(named).equals(originOf(from))
        && (named.getPackageName().equals(from.getPackageName())
            || (!rivals && (vendorOf(named).equals(vendorOf(from)) || vendorOf(from).isEmpty())));
  }

  /** "com.example" of com.example.roads; empty for packages without a dot. */
  private static String vendorOf(Class<?> type) {
    String[] parts = type.getPackageName().split("\\.", 3);
    return parts.length < 2 ? "" : parts[0] + "." + parts[1];
  }
}
