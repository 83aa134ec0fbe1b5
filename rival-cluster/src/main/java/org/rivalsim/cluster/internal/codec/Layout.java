package org.rivalsim.cluster.internal.codec;

import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.state.JdkTypes;
import org.rivalsim.internal.state.Lambdas;
import org.rivalsim.internal.state.Modules;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.Since;
import org.rivalsim.internal.state.Slot;

/** How the instances of one class are written: its {@link Shape}, as the format sees it. */
final class Layout {
  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          return new Layout(type);
        }
      };

  final Class<?> type;
  final Shape shape;

  /** Null if the class cannot be written. */
  final @Nullable Tag tag;

  /** The stored fields that are declared outside the JDK. */
  final List<Slot> fields;

  /** The same, for the loops that run for each message. */
  final Slot[] slots;

  /**
   * A transient field that is not stored, unless the class is the engine's, which can do without.
   */
  final @Nullable String omitted;

  /** Changes when a field is added, removed, renamed or retyped. */
  final int signature;

  // Made on first use. Threads that race make equal ones.
  private volatile @Nullable IdentityHashMap<Object, Field> constants;

  private volatile @Nullable List<Object> enumConstants;

  private Layout(Class<?> type) {
    this.type = type;
    shape = Shape.of(type);
    tag = tagOf(shape);
    fields = shape.declaredFields().stream().filter(Layout::isStored).toList();
    slots = fields.toArray(Slot[]::new);
    omitted =
        type.getName().matches("org\\.rivalsim\\.(.*\\.)?internal\\..*")
            ? null
            : shape.declaredFields().stream()
                .filter(slot -> !isStored(slot) && !slot.isCache)
                .map(Slot::name)
                .findFirst()
                .orElse(null);
    signature = signatureOf(fields);
  }

  static Layout of(Class<?> type) {
    return LAYOUTS.get(type);
  }

  Object enumConstant(int ordinal) {
    List<Object> known = enumConstants;
    if (known == null) {
      known = List.of((Object[]) type.getEnumConstants());
      enumConstants = known;
    }
    return known.get(ordinal);
  }

  private static boolean isStored(Slot slot) {
    return slot.isState || isRestorable(slot.type());
  }

  private static int signatureOf(List<Slot> fields) {
    return fields.stream()
        .map(slot -> slot.name() + ":" + StoredNames.of(slot.type()))
        .toList()
        .hashCode();
  }

  /** The fields that were written under a signature, in this format or an older one. */
  @Nullable List<Slot> fieldsUnder(int written) {
    List<Slot> known = fields;
    for (int now = signature; now != written; now = signatureOf(known)) {
      int newest = known.stream().mapToInt(this::since).max().orElse(1);
      if (newest == 1) {
        return null;
      }
      known = known.stream().filter(slot -> since(slot) < newest).toList();
    }
    return known;
  }

  /**
   * Format 2 left out all transient fields. A class with a serial form has lost its contents there,
   * and so is refused.
   */
  private int since(Slot slot) {
    Since since = slot.field.getAnnotation(Since.class);
    if (since != null) {
      return since.value();
    }
    return slot.isState && slot.isTransient() && !Serializable.class.isAssignableFrom(type) ? 3 : 1;
  }

  /** The engine marks its own links to these transient only so that they are not copied. */
  private static boolean isRestorable(Class<?> type) {
    return type == ObjectState.class || type == Blueprint.class;
  }

  private static @Nullable Tag tagOf(Shape shape) {
    Class<?> type = shape.type;
    if (type.isArray()) {
      return Tag.ARRAY;
    } else if (Enum.class.isAssignableFrom(type)) {
      return Tag.ENUM;
    } else if (JdkTypes.loggerInterface(type) != null) {
      return Loggers.canFind(type) ? Tag.LOGGER : null;
    } else if (type.isHidden()) {
      return Lambdas.codeOf(type).isPresent() ? Tag.LAMBDA : null;
    } else if (shape.isJdk) {
      return Scalars.family(type) != null ? Tag.SCALAR : JdkFormat.tagOf(shape);
    } else if (shape.kind == Shape.Kind.UNKNOWN) {
      return null;
    }
    Class<?> base = JdkTypes.baseOf(type);
    if (base == Record.class) {
      return Tag.RECORD;
    }
    return Modifier.isAbstract(base.getModifiers()) || base == Object.class
        ? Tag.OBJECT
        : Tag.SUBCLASS;
  }

  /** The static final field, in this class's source file, that holds this very value. */
  @Nullable Field constantHolding(Object value) {
    IdentityHashMap<Object, Field> known = constants;
    if (known == null) {
      known = findConstants();
      constants = known;
    }
    return known.isEmpty() ? null : known.get(value);
  }

  private IdentityHashMap<Object, Field> findConstants() {
    IdentityHashMap<Object, Field> found = new IdentityHashMap<>();
    if (JdkTypes.isJdk(type) || type.isArray() || type.isHidden()) {
      return found;
    }
    // A class file from before Java 11 does not name its nest.
    Set<Class<?>> members = new LinkedHashSet<>(List.of(type.getNestMembers()));
    for (Class<?> at = type.getEnclosingClass(); at != null; at = at.getEnclosingClass()) {
      members.add(at);
    }
    for (Class<?> member : members) {
      for (Field field : member.getDeclaredFields()) {
        if (isConstant(field) && Modules.trySetAccessible(field)) {
          try {
            found.putIfAbsent(field.get(null), field);
          } catch (IllegalAccessException impossible) {
            throw new LinkageError(field.toString(), impossible);
          }
        }
      }
    }
    return found;
  }

  static boolean isConstant(Field field) {
    int modifiers = field.getModifiers();
    return Modifier.isStatic(modifiers)
        && Modifier.isFinal(modifiers)
        && !field.getType().isPrimitive()
        && !field.isSynthetic();
  }
}
