package org.rivalsim.internal.state;

import java.util.function.UnaryOperator;

/**
 * Deep copies that behave as their originals do, aliasing, cycles and iteration order included.
 * Immutable values are shared, and transient fields are carried over by reference. Thread-safe.
 *
 * <p>Kryo is not used. Its copies of hash tables and heaps iterate in another order, so a rollback
 * would change the answer, and it cannot take the usual case in one shallow clone.
 */
public final class StateCopier {
  private StateCopier() {}

  /**
   * A deep copy.
   *
   * @throws UncopyableException if the value holds something that cannot be copied
   */
  @SuppressWarnings("unchecked") // A copy has its original's class.
  public static <T> T copy(T value) {
    return (T) new DeepCopy(false).run(value);
  }

  /** A deep copy of an object that can clone itself, which is all it takes for most objects. */
  public static <T> T copy(T root, UnaryOperator<T> shallowClone) {
    Shape shape = Shape.of(root.getClass());
    T copy = shallowClone.apply(root);
    if (shape.deepFields.length > 0) {
      new DeepCopy(false).mend(root, copy, shape);
    }
    return copy;
  }

  /** Refuses what {@link #copy} would, and also null fields whose types could never be copied. */
  public static void check(Object value) {
    new DeepCopy(true).run(value);
  }

  /** Roughly what a copy occupies. It costs as much as making one. */
  public static long estimateBytes(Object value) {
    DeepCopy copy = new DeepCopy(false);
    copy.run(value);
    return Math.max(16, copy.bytes());
  }
}
