package org.rivalsim.process.internal;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.Modules;

/** Method handles without their checked exceptions. */
final class Handles {
  private Handles() {}

  static MethodHandle virtual(Class<?> owner, String name, MethodType type) {
    try {
      return MethodHandles.lookup().findVirtual(owner, name, type);
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError(name, impossible);
    }
  }

  static MethodHandle ofStatic(Class<?> owner, String name, MethodType type) {
    try {
      return MethodHandles.lookup().findStatic(owner, name, type);
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError(name, impossible);
    }
  }

  /** Calls a method as compiled, with virtual dispatch. */
  static MethodHandle of(Method method) {
    try {
      Modules.trySetAccessible(method);
      return MethodHandles.lookup().unreflect(method).asFixedArity();
    } catch (IllegalAccessException closed) {
      throw new LinkageError(method.toString(), closed);
    }
  }

  /** Adds the last parameter that all calls from rewritten code have, and ignores it. */
  static MethodHandle ignoringStack(MethodHandle plain) {
    return MethodHandles.dropArguments(plain, plain.type().parameterCount(), CallStack.class);
  }

  /** The default value of a type, boxed. */
  static @Nullable Object zero(Class<?> type) {
    return type.isPrimitive() ? Array.get(Array.newInstance(type, 1), 0) : null;
  }

  /** Throws what the model threw, as it is. */
  @SuppressWarnings("unchecked")
  static <T extends Throwable> RuntimeException rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
