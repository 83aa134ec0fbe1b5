package org.rivalsim.cluster.internal;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * While it is open, the first SIGINT or SIGTERM runs an action in place of ending the JVM, and a
 * second ends it as usual.
 *
 * <p>A shutdown hook would not do: it runs beside the hooks that kill the workers, and cannot hear
 * a second signal. So this uses {@code sun.misc.Signal}, by reflection since a runtime may lack it.
 */
public final class StopSignals implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StopSignals.class);

  /** With the exit status that a shell reports for each: 128 and the signal's number. */
  private static final Map<String, Integer> SIGNALS = Map.of("INT", 130, "TERM", 143);

  /** {@code timeout} and others signal both the process and its group, which counts as once. */
  private static final Duration SAME_SIGNAL = Duration.ofMillis(250);

  private static volatile boolean allowed;

  private final IntConsumer action;
  private final List<Runnable> undo = new ArrayList<>();
  private boolean signalled;
  private long firstNanos;

  /** For Rival's own main methods. In a program that embeds Rival, signals are left alone. */
  public static void allow() {
    allowed = true;
  }

  /** The action gets the signal's exit status, and runs on a thread of its own. */
  public StopSignals(IntConsumer action) {
    this.action = action;
    if (!allowed) {
      return;
    }
    try {
      SIGNALS.forEach((name, status) -> install(name, () -> received(status)));
    } catch (UnsupportedOperationException unavailable) {
      LOG.warn("This JVM handles no signals, so one ends it without a checkpoint");
    }
  }

  private void received(int status) {
    boolean first;
    boolean again;
    synchronized (this) {
      first = !signalled;
      signalled = true;
      firstNanos = first ? System.nanoTime() : firstNanos;
      again = !first && System.nanoTime() - firstNanos > SAME_SIGNAL.toNanos();
    }
    if (first) {
      action.accept(status);
    } else if (again) {
      Runtime.getRuntime().exit(status);
    }
  }

  private void install(String name, Runnable handler) {
    Object previous = handle(name, asSignalHandler(signal -> handler.run()));
    undo.add(() -> handle(name, previous));
  }

  private static Object asSignalHandler(Consumer<Object> handler) {
    try {
      MethodType accept = MethodType.methodType(void.class, Object.class);
      return MethodHandleProxies.asInterfaceInstance(
          Class.forName("sun.misc.SignalHandler"),
          MethodHandles.publicLookup()
              .findVirtual(Consumer.class, "accept", accept)
              .bindTo(handler));
    } catch (ReflectiveOperationException missing) {
      throw new UnsupportedOperationException(missing);
    }
  }

  /** Returns the handler that it replaces. */
  private static Object handle(String name, Object handler) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      return signal
          .getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
          .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
    } catch (ReflectiveOperationException missingOrReserved) {
      throw new UnsupportedOperationException(missingOrReserved);
    }
  }

  /** After a signal the handlers stay, or its echo could end the JVM before it has tidied up. */
  @Override
  public synchronized void close() {
    if (!signalled) {
      undo.forEach(Runnable::run);
    }
  }
}
