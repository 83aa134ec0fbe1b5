package org.rivalsim;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.rivalsim.stats.Statistics;

/** What a run found. Only Rival implements this interface. */
public interface Result {
  /** Why the run ended. */
  StopReason stopReason();

  /** The model time at which it ended. A drained run ends with its last event or hold. */
  double endTime();

  /** The end that the run was given, which may be infinite. A drained run ends before it. */
  default double until() {
    return endTime();
  }

  /** The time at which statistics began. */
  default double warmup() {
    return 0;
  }

  /** A fingerprint of every committed request, record and statistic; the same under any engine. */
  String digest();

  /** What the objects recorded. */
  Statistics statistics();

  /**
   * A declared object as the run left it, after its {@code finish()}. The simulation must {@link
   * Simulation#keepObjects keep objects}.
   *
   * @throws InputException if no such object of this class lived to the end
   */
  default <T> T object(String name, Class<T> type) {
    throw new UnsupportedOperationException("not a result of Rival's");
  }

  /** The {@link Model#results model's own results}. */
  Map<String, Object> results();

  /** The messages that came from outside, for {@link Simulation#inputs(List)}. */
  default List<Input> inputs() {
    return List.of();
  }

  /** What the model and the engine think a reader of the results should know. */
  List<String> warnings();

  /** The shortest time from a request to its effect on another object: the lookahead it had. */
  OptionalDouble smallestDelay();

  /** The counts of the whole run. */
  EventCounts events();

  /** The counts of each group of objects, by its glob. Empty if the engine has no groups. */
  Map<String, EventCounts> groups();

  /** Further counts that depend on the engine, such as {@code gvtRounds}. */
  Map<String, Long> engineCounts();

  /** What the engine chose where it was free to, such as how many workers to use, and why. */
  default Optional<String> engineChoice() {
    return Optional.empty();
  }

  /** The real time the run took, without building the model and starting the engine. */
  double wallSeconds();
}
