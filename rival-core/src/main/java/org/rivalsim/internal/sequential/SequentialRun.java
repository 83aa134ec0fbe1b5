package org.rivalsim.internal.sequential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.EventCounts;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.PendingEventSet;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.internal.object.Effects;
import org.rivalsim.internal.object.MessageType;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.internal.stepping.InputLog;
import org.rivalsim.internal.stepping.Stepper;
import org.slf4j.LoggerFactory;

/** One run that handles the earliest request until none is left. Interrupting it ends it. */
public final class SequentialRun implements Stepper {
  /** How many requests pass between two looks at the world outside. */
  private static final int STRIDE = 1024;

  /** Has an object execute a request. One that diagnoses looks at its state before and after. */
  public interface Handler {
    void handle(ObjectState state, Request request, Effects effects);
  }

  private final Handler handler;
  private final Blueprint run;
  private final Outcome outcome;
  private final ObjectState[] declared;
  private final Map<Long, ObjectState> created = new HashMap<>();
  private final PendingEventSet pending = new PendingEventSet(this::touch);
  private final Effects effects = new Effects();
  private @Nullable SharedStateWatch watch;
  private Supplier<Optional<String>> warningOfDriver = Optional::empty;
  private long began;
  private long nextStopCheck;

  /** The arrival of the request at hand. */
  private long now;

  /** All before this tick is handled, when the run stands between two steps. */
  private long reached;

  private long events;

  public SequentialRun(Simulation simulation) {
    this(simulation, ObjectState::executeOnce);
  }

  public SequentialRun(Simulation simulation, Handler handler) {
    this.handler = handler;
    run = new Blueprint(simulation, false);
    outcome = new Outcome(run);
    declared = run.instantiateOnce().toArray(ObjectState[]::new);
    for (ObjectState state : declared) {
      pending.add(Request.start(state.address()));
    }
    outcome.inputs().missing(simulation.inputs(), run).forEach(this::take);
    nextStopCheck = outcome.nextStopCheck(0);
  }

  /** Takes over the objects of a cut. */
  public SequentialRun(Cut cut) {
    handler = ObjectState::executeOnce;
    run = cut.run();
    outcome = cut.outcome();
    watch = cut.watch();
    declared = cut.states().subList(0, run.size()).toArray(ObjectState[]::new);
    cut.states().stream().skip(run.size()).forEach(state -> created.put(state.address().id, state));
    cut.pending().forEach(pending::add);
    began = System.nanoTime();
    reached = cut.time();
    now = reached;
    nextStopCheck = outcome.nextStopCheck(Math.max(0, reached - 1));
  }

  public Result run() {
    return run(time -> {});
  }

  /** Runs, telling the observer the model time now and then; it may read {@link #events}. */
  public Result run(DoubleConsumer observer) {
    return finish(Objects.requireNonNull(handleBefore(Ticks.NEVER, observer)));
  }

  /** Has the objects start, which comes before a fence at time 0. */
  public SequentialRun started() {
    watch();
    while (pending.hasBefore(0, 0)) {
      handle(pending.removeEarliest());
    }
    return this;
  }

  /** Has the result carry a warning of whoever drives the run, if there is one by the end. */
  public void warnOf(Supplier<Optional<String>> warning) {
    warningOfDriver = warning;
  }

  @Override
  public @Nullable Result advance(long tick) {
    Outcome.Ending ending = handleBefore(tick, time -> {});
    reached = tick;
    return ending == null ? null : finish(ending);
  }

  @Override
  public long nextArrival() {
    while (pending.earliestArrival() != Ticks.NEVER && isDeadTimer(pending.earliest())) {
      pending.removeEarliest(); // It must not keep the run going.
    }
    return pending.earliestArrival();
  }

  @Override
  public Cut cut() {
    List<Request> requests = new ArrayList<>();
    pending.forEach(requests::add);
    requests.removeIf(request -> request.cancelled || isDeadTimer(request));
    return new Cut(run, reached, states(), requests, outcome, watch());
  }

  @Override
  public void send(Input input) {
    take(outcome.inputs().prepare(input, run));
  }

  private void take(InputLog.Entry input) {
    MessageType.obstacle(declared[input.request().target.home], input.request())
        .ifPresent(
            obstacle -> {
              throw new InputException(obstacle);
            });
    outcome.inputs().add(input);
    pending.add(input.request());
  }

  @Override
  public Stepper goOnFrom(Cut cut) {
    return new SequentialRun(cut);
  }

  /** The run begins with the first call. */
  private SharedStateWatch watch() {
    if (watch == null) {
      began = System.nanoTime();
      watch = new SharedStateWatch(run.data());
    }
    return watch;
  }

  private Result finish(Outcome.Ending ending) {
    for (ObjectState state : states()) {
      state.finish(ending.time(), effects);
      collectEmissions();
    }
    Effort effort = new Effort(System.nanoTime() - began, EventCounts.NONE, Map.of(), Map.of());
    List<String> warnings = new ArrayList<>(watch().findings().warnings());
    warningOfDriver.get().ifPresent(warnings::add);
    warnings.forEach(warning -> LoggerFactory.getLogger(Engine.class).warn("{}", warning));
    List<ObjectReport> reports = reports();
    Arrays.fill(declared, null); // The result of a large model needs the objects' room.
    return outcome.result(ending, reports, effort, warnings, null);
  }

  public Blueprint blueprint() {
    return run;
  }

  public long events() {
    return events;
  }

  /** Returns null if the run has got to the tick, and not ended. */
  private Outcome.@Nullable Ending handleBefore(long tick, DoubleConsumer observer) {
    watch();
    while (true) {
      long fence = Math.min(nextStopCheck, tick);
      if (pending.earliestArrival() < fence) {
        handleStride(fence);
        observer.accept(run.ticks().units(now));
      } else if (tick == Ticks.NEVER && nextArrival() == Ticks.NEVER) {
        return outcome.ending(reports());
      } else if (fence == tick) {
        outcome.release(tick);
        return null;
      } else if (outcome.shouldStop(fence, reports())) {
        return nextArrival() == Ticks.NEVER ? outcome.ending(reports()) : outcome.stoppedAt(fence);
      } else {
        nextStopCheck = outcome.nextStopCheck(fence);
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new SimulationException("The run was interrupted at time " + run.ticks().text(now));
      }
    }
  }

  private void handleStride(long fence) {
    for (int left = STRIDE; left > 0 && pending.earliestArrival() < fence; left--) {
      handle(pending.removeEarliest());
      if (outcome.hasUnreleased()) {
        outcome.release(Math.min(pending.earliestArrival(), fence));
      }
    }
  }

  private void handle(Request request) {
    now = request.arrival;
    Address<?> target = request.target;
    ObjectState state = stateOf(request);
    handler.handle(state, request, effects);
    if (effects.failure != null) {
      outcome.release(now);
      throw effects.failure.exception();
    }
    if (effects.counted) {
      events++;
    }
    for (Request sent = effects.sent; sent != null; ) {
      Request sibling = sent.sibling;
      sent.sibling = null;
      pending.add(sent);
      sent = sibling;
    }
    if (effects.cancelledTimers != null) {
      pending.discard(effects.cancelledTimers);
    }
    collectEmissions();
    if (!target.isDeclared() && state.object() == null) {
      created.remove(target.id);
    }
  }

  private boolean isDeadTimer(Request request) {
    boolean gone = !request.target.isDeclared() && !created.containsKey(request.target.id);
    return (gone ? new ObjectState(run, request.target) : stateOf(request)).isDeadTimer(request);
  }

  private ObjectState stateOf(Request request) {
    Address<?> target = request.target;
    return target.isDeclared()
        ? declared[target.home]
        : created.computeIfAbsent(target.id, id -> new ObjectState(run, target));
  }

  private int touch(Request request) {
    return declared[request.target.home].touch();
  }

  private void collectEmissions() {
    if (effects.emissions != null) {
      outcome.add(effects.emissions);
    }
  }

  public List<ObjectState> states() {
    List<ObjectState> states = new ArrayList<>(Arrays.asList(declared));
    created.values().stream()
        .sorted(Comparator.comparingLong(state -> state.address().id))
        .forEach(states::add);
    return states;
  }

  private List<ObjectReport> reports() {
    return states().stream().map(ObjectState::report).toList();
  }
}
