package org.rivalsim.internal.state;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One instance field, whoever declares it and whatever its modifiers. */
public final class Slot {
  public final Field field;

  /** Whether it only keeps what its instance can work out again, such as a view of a map. */
  public final boolean isCache;

  /** Whether it is saved, copied and stored: neither a cache nor the model's own transient. */
  public final boolean isState;

  /** Its size if it is of a primitive type, and else 0. */
  final int primitiveBytes;

  /** The first letter of its descriptor. */
  private final char sort;

  private final long offset;

  /** Takes a field as a class has it, which may be a subclass of the one that declares it. */
  Slot(Field field, Class<?> holder) {
    JdkAccess.open(field);
    this.field = field;
    sort = field.getType().descriptorString().charAt(0);
    primitiveBytes =
        switch (sort) {
          case 'J', 'D' -> Long.BYTES;
          case 'I', 'F' -> Integer.BYTES;
          case 'S', 'C' -> Short.BYTES;
          case 'B', 'Z' -> Byte.BYTES;
          default -> 0;
        };
    offset = Memory.IS_OPEN ? Memory.offsetOf(field) : 0;
    // The JDK and libraries mark fields transient for their serial forms; those are state too.
    if (isJdk()) {
      isCache = JdkTypes.isViewCache(field);
      isState = !isCache && !JdkTypes.isStackTrace(field) && !JdkTypes.isEnumUniverse(field);
    } else if (isTransient() && Libraries.ownsTransient(field, holder)) {
      isCache = Libraries.isCache(field);
      isState = !isCache;
    } else {
      isCache = false;
      isState = !isTransient();
    }
  }

  public boolean isTransient() {
    return Modifier.isTransient(field.getModifiers());
  }

  public String name() {
    return field.getName();
  }

  public Class<?> type() {
    return field.getType();
  }

  public boolean isJdk() {
    return JdkTypes.isJdk(field.getDeclaringClass());
  }

  /** Whether it is the link from an instance of an inner class to the instance around it. */
  public boolean isOuterInstance() {
    return field.isSynthetic() && name().startsWith("this$");
  }

  public @Nullable Object get(Object owner) {
    if (primitiveBytes == 0 && Memory.IS_OPEN) {
      return reference(field.getDeclaringClass().cast(owner));
    }
    try {
      return field.get(owner);
    } catch (IllegalAccessException impossible) {
      throw new LinkageError(field.toString(), impossible);
    }
  }

  /** Sets it, even if it is a final field of a record or a lambda. */
  public void set(Object owner, @Nullable Object value) {
    Object checked = field.getDeclaringClass().cast(owner);
    if (primitiveBytes == 0) {
      Memory.setReference(checked, offset, type().cast(value));
      return;
    }
    long bits =
        switch (sort) {
          case 'D' ->
              Double.doubleToRawLongBits(((Number) Objects.requireNonNull(value)).doubleValue());
          case 'F' ->
              Float.floatToRawIntBits(((Number) Objects.requireNonNull(value)).floatValue());
          default -> wholeNumber(value);
        };
    Memory.setBits(checked, offset, primitiveBytes, bits);
  }

  public boolean isPrimitive() {
    return primitiveBytes > 0;
  }

  /** A primitive field as it lies in memory, for {@link #setBits}. */
  public long bits(Object owner) {
    return Memory.bits(field.getDeclaringClass().cast(owner), offset, requirePrimitive());
  }

  public void setBits(Object owner, long bits) {
    Memory.setBits(field.getDeclaringClass().cast(owner), offset, requirePrimitive(), bits);
  }

  private int requirePrimitive() {
    if (primitiveBytes == 0) {
      throw new IllegalArgumentException(field + " holds a reference");
    }
    return primitiveBytes;
  }

  // The caller of each method below knows that the instances have this field.

  @Nullable Object reference(Object owner) {
    return Memory.IS_OPEN ? Memory.reference(owner, offset) : get(owner);
  }

  /** A primitive field as digests take it: a whole number itself, a fraction as a double's bits. */
  long number(Object owner) {
    if (!Memory.IS_OPEN) {
      Object value = get(owner);
      return value instanceof Double || value instanceof Float
          ? Double.doubleToLongBits(((Number) value).doubleValue())
          : wholeNumber(value);
    }
    long bits = Memory.bits(owner, offset, primitiveBytes);
    if (sort == 'D') {
      return Double.doubleToLongBits(Double.longBitsToDouble(bits));
    } else if (sort == 'F') {
      return Double.doubleToLongBits(Float.intBitsToFloat((int) bits));
    }
    return sort == 'C' ? bits & 0xFFFF : bits;
  }

  void copy(Object to, Object from) {
    if (primitiveBytes == 0) {
      Memory.setReference(to, offset, Memory.reference(from, offset));
    } else {
      Memory.setBits(to, offset, primitiveBytes, Memory.bits(from, offset, primitiveBytes));
    }
  }

  private static long wholeNumber(@Nullable Object value) {
    if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    return value instanceof Character letter
        ? letter
        : ((Number) Objects.requireNonNull(value)).longValue();
  }
}
