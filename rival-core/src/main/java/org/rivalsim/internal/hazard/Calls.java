package org.rivalsim.internal.hazard;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.state.Lambdas;

/**
 * Which of a model's methods an instruction may lead to while the model runs. Unlike {@link
 * ModelCode#targets} it follows a lambda from where the lambda is called, not from where it is
 * made.
 */
final class Calls {
  /**
   * One method that an instruction leads to.
   *
   * @param shift what to add to the position of an input to get that of the parameter
   * @param link how the method is reached
   */
  record Callee(Routine routine, int shift, Link link) {}

  enum Link {
    /** The instruction calls it, and gets its result. */
    CALL,
    /** The instruction makes a lambda that the JDK or a library calls, or that is spawned. */
    LAMBDA,
    /** The instruction makes a lambda that Rival tests again and again, as a condition is. */
    TEST,
    /** The instruction passes on a lambda or an instance that was made elsewhere. */
    CALLBACK
  }

  /** A lambda that the model keeps, to call it from elsewhere. */
  private record Kept(Class<?> type, MethodInsnNode call, int captured) {}

  private final ModelCode code;
  private final Map<Object, Kept> kept = new LinkedHashMap<>();
  private final Map<Routine, Listing> listings = new HashMap<>();
  private final Map<MethodInsnNode, Optional<Method>> methods = new HashMap<>();

  /** Takes the classes of the instances that the model was built with. */
  Calls(ModelCode code, Set<Class<?>> built) {
    this.code = code;
    for (Class<?> type : built) {
      Lambdas.Code lambda = Lambdas.codeOf(type).orElse(null);
      if (lambda == null) {
        code.created().add(type);
      } else {
        var call =
            new MethodInsnNode(
                Opcodes.INVOKEVIRTUAL,
                Type.getInternalName(lambda.owner()),
                lambda.name(),
                lambda.descriptor());
        kept.put(
            type,
            new Kept(lambda.functionalInterface(), call, Type.getArgumentCount(lambda.captured())));
      }
    }
  }

  /** Grows as {@link #of} meets more classes and lambdas, which earlier answers then lack. */
  int known() {
    return code.created().size() + kept.size();
  }

  Listing listing(Routine routine) {
    return listings.computeIfAbsent(routine, Listing::new);
  }

  List<Callee> of(Routine routine, AbstractInsnNode step) {
    MethodInsnNode call = ModelCode.callOf(step);
    if (call == null) {
      return List.of();
    }
    Class<?> made = call.name.equals("<init>") ? code.modelClass(call.owner) : null;
    if (made != null) {
      code.created().add(made);
    }
    return step instanceof InvokeDynamicInsnNode lambda
        ? ofLambda(routine, lambda, call)
        : ofCall(routine, call);
  }

  private List<Callee> ofLambda(
      Routine routine, InvokeDynamicInsnNode lambda, MethodInsnNode body) {
    List<Callee> found = new ArrayList<>();
    for (Listing.Use use : listing(routine).usesOf(lambda)) {
      if (use.step() instanceof MethodInsnNode taker && runsItsArguments(taker, use.input())) {
        Link link = isTest(taker) ? Link.TEST : Link.LAMBDA;
        direct(body).forEach(target -> found.add(new Callee(target, shiftOf(body), link)));
      } else {
        Class<?> type = code.load(Type.getReturnType(lambda.desc).getInternalName());
        if (type != null) {
          kept.putIfAbsent(lambda, new Kept(type, body, Type.getArgumentCount(lambda.desc)));
        }
      }
    }
    return found;
  }

  private List<Callee> ofCall(Routine routine, MethodInsnNode call) {
    List<Callee> found = new ArrayList<>();
    direct(call).forEach(target -> found.add(new Callee(target, 0, Link.CALL)));
    Method method = methodOf(call);
    if (method != null && Modifier.isAbstract(method.getModifiers())) {
      for (Kept lambda : keptAs(method.getDeclaringClass())) {
        int shift = shiftOf(lambda.call) + lambda.captured - 1;
        direct(lambda.call).forEach(target -> found.add(new Callee(target, shift, Link.CALL)));
      }
    }
    List<Set<AbstractInsnNode>> inputs = routine.inputs(call);
    for (int at = 0; method != null && !isTest(call) && at < inputs.size(); at++) {
      if (runsItsArguments(call, at)
          && !inputs.get(at).stream().allMatch(InvokeDynamicInsnNode.class::isInstance)) {
        callbacksAs(method.getParameterTypes()[at - receivers(call)])
            .forEach(target -> found.add(new Callee(target, 0, Link.CALLBACK)));
      }
    }
    return found;
  }

  /** What runs if the model's lambdas and instances are called through an interface. */
  List<Routine> callbacksAs(Class<?> type) {
    return Stream.concat(
            keptAs(type).stream().flatMap(lambda -> direct(lambda.call).stream()),
            code.created().stream()
                .filter(type::isAssignableFrom)
                .flatMap(one -> code.callbacks(one).stream())
                .filter(routine -> declares(type, routine.method.name)))
        .toList();
  }

  private static boolean declares(Class<?> type, String name) {
    return Stream.of(type.getMethods()).anyMatch(method -> method.getName().equals(name));
  }

  private List<Kept> keptAs(Class<?> type) {
    return kept.values().stream().filter(lambda -> type.isAssignableFrom(lambda.type)).toList();
  }

  /** Whether code that is not the model's takes this input as a function, and so may call it. */
  private boolean runsItsArguments(MethodInsnNode call, int input) {
    Method method = methodOf(call);
    int parameter = input - receivers(call);
    return method != null
        && parameter >= 0
        && !code.belongs(method.getDeclaringClass())
        && method.getParameterTypes()[parameter].isInterface();
  }

  private boolean isTest(MethodInsnNode call) {
    return isEngines(call) && !call.name.startsWith("spawn");
  }

  /** Whether a call acts on the simulation, as a send, a wait or a statistic does. */
  boolean isEngines(MethodInsnNode call) {
    Method method = methodOf(call);
    Class<?> owner = method == null ? Object.class : method.getDeclaringClass();
    return !code.belongs(owner)
        && (owner == SimulationObject.class
            || owner.getPackageName().equals("org.rivalsim.process"));
  }

  /** Whether a call is one of Rival's that suspend a process. */
  boolean waits(MethodInsnNode call) {
    Method method = methodOf(call);
    return method != null
        && Stream.of(method.getAnnotations())
            .anyMatch(
                one ->
                    one.annotationType().getName().equals("org.rivalsim.process.internal.Waits"));
  }

  private List<Routine> direct(MethodInsnNode call) {
    Class<?> named = call.owner.startsWith("[") ? null : code.load(call.owner);
    if (named == null || named == Object.class) {
      return List.of();
    }
    Set<Routine> targets = new LinkedHashSet<>();
    code.find(named, call.name, call.desc).ifPresent(targets::add);
    if (call.getOpcode() != Opcodes.INVOKESTATIC
        && call.getOpcode() != Opcodes.INVOKESPECIAL
        && !call.name.equals("<init>")
        && !call.name.startsWith("lambda$")) {
      Stream<Class<?>> constants =
          named.isEnum()
              ? Stream.of(named.getEnumConstants()).map(Object::getClass)
              : Stream.empty();
      Stream.concat(code.created().stream().filter(named::isAssignableFrom), constants)
          .forEach(type -> code.find(type, call.name, call.desc).ifPresent(targets::add));
    }
    return List.copyOf(targets);
  }

  /** The declaration that a call names; null for a constructor. */
  @Nullable Method methodOf(MethodInsnNode call) {
    return methods
        .computeIfAbsent(
            call, one -> declaration(one.owner.startsWith("[") ? null : code.load(one.owner), one))
        .orElse(null);
  }

  private static Optional<Method> declaration(@Nullable Class<?> type, MethodInsnNode call) {
    if (type == null) {
      return Optional.empty();
    }
    try {
      for (Method method : type.getDeclaredMethods()) {
        if (method.getName().equals(call.name)
            && Type.getMethodDescriptor(method).equals(call.desc)) {
          return Optional.of(method);
        }
      }
    } catch (LinkageError absent) {
      return Optional.empty(); // The class names an optional dependency.
    }
    return Stream.concat(Stream.of(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(parent -> declaration(parent, call).stream())
        .findFirst();
  }

  /** A constructor's first parameter is the new instance, which nobody passes. */
  private static int shiftOf(MethodInsnNode body) {
    return body.name.equals("<init>") ? 1 : 0;
  }

  private static int receivers(MethodInsnNode call) {
    return call.getOpcode() == Opcodes.INVOKESTATIC ? 0 : 1;
  }
}
