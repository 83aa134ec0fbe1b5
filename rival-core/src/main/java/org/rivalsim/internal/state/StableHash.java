package org.rivalsim.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * A structural 64-bit hash that is the same in every JVM. It never uses identity or enum hash
 * codes. Lists are hashed in order, sets and maps regardless of order. Thread-safe.
 */
public final class StableHash {
  private static final int MAX_DEPTH = 400;
  private static final long NULL = 0x6A09E667F3BCC909L;
  private static final ClassValue<Hasher> HASHERS =
      new ClassValue<>() {
        @Override
        protected Hasher computeValue(Class<?> type) {
          return Hashers.plan(type);
        }
      };

  private StableHash() {}

  /** Hashes the instances of exactly one class. Callers may keep it. */
  public abstract static class Hasher {
    public final Class<?> type;

    Hasher(Class<?> type) {
      this.type = type;
    }

    /** The same as {@link StableHash#of(Object)}, for a value of exactly this class. */
    public final long hash(Object value) {
      return hash(value, 0);
    }

    abstract long hash(Object value, int depth);
  }

  /** The finaliser of SplitMix64: a bijection in which every bit affects every other. */
  public static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** Appends a value to a running hash. The order of the values matters. */
  public static long combine(long hash, long value) {
    long z = (Long.rotateLeft(hash, 23) + value + 1) * 0x9E3779B97F4A7C15L;
    return z ^ (z >>> 32);
  }

  public static long of(String text) {
    long hash = text.length();
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 29;
    }
    return mix(hash + 1);
  }

  /**
   * The hash of a value and all that it refers to.
   *
   * @throws IllegalArgumentException if it holds a cycle, or something that has no stable value
   */
  public static long of(@Nullable Object value) {
    return nested(value, 0);
  }

  public static Hasher hasher(Class<?> type) {
    return HASHERS.get(type);
  }

  static long nested(@Nullable Object value, int depth) {
    if (value == null) {
      return NULL;
    }
    if (value instanceof String text) {
      return of(text);
    }
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException(
          "a "
              + value.getClass().getTypeName()
              + " refers to itself or is nested more than "
              + MAX_DEPTH
              + " deep, which a message or an output record may not be");
    }
    return HASHERS.get(value.getClass()).hash(value, depth + 1);
  }
}
