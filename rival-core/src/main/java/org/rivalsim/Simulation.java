package org.rivalsim;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.stats.Statistics;

/**
 * A model with everything that decides its answer. Immutable: each setter returns a new one.
 *
 * <pre>{@code
 * Result result = Simulation.of(model).until(1000).seed(7).run();
 * }</pre>
 */
public final class Simulation {
  /**
   * A condition that ends a run early.
   *
   * @param every how often it is tested, in model time
   * @param test sees the statistics of all requests that arrived before that time
   */
  public record StopCondition(double every, Predicate<Statistics> test) {}

  /**
   * The statistics that are kept over model time.
   *
   * @param every the length of a step
   * @param names globs, in which * is any text and ? one character
   */
  public record SeriesChoice(double every, List<String> names) {}

  private final Model model;
  private double until = Double.POSITIVE_INFINITY;
  private double warmup;
  private long seed = 1;
  private long ticksPerUnit = 1_000_000_000;
  private @Nullable Consumer<Output> output;
  private @Nullable Consumer<Event> trace;
  private @Nullable StopCondition stopCondition;
  private @Nullable SeriesChoice series;
  private boolean keepsObjects;
  private List<Input> inputs = List.of();

  private Simulation(Model model) {
    this.model = model;
  }

  /** A simulation of this model with seed 1, which runs until nothing is left to do. */
  public static Simulation of(Model model) {
    return new Simulation(Objects.requireNonNull(model, "model"));
  }

  /** Runs with the sequential engine. */
  public Result run() {
    return run(Engine.sequential());
  }

  /** Runs with the given engine. */
  public Result run(Engine engine) {
    return engine.run(withTrialsOn(engine));
  }

  /** Starts the objects, and holds the run at time 0, to be stepped on the sequential engine. */
  public SteppedRun open() {
    return open(Engine.sequential());
  }

  /** The same on the given engine. */
  public SteppedRun open(Engine engine) {
    return engine.open(withTrialsOn(engine));
  }

  private Simulation withTrialsOn(Engine engine) {
    Model equipped = model.withTrialEngine(engine.forTrials());
    return equipped == model ? this : copyWith(equipped);
  }

  /** The model. */
  public Model model() {
    return model;
  }

  /** Covers the model time [0, until). */
  public Simulation until(double until) {
    require(until >= 0, "until must be 0 or more, not " + until);
    return with(copy -> copy.until = until);
  }

  /** The end of the run, which may be infinite. */
  public double until() {
    return until;
  }

  /** Leaves what happens before this time out of the statistics. */
  public Simulation warmup(double warmup) {
    require(
        warmup >= 0 && Double.isFinite(warmup),
        "warmup must be a finite time of 0 or more, not " + warmup);
    return with(copy -> copy.warmup = warmup);
  }

  /** The time at which statistics begin. */
  public double warmup() {
    return warmup;
  }

  /** Sets the seed from which every random stream is derived. */
  public Simulation seed(long seed) {
    return with(copy -> copy.seed = seed);
  }

  /** The seed. */
  public long seed() {
    return seed;
  }

  /** Sets the resolution of time. The default, 10^9, lets a run last 4.6 * 10^9 units. */
  public Simulation ticksPerUnit(long ticks) {
    require(ticks > 0, "ticksPerUnit must be 1 or more, not " + ticks);
    return with(copy -> copy.ticksPerUnit = ticks);
  }

  /** The number of ticks to one unit of model time. */
  public long ticksPerUnit() {
    return ticksPerUnit;
  }

  /** Hands emitted records to a sink once committed, in time order and one at a time. */
  public Simulation output(Consumer<Output> sink) {
    return with(copy -> copy.output = sink);
  }

  /** The sink for emitted records. */
  public Optional<Consumer<Output>> output() {
    return Optional.ofNullable(output);
  }

  /** Hands every committed event to a sink, in the same order under every engine. It is slow. */
  public Simulation trace(Consumer<Event> sink) {
    return with(copy -> copy.trace = sink);
  }

  /** The sink for committed events. */
  public Optional<Consumer<Event>> trace() {
    return Optional.ofNullable(trace);
  }

  /**
   * Ends the run at the first multiple of {@code every} at which the statistics pass a test. All
   * objects wait for each test, so leave many events between two.
   */
  public Simulation stopWhen(double every, Predicate<Statistics> test) {
    require(
        every > 0 && Double.isFinite(every),
        "a stop condition needs a finite interval above 0, not " + every);
    return with(copy -> copy.stopCondition = new StopCondition(every, test));
  }

  /** The condition that ends the run early. */
  public Optional<StopCondition> stopCondition() {
    return Optional.ofNullable(stopCondition);
  }

  /**
   * Keeps the tallies, levels and counters that match these globs, or without any all of them, as
   * {@linkplain Statistics#series series} in steps of {@code every}. The digest stays the same.
   */
  public Simulation series(double every, String... names) {
    require(
        every > 0 && Double.isFinite(every), "a series needs a finite step above 0, not " + every);
    List<String> globs = names.length == 0 ? List.of("*") : List.of(names);
    return with(copy -> copy.series = new SeriesChoice(every, globs));
  }

  /** The statistics that are kept as series. */
  public Optional<SeriesChoice> series() {
    return Optional.ofNullable(series);
  }

  /** Keeps the declared objects after the run, for {@link Result#object}. */
  public Simulation keepObjects() {
    return with(copy -> copy.keepsObjects = true);
  }

  /** Whether the result will have the objects. */
  public boolean keepsObjects() {
    return keepsObjects;
  }

  /**
   * Has messages arrive from outside. With the {@link Result#inputs} of a run that was sent
   * messages, this replays that run. If that run was stopped, add {@code stopWhen(result.endTime(),
   * any -> true)}. Those of one time arrive in the order of the list.
   */
  public Simulation inputs(List<Input> messages) {
    return with(copy -> copy.inputs = List.copyOf(messages));
  }

  /** The messages that arrive from outside. */
  public List<Input> inputs() {
    return inputs;
  }

  Simulation withOnlySink(@Nullable Consumer<Output> sink) {
    return with(
        copy -> {
          copy.output = sink;
          copy.trace = null;
        });
  }

  private Simulation with(Consumer<Simulation> change) {
    Simulation copy = copyWith(model);
    change.accept(copy);
    return copy;
  }

  Simulation copyWith(Model other) {
    Simulation copy = new Simulation(other);
    copy.until = until;
    copy.warmup = warmup;
    copy.seed = seed;
    copy.ticksPerUnit = ticksPerUnit;
    copy.output = output;
    copy.trace = trace;
    copy.keepsObjects = keepsObjects;
    copy.stopCondition = stopCondition;
    copy.series = series;
    copy.inputs = inputs;
    return copy;
  }

  private static void require(boolean holds, String complaint) {
    if (!holds) {
      throw new InputException(complaint);
    }
  }
}
