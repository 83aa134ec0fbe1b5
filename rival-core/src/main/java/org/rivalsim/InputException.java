package org.rivalsim;

/**
 * A file, parameter or setting is wrong. The message names the place and the cause, and is complete
 * without a stack trace.
 */
public final class InputException extends IllegalArgumentException {
  /** Creates the exception with a message for the person who supplied the input. */
  public InputException(String message) {
    super(message);
  }

  /** Creates the exception with the fault that revealed it. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
