package org.rivalsim.internal.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Output;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.debug.Coroutines;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Inputs;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.hazard.Hazards;
import org.rivalsim.internal.object.Hooks;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.object.Rules;
import org.rivalsim.internal.output.ActivitySink;
import org.rivalsim.internal.stats.Period;
import org.rivalsim.internal.stats.SeriesBudget;
import org.rivalsim.spi.Spelling;

/** A built model, before any object exists. All threads of a run share it. */
public final class Blueprint {
  private final Simulation simulation;
  private final Declarations declared;
  private final DeclaredObjects objects;
  private final Ticks ticks;
  private final Rules rules;
  private final Period period;

  @SuppressWarnings("UnusedVariable") // Timelines find it only while the run holds it.
  private final @Nullable SeriesBudget seriesBudget;

  private final BuildData data;
  private final long until;
  private final boolean hasOutput;
  private final boolean traced;
  private final @Nullable ActivitySink activitySink;

  private final Hazards hazards;
  private final Supplier<List<String>> warningsOfHazards;
  private @Nullable Coroutines processThreads;
  private boolean extensible;

  /** Builds the model, for an engine that may undo requests. */
  public Blueprint(Simulation simulation) {
    this(simulation, true);
  }

  /** Builds the model. */
  public Blueprint(Simulation simulation, boolean speculative) {
    this.simulation = simulation;
    ticks = new Ticks(simulation.ticksPerUnit());
    until = ticks.of(simulation.until());
    if (until == Ticks.NEVER && Double.isFinite(simulation.until())) {
      long most = (long) Math.pow(10, Math.floor(Math.log10(Ticks.LAST / simulation.until())));
      throw new InputException(
          "until is "
              + simulation.until()
              + ", past the last time, "
              + ticks.text(Ticks.LAST)
              + (most < 1
                  ? ". Use a longer unit of time."
                  : ". Count time more coarsely, with --ticks-per-unit "
                      + most
                      + " or Simulation.ticksPerUnit."));
    }
    long warmup = ticks.of(simulation.warmup());
    if (warmup > 0 && warmup >= until) {
      throw new InputException(
          "warmup (" + simulation.warmup() + ") must end before until (" + ticks.text(until) + ")");
    }
    period = new Period(warmup, until, ticks.perUnit()).withSeriesOf(simulation);
    hasOutput = simulation.output().isPresent();
    traced = simulation.trace().isPresent();
    activitySink = simulation.trace().orElse(null) instanceof ActivitySink sink ? sink : null;
    declared = new Declarations(simulation, ticks);
    try {
      simulation.model().build(declared);
    } catch (InputException | SimulationException explained) {
      throw explained;
    } catch (RuntimeException thrown) {
      throw new SimulationException("Building the model threw " + thrown, thrown);
    }
    objects = declared.close();
    seriesBudget =
        SeriesBudget.open(period, objects.addresses.size(), simulation.stopCondition().isPresent());
    rules = new Rules(ticks, declared.lookahead);
    data = new BuildData(objects, declared.shared);
    data.statics(); // Initialises the model's classes, whose settings the search reads.
    hazards = Hazards.of(simulation.model(), objects.factoryClasses());
    warningsOfHazards = hazards.warn(speculative);
  }

  private Blueprint(Blueprint built, Simulation simulation) {
    this.simulation = simulation;
    hasOutput = simulation.output().isPresent();
    traced = false;
    activitySink = null;
    declared = built.declared;
    objects = built.objects;
    ticks = built.ticks;
    rules = built.rules;
    period = built.period;
    seriesBudget = built.seriesBudget;
    data = built.data;
    until = built.until;
    hazards = built.hazards;
    warningsOfHazards = built.warningsOfHazards;
  }

  /** The same build for a fork, which has no trace, and no output but to this sink. */
  public Blueprint withOnlySink(@Nullable Consumer<Output> sink) {
    return new Blueprint(this, Hooks.calls().withOnlySink(simulation, sink));
  }

  /** Makes a declared object, which then awaits its {@link Request#start}. */
  public ObjectState instantiate(int index) {
    Address<?> address = address(index);
    String factory = "The factory of '" + address.name() + "' ";
    SimulationObject<?> object;
    try {
      object = objects.factories.get(index).get();
    } catch (InputException | SimulationException explained) {
      throw explained;
    } catch (RuntimeException thrown) {
      throw new SimulationException(factory + "threw " + thrown, thrown);
    }
    if (object == null || Hooks.calls().stateOf(object) != null) {
      throw new SimulationException(factory + "must return a new object each time");
    }
    ObjectState state = new ObjectState(this, address);
    state.occupy(object);
    return state;
  }

  /** Makes all declared objects, in order, and forgets their factories, which may be large. */
  public List<ObjectState> instantiateOnce() {
    List<ObjectState> all = IntStream.range(0, size()).mapToObj(this::instantiate).toList();
    objects.factories = List.of();
    return all;
  }

  public BuildData data() {
    return data;
  }

  public Simulation simulation() {
    return simulation;
  }

  /** The number of declared objects. */
  public int size() {
    return objects.addresses.size();
  }

  public Address<?> address(int index) {
    return objects.addresses.get(index);
  }

  public Optional<Address<?>> find(String name) {
    return Optional.ofNullable(objects.find(name));
  }

  /** The object that a user has named. */
  public Address<?> declared(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new InputException(
                    "The model declares no object named '%s'. %s"
                        .formatted(
                            name,
                            Spelling.suggest(
                                name, objects.addresses.stream().map(Address::name).toList()))
                        .strip()));
  }

  /** Where the model would like the object, in [0, 1); NaN if it does not say. */
  public double position(int index) {
    return objects.position(index);
  }

  public SharedData<?> shared(int index) {
    return declared.shared.get(index);
  }

  /** What the model has warned of, and what its code shows. */
  public List<String> warnings() {
    return Stream.concat(declared.warnings.stream(), warningsOfHazards.get().stream()).toList();
  }

  public Hazards hazards() {
    return hazards;
  }

  List<?> factories() {
    return objects.factories;
  }

  public Ticks ticks() {
    return ticks;
  }

  /** No request ever arrives at or after this tick: such sends are dropped. */
  public long until() {
    return until;
  }

  /** Has the run keep what a later end will need, if it has an end. Only before it starts. */
  public Blueprint extensible(boolean keepsCheckpoints) {
    extensible = keepsCheckpoints && until != Ticks.NEVER;
    return this;
  }

  public boolean isExtensible() {
    return extensible;
  }

  /** Whether the model, or a factory that has run in this JVM, has asked for the end. */
  public boolean isBuiltFromEnd() {
    return declared.askedForEnd;
  }

  /** The least time from any request to an arrival that it causes at another object. */
  public long lookahead() {
    return rules.lookahead();
  }

  /** The least time from a request at one object to an arrival that it causes at the other. */
  public long lookahead(Address<?> from, Address<?> to) {
    Inputs inputs = to.inputs();
    return inputs == null ? lookahead() : inputs.lookahead(inputs.linkFrom(from));
  }

  public Period period() {
    return period;
  }

  public long seed() {
    return simulation.seed();
  }

  public Rules rules() {
    return rules;
  }

  public boolean hasOutput() {
    return hasOutput;
  }

  /** Gives processes threads, for a debugger. Only before a run that copies no object. */
  public void runProcessesOn(Coroutines threads) {
    processThreads = threads;
  }

  public @Nullable Coroutines processThreads() {
    return processThreads;
  }

  public boolean traced() {
    return traced;
  }

  /** The trace sink, if it takes activities. */
  public @Nullable ActivitySink activitySink() {
    return activitySink;
  }
}
