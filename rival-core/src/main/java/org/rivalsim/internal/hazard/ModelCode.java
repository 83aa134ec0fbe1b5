package org.rivalsim.internal.hazard;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.state.ClassFiles;
import org.rivalsim.internal.state.Lambdas;
import org.rivalsim.internal.state.ModelClasses;

/**
 * The methods of a model that some entry points can reach, by rapid type analysis (Bacon and
 * Sweeney 1996): a virtual call reaches the classes that reached code creates. Libraries are not
 * entered.
 */
final class ModelCode {
  private static final int MOST_ROUTINES = 20_000;

  private final Class<?> model;
  private final Map<String, Optional<Class<?>>> classes = new HashMap<>();
  private final Map<Class<?>, Boolean> own = new ConcurrentHashMap<>();
  private final Map<MethodNode, Routine> routines = new HashMap<>();
  private final Set<Class<?>> created = new LinkedHashSet<>();

  /** Lambdas by their interface, if that is the model's. One of the JDK's has too many uses. */
  private final Map<String, Set<Routine>> lambdas = new HashMap<>();

  ModelCode(Class<?> model) {
    this.model = model;
  }

  /** The classes of the model that the code reached so far creates, and those added. */
  Set<Class<?>> created() {
    return created;
  }

  /** All that some methods lead to. To create a simulation object does not lead to its requests. */
  Set<Routine> reach(Collection<Routine> entries) {
    return reach(entries, Routine::steps);
  }

  /** The same, by some of each method's instructions. */
  Set<Routine> reach(Collection<Routine> entries, Function<Routine, Set<AbstractInsnNode>> steps) {
    Set<Routine> found = new LinkedHashSet<>(entries);
    for (int before = -1; before != found.size() + created.size(); ) {
      before = found.size() + created.size();
      ArrayDeque<Routine> work = new ArrayDeque<>(found);
      for (Routine from; found.size() < MOST_ROUTINES && (from = work.poll()) != null; ) {
        for (AbstractInsnNode step : steps.apply(from)) {
          for (Routine next : successors(step)) {
            if (found.add(next)) {
              work.add(next);
            }
          }
        }
      }
    }
    return found;
  }

  private List<Routine> successors(AbstractInsnNode step) {
    if (step.getOpcode() == Opcodes.NEW) {
      Class<?> type = modelClass(((TypeInsnNode) step).desc);
      if (type == null) {
        return List.of();
      }
      created.add(type);
      return SimulationObject.class.isAssignableFrom(type) ? List.of() : callbacks(type);
    }
    List<Routine> targets = targets(step);
    if (step instanceof InvokeDynamicInsnNode lambda) {
      String implemented = Type.getReturnType(lambda.desc).getInternalName();
      if (!targets.isEmpty() && modelClass(implemented) != null) {
        lambdas.computeIfAbsent(implemented, name -> new LinkedHashSet<>()).addAll(targets);
      }
      if (!targets.isEmpty() && targets.get(0).method.name.equals("<init>")) {
        created.add(targets.get(0).owner);
      }
    }
    return targets;
  }

  /** The model's methods that a call may run, or that a lambda stands for. */
  List<Routine> targets(AbstractInsnNode step) {
    MethodInsnNode call = callOf(step);
    Class<?> named = call == null ? null : load(call.owner);
    if (call == null || named == null || !belongs(named)) {
      return List.of();
    }
    Set<Routine> targets = new LinkedHashSet<>();
    find(named, call.name, call.desc).ifPresent(targets::add);
    if (call.getOpcode() == Opcodes.INVOKEVIRTUAL || call.getOpcode() == Opcodes.INVOKEINTERFACE) {
      created.stream()
          .filter(named::isAssignableFrom)
          .forEach(type -> find(type, call.name, call.desc).ifPresent(targets::add));
      targets.addAll(lambdas.getOrDefault(call.owner, Set.of()));
    }
    return List.copyOf(targets);
  }

  /** A call as it stands; for a lambda or a method reference, the call that it makes. */
  static @Nullable MethodInsnNode callOf(AbstractInsnNode step) {
    if (step instanceof InvokeDynamicInsnNode lambda
        && lambda.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
        && lambda.bsmArgs[1] instanceof Handle method) {
      int opcode =
          switch (method.getTag()) {
            case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
            case Opcodes.H_INVOKEVIRTUAL, Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEVIRTUAL;
            default -> Opcodes.INVOKESPECIAL;
          };
      return new MethodInsnNode(opcode, method.getOwner(), method.getName(), method.getDesc());
    }
    return step instanceof MethodInsnNode call ? call : null;
  }

  /** The methods of a class that the engine, the JDK or a library may call: those that override. */
  List<Routine> callbacks(Class<?> type) {
    Set<String> inherited = new HashSet<>();
    addForeignMethods(type, inherited);
    return inherited.stream()
        .sorted()
        .flatMap(key -> find(type, key.split(" ", 2)[0], key.split(" ", 2)[1]).stream())
        .toList();
  }

  private void addForeignMethods(@Nullable Class<?> type, Set<String> keys) {
    if (type != null) {
      for (Method method : belongs(type) ? new Method[0] : type.getDeclaredMethods()) {
        if ((method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE | Modifier.FINAL)) == 0) {
          keys.add(method.getName() + " " + Type.getMethodDescriptor(method));
        }
      }
      addForeignMethods(type.getSuperclass(), keys);
      Stream.of(type.getInterfaces()).forEach(one -> addForeignMethods(one, keys));
    }
  }

  /** The method that a lambda calls, if it is the model's. */
  Optional<Routine> bodyOf(Class<?> lambda) {
    return Lambdas.codeOf(lambda)
        .flatMap(code -> find(code.owner(), code.name(), code.descriptor()));
  }

  /** The method that a class has or inherits, if the model has its code. */
  Optional<Routine> find(@Nullable Class<?> type, String name, String descriptor) {
    if (type == null || !belongs(type)) {
      return Optional.empty();
    }
    ClassNode file = ClassFiles.of(type).orElseGet(ClassNode::new);
    for (MethodNode method : file.methods) {
      if (method.name.equals(name) && method.desc.equals(descriptor)) {
        return method.instructions.size() == 0
            ? Optional.empty()
            : Optional.of(routines.computeIfAbsent(method, one -> new Routine(type, file, one)));
      }
    }
    return Stream.concat(Stream.of(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(parent -> find(parent, name, descriptor).stream())
        .findFirst();
  }

  /** The name of a field, the same through whichever subclass the code reaches it. */
  String nameOf(FieldInsnNode access) {
    Field field = fieldOf(access);
    return field != null
        ? ModelClasses.nameOf(field)
        : access.owner.replace('/', '.') + "." + access.name;
  }

  /** Null unless it is the model's. */
  @Nullable Field fieldOf(FieldInsnNode access) {
    for (Class<?> at = modelClass(access.owner);
        at != null && belongs(at);
        at = at.getSuperclass()) {
      for (Field field : at.getDeclaredFields()) {
        if (field.getName().equals(access.name)) {
          return field;
        }
      }
    }
    return null;
  }

  boolean belongs(Class<?> type) {
    return own.computeIfAbsent(type, one -> one == model || ModelClasses.isPartOf(one, model));
  }

  @Nullable Class<?> modelClass(String internalName) {
    Class<?> type = internalName.startsWith("java/") ? null : load(internalName);
    return type != null && belongs(type) ? type : null;
  }

  /** Not initialised; null if it is absent. */
  @Nullable Class<?> load(String internalName) {
    return classes.computeIfAbsent(internalName, this::tryToLoad).orElse(null);
  }

  private Optional<Class<?>> tryToLoad(String internalName) {
    try {
      return Optional.of(
          Class.forName(internalName.replace('/', '.'), false, model.getClassLoader()));
    } catch (ClassNotFoundException | LinkageError absent) {
      return Optional.empty();
    }
  }
}
