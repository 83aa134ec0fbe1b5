package org.rivalsim;

import org.jspecify.annotations.Nullable;

/** A model or a run failed. The message names the object and the model time, where there is one. */
public final class SimulationException extends RuntimeException {
  /** Creates the exception for a fault that the message explains in full. */
  public SimulationException(String message) {
    super(message);
  }

  /** Creates the exception with what the model threw, if it threw anything. */
  public SimulationException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
