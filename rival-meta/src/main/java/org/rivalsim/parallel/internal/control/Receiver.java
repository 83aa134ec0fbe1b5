package org.rivalsim.parallel.internal.control;

import org.rivalsim.InputException;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.LiveRun;

/** Asks for the class of a declared object, which decides what the object can be sent. */
public record Receiver(String object) implements Admin.Request {
  /** The reply, unless the object is unknown or has ended. */
  public record Found(Class<?> type) implements Admin.Reply {}

  /** Asks a run, and throws an {@link InputException} if it refuses. */
  public static Class<?> classOf(String object, LiveRun run) {
    Admin.Reply reply = run.ask(new Receiver(object));
    if (reply instanceof Admin.Refused refused) {
      throw new InputException(refused.reason());
    }
    return ((Found) reply).type;
  }
}
