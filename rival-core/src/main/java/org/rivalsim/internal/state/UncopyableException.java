package org.rivalsim.internal.state;

/** State that cannot be copied. The message names the field and its type. */
public final class UncopyableException extends RuntimeException {
  UncopyableException(String message) {
    super(message);
  }
}
