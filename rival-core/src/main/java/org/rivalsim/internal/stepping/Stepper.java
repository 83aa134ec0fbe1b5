package org.rivalsim.internal.stepping;

import org.jspecify.annotations.Nullable;
import org.rivalsim.Input;
import org.rivalsim.Result;

/** An engine's part of a stepped run. Between two calls the run stands at a fence. */
public interface Stepper {

  /**
   * Moves the fence to a later tick. A run that has nothing left to do waits there for input.
   *
   * @return the result if the run has ended, as it has after NEVER; else null
   */
  @Nullable Result advance(long tick);

  /** The arrival of the earliest request that is left; NEVER if there is none. */
  long nextArrival();

  /** The run itself, and no copy: read it before the next call. */
  Cut cut();

  /** Takes an input that arrives at or after the fence, and before the end. */
  void send(Input input);

  /** A run on the same engine that takes over the objects of a cut. */
  Stepper goOnFrom(Cut cut);

  default void close() {}
}
