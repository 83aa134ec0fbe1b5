package org.rivalsim.internal.debug;

import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.internal.sequential.SequentialRun;
import org.rivalsim.internal.state.DebugAccess;
import org.slf4j.LoggerFactory;

/** Finds out whether a debugger is attached to this JVM, and tells the user what follows. */
public final class Debugger {
  private static final String SWITCH = "rival.debug";

  /** jshell steers its JVM through the debugger's agent, but sets no breakpoints. */
  private static final boolean HAS_AGENT =
      !System.getProperty("sun.java.command", "").startsWith("jdk.jshell.")
          && Stream.of("-agentlib:jdwp", "-Xrunjdwp", "libjdwp.", "jdwp.dll")
              .anyMatch(DebugAccess.agentProperty("sun.jvm.args")::contains);

  private static final Set<String> SAID = ConcurrentHashMap.newKeySet();

  private Debugger() {}

  /** An agent that only listens does not count, since some servers always run with one. */
  public static boolean isAttached() {
    String forced = System.getProperty(SWITCH);
    if (forced == null) {
      return HAS_AGENT && DebugAccess.agentProperty("sun.jdwp.listenerAddress").isEmpty();
    }
    return switch (forced.toLowerCase(Locale.ROOT)) {
      case "", "true" -> true;
      case "false" -> false;
      default ->
          throw new InputException("-D" + SWITCH + " must be true or false, not '" + forced + "'");
    };
  }

  /** Whether a parallel engine should leave its run to the sequential engine. */
  public static boolean wantsSequentialRun() {
    boolean attached = isAttached();
    if (attached) {
      sayOnce(
          "Runs are sequential while you debug, and give the same answer. -Drival.debug=false keeps"
              + " the engine that you asked for, but breakpoints in processes then do not fire.");
    }
    return attached;
  }

  /** Does a run, in which processes have threads if a debugger is attached. */
  public static Result run(SequentialRun run, DoubleConsumer observer) {
    return drive(run, () -> run.run(observer));
  }

  /** Does a run in which processes have threads. Nothing may copy the run's objects. */
  public static Result runOnThreads(SequentialRun run, DoubleConsumer observer) {
    return onThreads(run, () -> run.run(observer));
  }

  /** As {@link #run}, for whoever drives the run in another way. */
  public static Result drive(SequentialRun run, Supplier<Result> driver) {
    return isAttached() ? onThreads(run, driver) : driver.get();
  }

  private static Result onThreads(SequentialRun run, Supplier<Result> driver) {
    try (Coroutines threads = new Coroutines()) {
      run.blueprint().runProcessesOn(threads);
      return driver.get();
    }
  }

  /** Called by a site whose processes have no threads, so that no breakpoint fails in silence. */
  public static void explainMissedBreakpoints() {
    if (!HAS_AGENT || System.getProperty(SWITCH, "").equalsIgnoreCase("false")) {
      return;
    }
    sayOnce(
        isAttached()
            ? "Breakpoints in processes do not fire in a run that may copy its sites: one with"
                + " checkpoints, several nodes, a LiveRun or a SteppedRun, or the rollbacks of a Verifier."
            : "No debugger was attached when this run began, so breakpoints in its processes will"
                + " not fire. Start the JVM with suspend=y, or with -Drival.debug=true.");
  }

  static void sayOnce(String notice) {
    if (SAID.add(notice)) {
      LoggerFactory.getLogger(Debugger.class).warn("{}", notice);
    }
  }
}
