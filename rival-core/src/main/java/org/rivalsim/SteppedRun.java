package org.rivalsim;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.rivalsim.stats.Statistics;

/**
 * A run that goes on only when it is told to. Between two steps, all that arrives before {@link
 * #now} has been handled, and nothing else. Stepping and reading change no digest.
 *
 * <pre>{@code
 * try (SteppedRun run = simulation.open()) {
 *   run.runUntil(480);
 *   run.send("ward", new MoreDoctors(2));
 *   Result result = run.finish();
 * }
 * }</pre>
 *
 * <p>One thread uses a run at a time. Its forks may run on other threads. A step throws a {@link
 * SimulationException} if the model fails, and so does every later call. Only Rival implements this
 * interface.
 */
public interface SteppedRun extends AutoCloseable {
  /** The time that the run has reached. */
  double now();

  /**
   * Handles all that arrives before a time, and hands the sinks the output so far. The run gets no
   * further than its end, nor than a {@link Simulation#stopWhen stop condition} that holds.
   */
  void runUntil(double time);

  /**
   * Goes on until a condition holds. The condition is tested now, and one tick after each time at
   * which something happens. That is exact, and slow in a large model.
   *
   * @return false if the run has nothing left to do, and the condition does not hold
   */
  boolean runUntil(Predicate<SteppedRun> condition);

  /** The same, but the condition is tested only in steps of a length. */
  boolean runUntil(double every, Predicate<SteppedRun> condition);

  /**
   * A copy of a declared object as it stands. Changing the copy changes nothing.
   *
   * @throws InputException if no such object of this class is alive
   */
  <T> T object(String name, Class<T> type);

  /**
   * What the objects have recorded so far, so nothing from {@code finish()}, as a utilization is.
   * Later steps do not change what this returns.
   */
  Statistics statistics();

  /**
   * Sends a declared object a copy of a message, which arrives now and is handled in the next step.
   *
   * @throws InputException if the object takes no such message, or the run is at its end
   */
  default void send(String object, Object message) {
    send(object, message, 0);
  }

  /** The same for a message that arrives after a delay. */
  void send(String object, Object message, double delay);

  /**
   * All that has been sent in, for {@link Simulation#inputs(List)}. A fork has its origin's too.
   */
  List<Input> inputs();

  /**
   * An independent run that goes on from here, on the same engine and with the same random numbers.
   * What the fork emits goes nowhere.
   *
   * @throws InputException if an object cannot be copied, or the run has finished
   */
  SteppedRun fork();

  /** The same, with a sink for what the fork emits. */
  SteppedRun fork(Consumer<Output> sink);

  /** Runs to the end, and lets the objects finish. Called again, it gives the same result. */
  Result finish();

  /** Frees the run's threads. Its result and its forks are not affected. */
  @Override
  void close();
}
