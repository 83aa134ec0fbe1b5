package org.rivalsim.internal.state;

import java.lang.StackWalker.Option;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What only the JDK's internals tell: the debugging agent's state, and a thread's own locals. */
public final class DebugAccess {
  /** Loaded only under a debugger. */
  private static final class Live {
    static final Method WALKER = method("java.lang.LiveStackFrame", "getStackWalker", Set.class);
    static final Method LOCALS = method("java.lang.LiveStackFrame", "getLocals");
    static final Method OPERANDS = method("java.lang.LiveStackFrame", "getStack");
    static final Method SIZE = method("java.lang.LiveStackFrame$PrimitiveSlot", "size");
    static final Method BITS = method("java.lang.LiveStackFrame$PrimitiveSlot", "longValue");
  }

  /** The local variables or the operand stack of a frame, by slot. What is missing reads as 0. */
  public static final class Slots {
    private final @Nullable Object[] values;

    private Slots(@Nullable Object[] values) {
      this.values = values;
    }

    public @Nullable Object reference(int slot) {
      return slot < values.length && !isPrimitive(slot) ? values[slot] : null;
    }

    /** A long or a double lies in the second of its two slots. */
    public long bits(int slot) {
      return slot < values.length
              && isPrimitive(slot)
              && (int) call(Live.SIZE, values[slot]) == Long.BYTES
          ? (long) call(Live.BITS, values[slot])
          : 0;
    }

    private boolean isPrimitive(int slot) {
      return Live.BITS.getDeclaringClass().isInstance(values[slot]);
    }
  }

  private DebugAccess() {}

  /** Empty if it is not set, or if this JVM does not tell. */
  public static String agentProperty(String name) {
    try {
      Method all = method("jdk.internal.vm.VMSupport", "getAgentProperties");
      return ((Properties) call(all, null)).getProperty(name, "");
    } catch (UncopyableException | LinkageError closed) {
      return "";
    }
  }

  /** A walker whose frames have {@link #locals} and {@link #operands}. */
  public static StackWalker liveWalker(Set<Option> options) {
    return (StackWalker) call(Live.WALKER, null, options);
  }

  public static Slots locals(StackFrame frame) {
    return new Slots((Object[]) call(Live.LOCALS, frame));
  }

  /** The bottom of the operand stack comes first. */
  public static Slots operands(StackFrame frame) {
    return new Slots((Object[]) call(Live.OPERANDS, frame));
  }

  private static Method method(String owner, String name, Class<?>... parameters) {
    try {
      Method method = Class.forName(owner).getDeclaredMethod(name, parameters);
      JdkAccess.open(method);
      return method;
    } catch (ReflectiveOperationException missing) {
      throw new LinkageError("This JVM has no " + owner + "." + name, missing);
    }
  }

  private static Object call(Method method, @Nullable Object receiver, Object... arguments) {
    try {
      return method.invoke(receiver, arguments);
    } catch (ReflectiveOperationException failed) {
      throw new LinkageError(method.toString(), failed);
    }
  }
}
