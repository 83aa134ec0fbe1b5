package org.rivalsim.process.internal;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.rivalsim.internal.state.Lambdas;

/** Names the process and the line of a failure that leaves no waiting frames to ask. */
public final class ProcessErrors {
  /** What a process of {@code spawnAt} is called, where it is written, and the site it takes. */
  private record Traveller(String name, String place, String siteClass) {}

  private ProcessErrors() {}

  /** The process that an exception from a wait has left, and the line of that wait. */
  public static String describe(@Nullable String name, Throwable thrown, ClassLoader loader) {
    List<StackTraceElement> frames =
        Stream.of(thrown.getStackTrace())
            .takeWhile(frame -> !frame.getClassName().endsWith(".process.Scheduler"))
            .filter(frame -> isModels(frame.getClassName(), loader))
            .toList();
    String outermost = "a process";
    for (StackTraceElement frame : frames) {
      if (!frame.getMethodName().startsWith("lambda$")) {
        outermost = "the process " + frame.getMethodName() + "()";
      }
    }
    String who = name == null ? outermost : "the process '" + name + "'";
    if (frames.isEmpty()) {
      return who;
    }
    StackTraceElement wait = frames.get(0);
    return who
        + " at "
        + Diagnosis.place(wait.getFileName(), wait.getLineNumber(), wait.getMethodName());
  }

  private static boolean isModels(String className, ClassLoader loader) {
    Class<?> type = Members.load(className, loader);
    return className.contains("$$Process") || (type != null && Origin.of(type) == Origin.MODEL);
  }

  /** Says so if the process was written for another class of site than the one it came to. */
  public static Optional<String> wrongSite(Consumer<?> process, Object site) {
    Class<?> type = process.getClass();
    List<Traveller> candidates;
    try {
      candidates = Lambdas.codeOf(type).map(ProcessErrors::lambdas).orElseGet(() -> classes(type));
    } catch (Obstacle noClassFile) {
      return Optional.empty();
    }
    return candidates.stream()
        .filter(one -> !isInstance(one.siteClass, site, type.getClassLoader()))
        .findFirst()
        .map(
            one ->
                "spawnAt() sent the process %s (%s) here, but it takes a %s, and this site is a %s."
                    .formatted(one.name, one.place, one.siteClass, site.getClass().getName()));
  }

  private static boolean isInstance(String className, Object site, ClassLoader loader) {
    Class<?> wanted = Members.load(className, loader);
    return wanted == null || wanted.isInstance(site);
  }

  /** The places in the host class that make this lambda or method reference. */
  private static List<Traveller> lambdas(Lambdas.Code lambda) {
    List<ClassFile.Code> methods = new ArrayList<>();
    for (Method method : lambda.host().getDeclaredMethods()) {
      methods.add(
          ClassFile.read(lambda.host(), method.getName(), Type.getMethodDescriptor(method)));
    }
    for (Constructor<?> made : lambda.host().getDeclaredConstructors()) {
      methods.add(ClassFile.read(lambda.host(), "<init>", Type.getConstructorDescriptor(made)));
    }
    methods.sort((a, b) -> Integer.compare(a.index(), b.index()));
    List<Traveller> found = new ArrayList<>();
    for (ClassFile.Code code : methods) {
      int line = 0;
      for (AbstractInsnNode instruction : code.method().instructions) {
        if (instruction instanceof LineNumberNode number) {
          line = number.line;
        } else if (instruction instanceof InvokeDynamicInsnNode made
            && made.name.equals("accept")
            && made.bsmArgs.length > 2
            && made.bsmArgs[1] instanceof Handle body
            && body.getName().equals(lambda.name())
            && body.getDesc().equals(lambda.descriptor())
            && made.bsmArgs[2] instanceof Type accept
            && accept.getArgumentTypes().length == 1) {
          found.add(
              new Traveller(
                  ProcessNames.methodOf(lambda).map(name -> name + "()").orElse("of a lambda"),
                  Diagnosis.place(code.sourceFile(), line, lambda.host().getName()),
                  accept.getArgumentTypes()[0].getClassName()));
        }
      }
    }
    return found;
  }

  /** For a class that implements {@link Consumer} itself. */
  private static List<Traveller> classes(Class<?> type) {
    List<Traveller> found = new ArrayList<>();
    for (Method method : type.getMethods()) {
      if (method.getName().equals("accept")
          && method.getParameterCount() == 1
          && !method.isBridge()) {
        ClassFile.Code code =
            ClassFile.read(method.getDeclaringClass(), "accept", Type.getMethodDescriptor(method));
        int line =
            Stream.of(code.method().instructions.toArray())
                .filter(LineNumberNode.class::isInstance)
                .mapToInt(number -> ((LineNumberNode) number).line)
                .findFirst()
                .orElse(0);
        String place = Diagnosis.place(code.sourceFile(), line, "accept");
        found.add(new Traveller(type.getName(), place, method.getParameterTypes()[0].getName()));
      }
    }
    return found;
  }
}
