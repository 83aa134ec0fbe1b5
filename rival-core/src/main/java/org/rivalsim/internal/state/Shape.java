package org.rivalsim.internal.state;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one description of a class, from which its instances are saved, copied, hashed and encoded.
 * Worked out once, and thread-safe.
 */
public final class Shape {
  /** What is inside an instance. */
  public enum Kind {
    /** Nothing that concerns Rival: a string, an enum, a {@code Ref}, a logger. */
    LEAF,
    ARRAY,
    FIELDS,
    /** It may have state that no field holds. */
    UNKNOWN
  }

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return new Shape(type);
        }
      };

  public final Class<?> type;
  public final Kind kind;
  public final boolean isJdk;

  /** All instance fields, in an order that is the same in every JVM. */
  public final List<Slot> fields;

  /** Those that are state: not the model's transient fields, nor caches. */
  public final List<Slot> state;

  /** Nothing in an instance can change, and none has an identity that matters. */
  public final boolean isValue;

  /** Nothing in an instance can change, so a snapshot need not look at it. */
  public final boolean isImmutable;

  /** Whether an instance is equal only to itself. */
  public final boolean hasIdentity;

  /** Whether an instance has parts that belong to it alone, as a collection has. */
  public final boolean isContainer;

  /** Whether an instance stays a thing of its own inside a container, and is no part of that. */
  final boolean isEntity;

  public final boolean hashesByIdentity;

  /** Whether it is {@link StablyHashed}: a test for an interface is slow when it fails. */
  final boolean hashesItself;

  /** The state that may lead to more than values. */
  public final Slot[] references;

  /** All the state that is not primitive. */
  final Slot[] allReferences;

  /** The state that may lead to something mutable. */
  final Slot[] mutableReferences;

  final Slot[] caches;

  // As arrays, for the loops that run for each message.
  private final Slot[] allSlots;
  final Slot[] stateSlots;

  /** Whether a copy may have to be {@linkplain HashTables#rehashIfNeeded rehashed}. */
  final boolean isJdkTable;

  /** Whether it is one of the {@link LibraryTables}. */
  public final boolean isLibraryTable;

  /** Whether a copy needs {@link LibraryTables#rehashKey}. */
  public final boolean isLibraryKey;

  /** The array of a {@code List.of} or its kin, whose elements count as the collection's own. */
  final @Nullable Slot elements;

  private final boolean hasMutableFields;
  private final boolean canKeepInstances;

  /** Roughly what an instance occupies, without the elements of an array. */
  public final int fieldBytes;

  // Made on first use. Threads that race make equal ones.

  private volatile StableHash.@Nullable Hasher hasher;

  @SuppressWarnings("VolatileArrayField") // The elements never change.
  private volatile Object @Nullable [] sentinels;

  private Shape(Class<?> type) {
    this.type = type;
    kind = kindOf(type);
    isJdk = JdkTypes.isJdk(type);
    fields =
        kind != Kind.FIELDS
            ? List.of()
            : instanceFields(type).stream().map(field -> new Slot(field, type)).toList();
    state = fields.stream().filter(slot -> slot.isState).toList();
    caches = fields.stream().filter(slot -> slot.isCache).toArray(Slot[]::new);
    allSlots = fields.toArray(Slot[]::new);
    stateSlots = state.toArray(Slot[]::new);
    isJdkTable =
        HashTables.isHashed(type)
            || (JdkTypes.isUnchanging(type) && !List.class.isAssignableFrom(type));
    isLibraryTable = LibraryTables.isTable(this);
    isLibraryKey = !isLibraryTable && LibraryTables.isKey(this);
    Mutability mutability = kind == Kind.UNKNOWN ? Mutability.MUTABLE : Mutability.ofClass(type);
    isValue = mutability == Mutability.VALUE;
    isImmutable = mutability != Mutability.MUTABLE;
    hasIdentity = !isValue && Mutability.inherits(type, "equals", Object.class);
    isContainer =
        isLibraryTable
            || (fields.stream().anyMatch(Shape::isJdkVariable) && !JdkTypes.isUnchanging(type));
    isEntity = kind != Kind.ARRAY && !isJdk && (isLibraryTable || !LibraryTables.isPart(type));
    hashesItself = StablyHashed.class.isAssignableFrom(type);
    hashesByIdentity = Mutability.inherits(type, "hashCode");
    boolean unchanging = JdkTypes.isUnchanging(type);
    elements =
        state.stream().filter(slot -> unchanging && slot.type().isArray()).findAny().orElse(null);
    references = slotsAtLeast(Mutability.IMMUTABLE);
    allReferences =
        state.stream()
            .filter(slot -> slot != elements && slot.primitiveBytes == 0)
            .toArray(Slot[]::new);
    mutableReferences = slotsAtLeast(Mutability.MUTABLE);
    hasMutableFields =
        !unchanging
            && fields.stream()
                .anyMatch(slot -> !Modifier.isFinal(slot.field.getModifiers()) && !slot.isCache);
    canKeepInstances =
        state.stream()
            .map(slot -> slot.type().isArray() ? slot.type().getComponentType() : slot.type())
            .anyMatch(declared -> !Mutability.isLeaf(declared));
    fieldBytes = 16 + fields.stream().mapToInt(slot -> width(slot.type())).sum();
  }

  /** The fields that are declared outside the JDK, even of a class that is never looked into. */
  public List<Slot> declaredFields() {
    return instanceFields(type).stream()
        .filter(field -> !JdkTypes.isJdk(field.getDeclaringClass()))
        .map(field -> new Slot(field, type))
        .toList();
  }

  /** The field of this name, the subclass's if there are two; null if there is none. */
  public @Nullable Slot slot(String name) {
    return fields.stream()
        .filter(slot -> slot.name().equals(name))
        .reduce(null, (one, later) -> later);
  }

  public static Shape of(Class<?> type) {
    return SHAPES.get(type);
  }

  /** Whether no field of an instance can lead to anything but values. */
  public boolean holdsOnlyValues() {
    return kind == Kind.FIELDS && references.length == 0 && elements == null;
  }

  /** Whether a field could hold a record or any other instance of the model's classes. */
  public boolean canKeepInstances() {
    return canKeepInstances;
  }

  /** Whether an instance's own fields are all that can change in it. */
  public boolean isFlat() {
    return kind == Kind.FIELDS && mutableReferences.length == 0 && elements == null;
  }

  /** Whether the instance itself can change, leaving aside what it refers to. */
  public boolean canChange(Object instance) {
    return kind == Kind.ARRAY
        ? Array.getLength(instance) > 0
        : hasMutableFields || kind == Kind.UNKNOWN;
  }

  /** Roughly what the instance itself occupies. */
  public long bytes(Object instance) {
    return kind == Kind.ARRAY
        ? fieldBytes + (long) Array.getLength(instance) * width(type.getComponentType())
        : fieldBytes;
  }

  /** The elements of an array or of a {@code List.of}; null for anything else. */
  @Nullable Object @Nullable [] elementsOf(Object instance) {
    Object array =
        elements != null ? elements.reference(instance) : kind == Kind.ARRAY ? instance : null;
    return array instanceof Object[] objects ? objects : null;
  }

  /** The same as {@link StableHash#of(Object)}, for an instance of exactly this class. */
  public long hashOf(Object instance) {
    return hasher().hash(instance.getClass() == type ? instance : type.cast(instance));
  }

  StableHash.Hasher hasher() {
    StableHash.Hasher known = hasher;
    if (known == null) {
      known = Hashers.plan(this);
      hasher = known;
    }
    return known;
  }

  /** An instance on which no constructor has run. */
  public Object blank() {
    return Memory.allocate(type);
  }

  public Object shallowCopy(Object original) {
    if (original instanceof Object[] objects) {
      return objects.clone();
    }
    Object copy =
        kind == Kind.ARRAY
            ? Array.newInstance(type.getComponentType(), Array.getLength(original))
            : blank();
    overwrite(copy, original);
    return copy;
  }

  /** Gives one instance the fields or elements of another. */
  @SuppressWarnings("SuspiciousSystemArraycopy")
  public void overwrite(Object to, Object from) {
    if (kind == Kind.ARRAY) {
      System.arraycopy(from, 0, to, 0, Array.getLength(from));
      return;
    }
    Object target = type.cast(to);
    Object source = type.cast(from);
    for (Slot slot : allSlots) {
      slot.copy(target, source);
    }
  }

  /** Makes an instance that has taken another's fields forget the other's views. */
  public void clearCaches(Object instance) {
    for (Slot cache : caches) {
      cache.set(instance, cache.type().isPrimitive() ? 0 : null);
    }
  }

  /** Whether a library keeps this very instance in a constant, and may compare it with ==. */
  boolean isSentinel(Object instance) {
    Object[] known = sentinels;
    if (known == null) {
      known = Libraries.constantsOf(type);
      sentinels = known;
    }
    for (Object sentinel : known) {
      if (sentinel == instance) {
        return true;
      }
    }
    return type == Object.class && Libraries.isBareSentinel(instance);
  }

  /** Whether this JVM lets fields be written back. */
  public static boolean canRestore() {
    return JdkAccess.isGranted();
  }

  private static boolean isJdkVariable(Slot slot) {
    return slot.isJdk() && slot.isState && !Modifier.isFinal(slot.field.getModifiers());
  }

  private Slot[] slotsAtLeast(Mutability least) {
    return state.stream()
        .filter(
            slot -> slot != elements && Mutability.ofVariable(slot.type()).compareTo(least) >= 0)
        .toArray(Slot[]::new);
  }

  /** For a record or a lambda, they are in the order of the constructor's parameters. */
  static List<Field> instanceFields(Class<?> type) {
    List<Field> all = new ArrayList<>();
    for (Class<?> at = type; at != null; at = at.getSuperclass()) {
      List<Field> own = new ArrayList<>(List.of(at.getDeclaredFields()));
      own.removeIf(field -> Modifier.isStatic(field.getModifiers()));
      if (at.isRecord()) {
        List<String> names =
            Stream.of(at.getRecordComponents())
                .map(java.lang.reflect.RecordComponent::getName)
                .toList();
        own.sort(Comparator.comparingInt(field -> names.indexOf(field.getName())));
      } else {
        own.sort(
            Comparator.comparingInt((Field field) -> field.getName().length())
                .thenComparing(Field::getName));
      }
      all.addAll(0, own);
    }
    return all;
  }

  private static Kind kindOf(Class<?> type) {
    if (type.isArray()) {
      return Kind.ARRAY;
    } else if (Mutability.isLeaf(type)) {
      return Kind.LEAF;
    }
    Class<?> base = JdkTypes.baseOf(type);
    if (base == Object.class || base == Record.class) {
      return Kind.FIELDS;
    }
    return JdkTypes.isPlain(base) && JdkAccess.isGranted() ? Kind.FIELDS : Kind.UNKNOWN;
  }

  private static int width(Class<?> type) {
    if (type == long.class || type == double.class) {
      return 8;
    }
    return type == byte.class || type == boolean.class ? 1 : 4;
  }
}
