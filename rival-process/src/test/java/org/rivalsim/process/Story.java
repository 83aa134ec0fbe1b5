package org.rivalsim.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.rivalsim.Engine;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.internal.debug.Debugger;
import org.rivalsim.internal.sequential.SequentialRun;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.verify.internal.harness.ShuffledEngine;

/** A site for a test, whose processes write a log. */
public abstract class Story extends Site {
  static final Engine AS_UNDER_A_DEBUGGER =
      simulation -> Debugger.runOnThreads(new SequentialRun(simulation), time -> {});

  private static final int SCHEDULES = 3;
  private static final int NUDGES = 60;

  /** The calls of {@link #log}, those that were undone included. */
  private static final AtomicInteger LOGGED = new AtomicInteger();

  /** When the story begins. */
  double beginning;

  /** The first process. */
  protected abstract void run();

  @Override
  protected void start() {
    spawn(
        () -> {
          if (beginning > 0) {
            delay(beginning);
          }
          run();
        });
  }

  @Override
  protected void receive(Object nudge) {}

  protected final void log(Object what) {
    LOGGED.incrementAndGet();
    emit("log", what + " at " + BigDecimal.valueOf(now()).stripTrailingZeros().toPlainString());
  }

  protected final SimProcess at(double time, Runnable process) {
    return spawn(
        () -> {
          delay(beginning + time - now());
          process.run();
        });
  }

  /** The log of a run to its end. */
  static List<String> logOf(Supplier<Story> story) {
    return logOf(story, Double.POSITIVE_INFINITY);
  }

  /**
   * The sequential log, having checked that the original methods give the same on threads, and that
   * Time Warp rolls the site back and gives the same.
   */
  static List<String> logOf(Supplier<Story> story, double until) {
    List<String> expected = new ArrayList<>();
    double end = run(alone(story).until(until), Engine.sequential(), expected).endTime();
    Simulation nudged = Simulation.of(withNudges(story, end)).until(until);
    String digest = nudged.run().digest();
    List<String> debugged = new ArrayList<>();
    assertThat(run(nudged, AS_UNDER_A_DEBUGGER, debugged).digest()).isEqualTo(digest);
    assertThat(debugged).as("the log under a debugger").isEqualTo(expected);
    int repeated = 0;
    for (int schedule = 0; schedule < SCHEDULES || (repeated == 0 && schedule < 50); schedule++) {
      Engine timeWarp =
          new ShuffledEngine(ParallelEngine.create().workers(2).sync(Tuning.timeWarp()), schedule);
      List<String> log = new ArrayList<>();
      LOGGED.set(0);
      Result result = run(nudged, timeWarp, log);
      assertThat(log).as("the log under schedule %d", schedule).isEqualTo(expected);
      assertThat(result.digest()).isEqualTo(digest);
      repeated += LOGGED.get() - log.size();
    }
    assertThat(repeated).as("lines of the log that were rolled back").isPositive();
    return expected;
  }

  static Simulation alone(Supplier<? extends Site> site) {
    return Simulation.of(world -> world.add("story", site));
  }

  /** The failure, having checked that it reads the same under a debugger. */
  static SimulationException failureOf(Supplier<? extends Site> site) {
    SimulationException failure = failureOfCopies(site);
    assertThatThrownBy(() -> alone(site).run(AS_UNDER_A_DEBUGGER)).hasMessage(failure.getMessage());
    return failure;
  }

  static SimulationException failureOfCopies(Supplier<? extends Site> site) {
    SimulationException failure = catchThrowableOfType(SimulationException.class, alone(site)::run);
    assertThat(failure).as("the run's failure").isNotNull();
    return failure;
  }

  private static Result run(Simulation simulation, Engine engine, List<String> log) {
    return simulation.output(output -> log.add((String) output.value())).run(engine);
  }

  /** Another object sends messages that mean nothing, and arrive as stragglers. */
  static Model withNudges(Supplier<Story> story, double end) {
    return world -> {
      Ref<Object> site = world.add("story", story);
      world.place(site, 0);
      world.place(world.add("nudger", () -> new Nudger(site, end / NUDGES)), 0.5);
    };
  }

  private static final class Nudger extends SimulationObject<Integer> {
    private final Ref<Object> site;
    private final double gap;

    Nudger(Ref<Object> site, double gap) {
      this.site = site;
      this.gap = gap;
    }

    @Override
    protected void start() {
      schedule(1, gap);
    }

    @Override
    protected void receive(Integer count) {
      send(site, count);
      if (count < NUDGES) {
        schedule(count + 1, gap);
      }
    }
  }
}
