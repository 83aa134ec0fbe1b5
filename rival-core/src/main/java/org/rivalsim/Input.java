package org.rivalsim;

import java.util.Objects;

/**
 * A message that came into a run from outside. {@link Simulation#inputs(java.util.List)} replays
 * such messages.
 *
 * @param time when it arrives, in model units
 * @param object the name of the declared object that receives it
 * @param message what that object receives
 */
public record Input(double time, String object, Object message) {
  /** Refuses nulls. */
  public Input {
    Objects.requireNonNull(object, "object");
    Objects.requireNonNull(message, "message");
  }
}
