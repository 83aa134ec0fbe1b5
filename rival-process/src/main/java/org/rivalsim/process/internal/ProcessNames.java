package org.rivalsim.process.internal;

import java.lang.reflect.Method;
import java.util.Optional;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.rivalsim.internal.state.Lambdas;

/** What a process without a name is called before it has run: after the method of its body. */
public final class ProcessNames {
  private static final String NAMELESS = "process";

  private static final ClassValue<String> NAMES =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
          if (!type.isHidden()) {
            return type.isAnonymousClass() ? NAMELESS : type.getSimpleName();
          }
          try {
            return Lambdas.codeOf(type).flatMap(ProcessNames::methodOf).orElse(NAMELESS);
          } catch (Obstacle | NoClassDefFoundError unreadable) {
            return NAMELESS;
          }
        }
      };

  private ProcessNames() {}

  public static String of(Object body) {
    return NAMES.get(body.getClass());
  }

  /** The method referred to, or else the last method of the model that the lambda calls. */
  static Optional<String> methodOf(Lambdas.Code lambda) {
    if (!lambda.name().contains("lambda$")) {
      return Optional.of(lambda.name());
    }
    Optional<String> name = Optional.empty();
    for (AbstractInsnNode instruction :
        ClassFile.read(lambda.owner(), lambda.name(), lambda.descriptor()).method().instructions) {
      if (instruction instanceof MethodInsnNode call && isModels(call, lambda.owner())) {
        name = Optional.of(call.name);
      }
    }
    return name;
  }

  /** A record's accessor only fetches an argument, as in {@code delay(job.length())}. */
  private static boolean isModels(MethodInsnNode call, Class<?> caller) {
    Class<?> owner = Members.load(call.owner, caller.getClassLoader());
    Method method = owner == null ? null : Members.method(owner, call.name, call.desc);
    return method != null
        && Origin.of(method.getDeclaringClass()) == Origin.MODEL
        && !(method.getDeclaringClass().isRecord() && method.getParameterCount() == 0);
  }
}
