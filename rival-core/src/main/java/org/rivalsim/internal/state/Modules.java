package org.rivalsim.internal.state;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Member;

/**
 * Gives Rival the access to a model in a named module that it has to one on the class path. An
 * {@code opens} line would not do, since a model's state may hold classes of other people's
 * modules.
 */
public final class Modules {
  private Modules() {}

  /** A lookup that can define a class beside this one, which may then call the caller's module. */
  public static Lookup lookupIn(Class<?> type, Lookup caller) throws ReflectiveOperationException {
    Module rival = caller.lookupClass().getModule();
    if ((type.getModule().isNamed() || rival.isNamed()) && JdkAccess.isGranted()) {
      JdkAccess.addReads(type.getModule(), rival);
      return JdkAccess.lookupIn(type);
    }
    return MethodHandles.privateLookupIn(type, caller);
  }

  /** Opens any member that is not the JDK's. */
  public static <M extends AccessibleObject & Member> boolean trySetAccessible(M member) {
    if (member.trySetAccessible()) {
      return true;
    }
    if (JdkTypes.isJdk(member.getDeclaringClass()) || !JdkAccess.isGranted()) {
      return false;
    }
    JdkAccess.open(member);
    return true;
  }

  /** On a JVM that keeps modules closed, the error says what to add to the model's module. */
  public static <M extends AccessibleObject & Member> void setAccessible(M member) {
    if (!trySetAccessible(member)) {
      throw new InaccessibleObjectException(
          "Cannot use " + member + ": " + whyClosed(member.getDeclaringClass()));
    }
  }

  public static String whyClosed(Class<?> type) {
    return "its module is closed. Add 'opens " + type.getPackageName() + ";' to module-info.java.";
  }
}
