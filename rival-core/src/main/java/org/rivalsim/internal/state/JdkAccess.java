package org.rivalsim.internal.state;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.platform.Prerequisites;

/**
 * Reaches what reflection keeps closed: the fields of JDK classes, records and lambdas, and the
 * constant pools of classes. No public method tells which list a view is of, or what a composed
 * comparator reads, so exact snapshots need this. It takes no JVM flag and no native code.
 *
 * <p>This is the only class that knows how the JDK grants that. On a JVM that does not, it throws
 * {@link UncopyableException}, and objects run conservatively.
 */
final class JdkAccess {
  private static final int TRUSTED = -1;
  private static final int FULL_ACCESS = MethodHandles.lookup().lookupModes();

  /** A field or method that a class refers to. The owner is in internal form, with slashes. */
  record Member(String owner, String name, String descriptor) {}

  private static final class Handles {
    static final @Nullable Handles INSTANCE = find();

    final Constructor<?> newLookup;
    final MethodHandles.Lookup trusted;
    final MethodHandle open;
    final MethodHandle addReads;
    final Object unsafe;
    final MethodHandle poolOf;
    final MethodHandle poolSize;
    final MethodHandle tagAt;
    final MethodHandle memberAt;
    final MethodHandle classAt;

    Handles() throws Throwable {
      Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
      Class<?> lookup = MethodHandles.Lookup.class;
      newLookup =
          (Constructor<?>)
              factory
                  .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
                  .invoke(
                      factory.getMethod("getReflectionFactory").invoke(null),
                      lookup,
                      lookup.getDeclaredConstructor(Class.class, Class.class, int.class));
      trusted = (MethodHandles.Lookup) newLookup.newInstance(Object.class, null, TRUSTED);
      open = method(AccessibleObject.class, "setAccessible0", boolean.class);
      addReads = method(Module.class, "implAddReads", Module.class);
      unsafe = method(Class.forName("jdk.internal.misc.Unsafe"), "getUnsafe").invoke();
      Class<?> pool = Class.forName("jdk.internal.reflect.ConstantPool");
      poolOf = method(Class.class, "getConstantPool");
      poolSize = method(pool, "getSize");
      tagAt = method(pool, "getTagAt", int.class);
      memberAt = method(pool, "getMemberRefInfoAt", int.class);
      classAt = method(pool, "getClassAt", int.class);
    }

    private MethodHandle method(Class<?> owner, String name, Class<?>... parameters)
        throws ReflectiveOperationException {
      return trusted.unreflect(owner.getDeclaredMethod(name, parameters));
    }

    private static @Nullable Handles find() {
      try {
        return new Handles();
      } catch (Throwable closed) {
        return null;
      }
    }
  }

  private JdkAccess() {}

  static boolean isGranted() {
    return Handles.INSTANCE != null;
  }

  /** Lets a field be read, or a method be called. */
  static void open(AccessibleObject member) {
    if (!member.trySetAccessible()) {
      call(handles().open, member, true);
    }
  }

  static void addReads(Module reader, Module read) {
    call(handles().addReads, reader, read);
  }

  /** A method of the JDK's own Unsafe. Without access, it is a handle that refuses. */
  static MethodHandle unsafe(String name, MethodType type) {
    Handles handles = Handles.INSTANCE;
    if (handles == null) {
      MethodHandle refuse =
          MethodHandles.throwException(type.returnType(), UncopyableException.class);
      return MethodHandles.dropArguments(refuse.bindTo(refusal()), 0, type.parameterList());
    }
    try {
      return handles.trusted.bind(handles.unsafe, name, type);
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError(name, impossible);
    }
  }

  /** The lookup that code in this class has. */
  static MethodHandles.Lookup lookupIn(Class<?> type) throws ReflectiveOperationException {
    return (MethodHandles.Lookup) handles().newLookup.newInstance(type, null, FULL_ACCESS);
  }

  /** The methods that a class's code names. */
  static List<Member> methodsNamedIn(Class<?> type) {
    Object pool = call(handles().poolOf, type);
    List<Member> methods = new ArrayList<>();
    for (int index : entries(pool, "METHODREF")) {
      String[] parts = (String[]) call(handles().memberAt, pool, index);
      methods.add(new Member(parts[0], parts[1], parts[2]));
    }
    return methods;
  }

  /** The classes that a class's code names, as far as they can be loaded. */
  static List<Class<?>> classesNamedIn(Class<?> type) {
    Object pool = call(handles().poolOf, type);
    List<Class<?>> classes = new ArrayList<>();
    for (int index : entries(pool, "CLASS")) {
      try {
        classes.add((Class<?>) call(handles().classAt, pool, index));
      } catch (LinkageError absent) {
        // An optional dependency, which the run cannot use either.
      }
    }
    return classes;
  }

  private static int[] entries(Object pool, String tag) {
    return IntStream.range(1, (int) call(handles().poolSize, pool))
        .filter(index -> hasTag(pool, index, tag))
        .toArray();
  }

  private static boolean hasTag(Object pool, int index, String tag) {
    try {
      return call(handles().tagAt, pool, index).toString().endsWith(tag);
    } catch (IllegalArgumentException unnamed) {
      return false; // The JDK has no name for the tag of a dynamic constant.
    }
  }

  private static Object call(MethodHandle handle, Object... arguments) {
    try {
      return handle.invokeWithArguments(arguments);
    } catch (Throwable thrown) {
      throw unchecked(thrown);
    }
  }

  private static Handles handles() {
    Handles handles = Handles.INSTANCE;
    if (handles == null) {
      throw refusal();
    }
    return handles;
  }

  private static UncopyableException refusal() {
    return new UncopyableException(
        Prerequisites.missingModule()
            .map(why -> "Rival cannot copy fields, since " + why)
            .orElse("this JVM does not let Rival copy fields"));
  }

  /** Passes on what a method handle threw. */
  static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException runtime ? runtime : new IllegalStateException(thrown);
  }
}
