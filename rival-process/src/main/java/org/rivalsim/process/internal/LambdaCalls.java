package org.rivalsim.process.internal;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.Lambdas;
import org.rivalsim.internal.state.Shape;

/** Calls the body of a lambda or method reference directly, since its class has no class file. */
final class LambdaCalls {
  private static final MethodHandle OR_ZERO =
      Handles.ofStatic(
          LambdaCalls.class,
          "orZero",
          methodType(Object.class, Object.class, Object.class, CallStack.class));

  private LambdaCalls() {}

  /**
   * A handle of the given type, which takes the lambda, its arguments and the stack. Null if the
   * lambda has to run as compiled.
   */
  static @Nullable MethodHandle suspendable(Class<?> lambda, MethodType type) {
    Call call = Origin.of(lambda) == Origin.JDK ? null : callOfBody(lambda);
    MethodHandle target = call != null && call.mayWait() ? call.suspendable() : null;
    if (target == null) {
      return null;
    }
    List<Field> captured = Shape.of(lambda).fields.stream().map(slot -> slot.field).toList();
    List<Class<?>> parameters = new ArrayList<>();
    captured.forEach(field -> parameters.add(field.getType()));
    parameters.addAll(type.dropParameterTypes(0, 1).parameterList());
    Class<?> result = type.returnType();
    if (result.isPrimitive() && result != void.class && !target.type().returnType().isPrimitive()) {
      target = unboxable(target, result);
    }
    target = target.asType(methodType(result, parameters));
    target = MethodHandles.dropArguments(target, captured.size(), lambda);
    for (int i = captured.size() - 1; i >= 0; i--) {
      target = MethodHandles.foldArguments(target, i, getter(captured.get(i)));
    }
    return target;
  }

  static @Nullable Call callOfBody(Class<?> lambda) {
    Lambdas.Code code = Lambdas.codeOf(lambda).orElse(null);
    if (code == null) {
      return null;
    }
    Method body = Members.method(code.owner(), code.name(), code.descriptor());
    return body == null ? null : Call.of(code.owner(), body, false);
  }

  private static MethodHandle getter(Field captured) {
    try {
      return MethodHandles.lookup().unreflectGetter(captured);
    } catch (IllegalAccessException impossible) {
      throw new LinkageError(captured.toString(), impossible);
    }
  }

  /** A method that suspends returns null, which must not fail where a primitive is expected. */
  private static MethodHandle unboxable(MethodHandle target, Class<?> primitive) {
    Object zero = Handles.zero(primitive);
    List<Class<?>> parameters = target.type().parameterList();
    MethodHandle replace =
        MethodHandles.dropArguments(
            OR_ZERO.bindTo(zero), 1, parameters.subList(0, parameters.size() - 1));
    return MethodHandles.foldArguments(
        replace, target.asType(target.type().changeReturnType(Object.class)));
  }

  static @Nullable Object orZero(Object zero, @Nullable Object result, CallStack stack) {
    return stack.unwinding ? zero : result;
  }
}
