package org.rivalsim.internal.platform;

import java.net.BindException;
import org.rivalsim.InputException;

/**
 * Marks a refusal that may pass by itself, since another process holds a port or a directory. It is
 * the cause of an {@link InputException}, because programs catch that class, which is final.
 */
public final class Busy extends RuntimeException {
  private static final int FIRST_UNPRIVILEGED_PORT = 1024;

  private Busy() {
    super("the same request may succeed later", null, false, false);
  }

  public static InputException refusal(String message) {
    return new InputException(message, new Busy());
  }

  public static boolean caused(Throwable failure) {
    return failure.getCause() instanceof Busy;
  }

  /**
   * Whether a port of this machine was taken, rather than forbidden. Java tells the two apart only
   * by the system's words, which may be in any language.
   */
  public static boolean isPortTaken(int port, Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BindException) {
        return port >= FIRST_UNPRIVILEGED_PORT
            || String.valueOf(cause.getMessage()).contains("in use");
      }
    }
    return false;
  }
}
