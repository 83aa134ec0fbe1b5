package org.rivalsim.process.internal;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** A method of the model: whether it may wait, and its rewritten copy. Thread-safe. */
final class ModelMethod {
  private static final ClassValue<Map<Method, ModelMethod>> METHODS =
      new ClassValue<>() {
        @Override
        protected Map<Method, ModelMethod> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private static final MethodHandle NOT_NULL =
      Handles.ofStatic(Objects.class, "requireNonNull", methodType(Object.class, Object.class));

  private final Method method;
  private volatile @Nullable List<Call> calls;
  private volatile @Nullable Boolean mayWait;
  private volatile @Nullable String obstacle;
  private volatile @Nullable String sourceFile;

  /** Takes the receiver, the arguments, the stack, and the call to resume at or 0. */
  private @Nullable MethodHandle copy;

  private Map<Integer, ResumePoint> points = Map.of();
  private Map<Integer, String> refusals = Map.of();
  private @Nullable List<OriginalCall> originalCalls;

  private ModelMethod(Method method) {
    this.method = method;
  }

  static ModelMethod of(Method method) {
    return METHODS.get(method.getDeclaringClass()).computeIfAbsent(method, ModelMethod::new);
  }

  Class<?> declaringClass() {
    return method.getDeclaringClass();
  }

  String name() {
    return method.getName();
  }

  String descriptor() {
    return Type.getMethodDescriptor(method);
  }

  String place(int line) {
    return Diagnosis.place(sourceFile, line, declaringClass().getName() + "." + name());
  }

  /** Why it runs as compiled although it may wait; null if nothing was found against it. */
  @Nullable String obstacle() {
    return obstacle;
  }

  /** The type of the rewritten copy. */
  MethodType copyType() {
    MethodType type = methodType(method.getReturnType(), method.getParameterTypes());
    return (isStatic() ? type : type.insertParameterTypes(0, declaringClass()))
        .appendParameterTypes(CallStack.class, int.class);
  }

  /** Whether it can reach a wait, or a virtual call, behind which anything may lie. */
  boolean mayWait() {
    Boolean known = mayWait;
    if (known == null) {
      known = reachesWait();
      mayWait = known;
    }
    return known;
  }

  private boolean reachesWait() {
    Set<ModelMethod> seen = new HashSet<>(Set.of(this));
    Deque<ModelMethod> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      for (Call call : open.remove().calls()) {
        if (call.kind() != Call.Kind.BOUND) {
          return true;
        }
        ModelMethod callee = of(call.method());
        if (seen.add(callee)) {
          open.add(callee);
        }
      }
    }
    return false;
  }

  private List<Call> calls() {
    List<Call> known = calls;
    if (known == null) {
      known = new ArrayList<>();
      try {
        for (AbstractInsnNode instruction : read().method().instructions) {
          Call call =
              instruction instanceof MethodInsnNode invoke
                  ? Call.of(declaringClass(), invoke)
                  : null;
          if (call != null) {
            known.add(call);
          }
        }
      } catch (Obstacle | NoClassDefFoundError found) {
        obstacle = explain(found);
        known.clear();
      }
      calls = known;
    }
    return known;
  }

  /** Takes the receiver, the arguments and the stack. Null if there is an {@link #obstacle}. */
  @Nullable MethodHandle entry() {
    MethodHandle whole = copy();
    if (whole == null) {
      return null;
    }
    MethodHandle entry = MethodHandles.insertArguments(whole, whole.type().parameterCount() - 1, 0);
    Class<?> owner = declaringClass();
    if (!isStatic()) {
      return MethodHandles.filterArguments(entry, 0, NOT_NULL.asType(methodType(owner, owner)));
    }
    try {
      // The first call of a static method initialises its class, and this is for that call.
      Class.forName(owner.getName(), true, owner.getClassLoader());
    } catch (ClassNotFoundException impossible) {
      throw new LinkageError(owner.getName(), impossible);
    }
    return entry;
  }

  boolean hasCopy() {
    return copy() != null;
  }

  /** By line, why the copy cannot wait at calls that might. */
  synchronized Map<Integer, String> refusals() {
    return refusals;
  }

  /** Only for a method that {@link #hasCopy}. */
  synchronized List<OriginalCall> originalCalls() {
    if (originalCalls == null) {
      originalCalls = OriginalCall.allIn(this);
    }
    return originalCalls;
  }

  /** The call of this number; null if the method cannot wait there. */
  synchronized @Nullable ResumePoint pointAt(int call) {
    requireCopy();
    return points.get(call);
  }

  /**
   * Takes the stack, goes on at a call that {@link #pointAt} knows, and returns the boxed result.
   */
  MethodHandle resumingAt(int call) {
    MethodHandle handle = requireCopy();
    int arguments = handle.type().parameterCount() - 2;
    handle = MethodHandles.insertArguments(handle, arguments + 1, call);
    Object[] unused = new Object[arguments];
    for (int i = 0; i < arguments; i++) {
      unused[i] = Handles.zero(handle.type().parameterType(i));
    }
    return MethodHandles.insertArguments(handle, 0, unused)
        .asType(methodType(Object.class, CallStack.class));
  }

  private MethodHandle requireCopy() {
    MethodHandle handle = copy();
    if (handle == null) {
      throw new WaitError("a process cannot go on in " + method + ", because " + obstacle);
    }
    return handle;
  }

  private synchronized @Nullable MethodHandle copy() {
    if (copy == null && obstacle == null) {
      try {
        MethodCopy rewritten = new MethodCopy(this, read());
        copy = rewritten.define();
        points = rewritten.points;
        refusals = rewritten.linker.refusals;
      } catch (RuntimeException | LinkageError | ReflectiveOperationException found) {
        obstacle = explain(found);
      }
    }
    return copy;
  }

  private ClassFile.Code read() {
    ClassFile.Code code = ClassFile.read(declaringClass(), name(), descriptor());
    sourceFile = code.sourceFile();
    return code;
  }

  private boolean isStatic() {
    return Modifier.isStatic(method.getModifiers());
  }

  private static String explain(Throwable found) {
    if (found instanceof Obstacle) {
      return String.valueOf(found.getMessage());
    } else if (found instanceof MethodTooLargeException) {
      return "it is too long to be rewritten. Split it.";
    } else if (found instanceof NoClassDefFoundError) {
      return "it mentions "
          + found.getMessage()
          + ", which is missing. Add that to the class path.";
    }
    return "rewriting it failed with " + found + ". Move the wait into a simpler method.";
  }
}
