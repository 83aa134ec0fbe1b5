package org.rivalsim.internal.stepping;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.Output;
import org.rivalsim.Result;
import org.rivalsim.SimulationException;
import org.rivalsim.SteppedRun;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.object.StateCopy;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.stats.Statistics;

/** A stepped run on any engine. It keeps the time, and checks what the user asks for. */
public final class Steps implements SteppedRun {
  private final Stepper engine;
  private final Blueprint run;
  private final Ticks ticks;
  private final Outcome outcome;

  /** An object keeps its state, wherever in this JVM it runs. */
  private final List<ObjectState> declared;

  private long now;
  private @Nullable Result result;
  private @Nullable RuntimeException failure;
  private boolean closed;

  public Steps(Stepper engine) {
    this.engine = engine;
    Cut start = engine.cut();
    run = start.run();
    ticks = run.ticks();
    outcome = start.outcome();
    declared = List.copyOf(start.states().subList(0, run.size()));
    now = start.time();
  }

  /** The run itself, and no copy. */
  public Cut cut() {
    requireUnfinished();
    return engine.cut();
  }

  public boolean hasEnded() {
    return result != null;
  }

  /** Takes an input for a time of its own, which must not have passed. */
  public void send(Input input) {
    requireUnfinished();
    engine.send(input);
  }

  /** A run on the same engine that takes over the objects of a cut. */
  public Steps goOnFrom(Cut cut) {
    return new Steps(engine.goOnFrom(cut));
  }

  @Override
  public double now() {
    return ticks.units(now);
  }

  @Override
  public void runUntil(double time) {
    requireOpen();
    long tick = Math.min(ticks.of(time), run.until());
    if (Double.isNaN(time) || tick < now) {
      throw new InputException(
          "The run is at " + ticks.text(now) + ", and cannot go to " + time + ". Fork it earlier.");
    } else if (tick == Ticks.NEVER) {
      throw new InputException("The run never gets to " + time + ". finish() runs it to its end.");
    } else if (tick > now && result == null) {
      advance(tick);
    }
  }

  @Override
  public boolean runUntil(Predicate<SteppedRun> condition) {
    return runUntil(condition, next -> next + 1);
  }

  @Override
  public boolean runUntil(double every, Predicate<SteppedRun> condition) {
    long step = ticks.of(every);
    if (!(every > 0) || step == Ticks.NEVER) {
      throw new InputException("a step needs a finite length above 0, not " + every);
    }
    return runUntil(condition, next -> now + Math.max(1, step));
  }

  private boolean runUntil(Predicate<SteppedRun> condition, LongUnaryOperator stopAfter) {
    requireOpen();
    while (!condition.test(this)) {
      long next = result == null ? engine.nextArrival() : Ticks.NEVER;
      if (next == Ticks.NEVER) {
        return false;
      }
      advance(Math.min(stopAfter.applyAsLong(next), run.until()));
    }
    return true;
  }

  private void advance(long tick) {
    try {
      result = engine.advance(tick);
    } catch (RuntimeException failed) {
      failure = failed;
      engine.close();
      throw failed;
    }
    if (result == null) {
      now = tick;
    } else {
      now = Math.max(now, ticks.of(result.endTime()));
      engine.close();
    }
  }

  @Override
  public <T> T object(String name, Class<T> type) {
    requireOpen();
    ObjectState state = declared.get(run.declared(name).home);
    Object object = state.object();
    if (!type.isInstance(object)) {
      throw new InputException(
          object == null
              ? "'" + name + "' has ended"
              : "'%s' is a %s, not a %s"
                  .formatted(name, object.getClass().getName(), type.getName()));
    }
    return type.cast(StateCopy.toRead(state, now));
  }

  @Override
  public Statistics statistics() {
    requireOpen();
    return result != null ? result.statistics() : engine.cut().statistics();
  }

  @Override
  public void send(String object, Object message, double delay) {
    requireUnfinished();
    if (!(delay >= 0)) {
      throw new InputException("a delay must be a number of 0 or more, not " + delay);
    }
    engine.send(new Input(ticks.unitsFrom(Ticks.plus(now, ticks.of(delay))), object, message));
  }

  @Override
  public List<Input> inputs() {
    return outcome.inputs().all();
  }

  @Override
  public SteppedRun fork() {
    return goOnFrom(cut().copy(null));
  }

  @Override
  public SteppedRun fork(Consumer<Output> sink) {
    return goOnFrom(cut().copy(Objects.requireNonNull(sink, "sink")));
  }

  @Override
  public Result finish() {
    if (result == null) {
      requireOpen();
      advance(Ticks.NEVER);
    }
    return Objects.requireNonNull(result);
  }

  @Override
  public void close() {
    closed = true;
    engine.close();
  }

  private void requireOpen() {
    if (failure != null) {
      throw new SimulationException("The run has failed: " + failure.getMessage(), failure);
    } else if (closed) {
      throw new IllegalStateException("the run is closed");
    }
  }

  private void requireUnfinished() {
    requireOpen();
    if (result != null) {
      throw new InputException("The run has finished, at time " + ticks.text(now));
    }
  }

  @Override
  public String toString() {
    return result != null ? result.toString() : "a run at time " + ticks.text(now);
  }
}
