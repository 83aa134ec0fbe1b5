package org.rivalsim.cluster.internal.codec;

/** A value that cannot be written, or bytes that cannot be read. The message says which and why. */
public final class CodecException extends RuntimeException {
  public CodecException(String message) {
    super(message);
  }

  CodecException(String message, Throwable cause) {
    super(message, cause);
  }
}
