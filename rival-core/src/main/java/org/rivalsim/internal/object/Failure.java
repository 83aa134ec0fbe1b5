package org.rivalsim.internal.object;

import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;

/**
 * A request that threw. It fails the run if it commits and no earlier one does.
 *
 * @param request the request, whose place in the order decides which failure is first
 */
public record Failure(Request request, SimulationException exception) {
  static SimulationException describe(Address<?> object, String time, Throwable thrown) {
    String who = "Object '" + object.name() + "' at time " + time + " ";
    if (thrown instanceof Violation) {
      return new SimulationException(who + thrown.getMessage() + where(thrown), thrown.getCause());
    } else if (thrown instanceof SimulationException && thrown.getCause() == null) {
      return new SimulationException(who.strip() + ": " + thrown.getMessage());
    }
    return new SimulationException(who + "threw " + thrown, thrown);
  }

  /** The model's line that made the call. */
  private static String where(Throwable violation) {
    for (StackTraceElement frame : violation.getStackTrace()) {
      String type = frame.getClassName();
      if (type.equals(ObjectState.class.getName()) && frame.getMethodName().equals("execute")) {
        break; // The engine found it, between two calls to the model.
      }
      if (!type.startsWith("org.rivalsim.internal.")
          && !type.startsWith("java.")
          && !type.matches("org.rivalsim.process.(Site|Scheduler|ProcessState)")
          && !type.equals("org.rivalsim.SimulationObject")) {
        return " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")";
      }
    }
    return "";
  }

  /** The one of two failures that the sequential engine meets first; null if there is neither. */
  public static @Nullable Failure earlier(@Nullable Failure one, @Nullable Failure other) {
    return one == null || (other != null && other.request.compareTo(one.request) < 0) ? other : one;
  }
}
