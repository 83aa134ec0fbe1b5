package org.rivalsim.internal.output;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.StopReason;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.stats.Lookups;
import org.rivalsim.internal.stats.RunWarnings;
import org.rivalsim.internal.stats.Values;
import org.rivalsim.stats.Statistics;

/** A result, which keeps none of the run's objects alive unless it was asked to. */
final class RunResult implements Result {
  private final Model model;
  private final Ticks ticks;
  private final List<String> warnings;
  private final Outcome.Ending ending;
  private final double until;
  private final double warmup;
  private final long digest;
  private final Statistics statistics;
  private final long committed;
  private final long smallestDelay;
  private final Effort effort;
  private final List<Input> inputs;
  private final @Nullable String engineChoice;
  private final @Nullable Map<String, Object> objects;

  /** What the model last gave as its results, which decides the intervals that are tested. */
  private volatile @Nullable Map<String, Object> reported;

  RunResult(
      Blueprint run,
      Outcome.Ending ending,
      long digest,
      Statistics statistics,
      long committed,
      long smallestDelay,
      Effort effort,
      List<String> warnings,
      Map<String, Object> objects,
      List<Input> inputs,
      @Nullable String engineChoice) {
    this.inputs = inputs;
    this.engineChoice = engineChoice;
    this.model = run.simulation().model();
    this.ticks = run.ticks();
    this.until = run.simulation().until();
    this.warmup = run.simulation().warmup();
    this.warnings = warnings;
    this.objects = run.simulation().keepsObjects() ? objects : null;
    this.ending = ending;
    this.digest = digest;
    this.statistics = statistics;
    this.committed = committed;
    this.smallestDelay = smallestDelay;
    this.effort = effort;
  }

  @Override
  public StopReason stopReason() {
    return ending.reason();
  }

  @Override
  public double endTime() {
    return ticks.units(ending.time());
  }

  @Override
  public double until() {
    return until;
  }

  @Override
  public double warmup() {
    return warmup;
  }

  @Override
  public String digest() {
    return HexFormat.of().toHexDigits(digest);
  }

  @Override
  public Statistics statistics() {
    return statistics;
  }

  @Override
  public <T> T object(String name, Class<T> type) {
    if (objects == null) {
      throw new IllegalStateException(
          "the run kept no objects: call keepObjects() on the simulation");
    }
    Object found = objects.get(name);
    if (!type.isInstance(found)) {
      throw new InputException(
          found == null
              ? "no declared object named '" + name + "' lived to the end of the run"
              : "'%s' is a %s, not a %s"
                  .formatted(name, found.getClass().getName(), type.getName()));
    }
    return type.cast(found);
  }

  @Override
  public Map<String, Object> results() {
    reported = Map.of(); // The model's results may ask for the warnings.
    Map<String, Object> results = Lookups.of(statistics).reporting(() -> model.results(this));
    reported = results;
    return results;
  }

  @Override
  public List<Input> inputs() {
    return inputs;
  }

  @Override
  public List<String> warnings() {
    Lookups lookups = Lookups.of(statistics);
    List<String> all = new ArrayList<>(warnings);
    all.addAll(lookups.quietly(() -> lookups.reporting(() -> model.warnings(this))));
    List<String> dependent = lookups.quietly(() -> withDependentBatches(lookups));
    all.addAll(lookups.warnings());
    if (!dependent.isEmpty()) {
      all.add(RunWarnings.dependentBatches(dependent));
    }
    return List.copyOf(all);
  }

  /** None if the model's results have no interval, and so claim nothing. */
  private List<String> withDependentBatches(Lookups lookups) {
    try {
      Map<String, Object> results = reported == null ? results() : reported;
      List<String> names = lookups.dependent();
      return names.isEmpty() || Values.anyLeaf(results, (path, leaf) -> path.endsWith(".low"))
          ? names
          : List.of();
    } catch (RuntimeException noResults) {
      return List.of(); // Whoever asks for the results gets this exception.
    }
  }

  @Override
  public OptionalDouble smallestDelay() {
    return smallestDelay == Ticks.NEVER
        ? OptionalDouble.empty()
        : OptionalDouble.of(ticks.units(smallestDelay));
  }

  @Override
  public EventCounts events() {
    EventCounts spent = effort.overhead();
    return new EventCounts(
        committed,
        spent.rolledBack(),
        spent.antiMessages(),
        spent.nullMessages(),
        spent.closingMessages());
  }

  @Override
  public Map<String, EventCounts> groups() {
    return effort.groups();
  }

  @Override
  public Map<String, Long> engineCounts() {
    return effort.engineCounts();
  }

  @Override
  public Optional<String> engineChoice() {
    return Optional.ofNullable(engineChoice);
  }

  @Override
  public double wallSeconds() {
    return (double) effort.wallNanos() / 1e9;
  }

  @Override
  public String toString() {
    return "%s at time %s after %d events, digest %s"
        .formatted(stopReason(), ticks.text(ending.time()), committed, digest());
  }
}
