package org.rivalsim.cluster.internal.codec;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;

/** A failed run's exception on its way to the coordinator, with the text and trace of its cause. */
record Thrown(String message, @Nullable String cause, List<Call> trace) {
  record Call(String type, String method, @Nullable String file, int line) {}

  /** Stands for what the model threw on another node. */
  private static final class Remote extends RuntimeException {
    Remote(String original) {
      super(original);
    }
  }

  static Thrown of(SimulationException failure) {
    Throwable cause = failure.getCause();
    List<Call> trace =
        cause == null
            ? List.of()
            : Stream.of(cause.getStackTrace())
                .map(
                    at ->
                        new Call(
                            at.getClassName(),
                            at.getMethodName(),
                            at.getFileName(),
                            at.getLineNumber()))
                .toList();
    return new Thrown(
        String.valueOf(failure.getMessage()), cause == null ? null : cause.toString(), trace);
  }

  SimulationException rebuild() {
    if (cause == null) {
      return new SimulationException(message);
    }
    Remote remote = new Remote(cause);
    remote.setStackTrace(
        trace.stream()
            .map(at -> new StackTraceElement(at.type, at.method, at.file, at.line))
            .toArray(StackTraceElement[]::new));
    return new SimulationException(message, remote);
  }
}
