package org.rivalsim.cli.internal.scenario;

import java.util.concurrent.locks.LockSupport;
import org.rivalsim.Result;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.debug.Debugger;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.sequential.SequentialRun;
import org.rivalsim.internal.stepping.Pace;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.internal.placement.Settings;

/**
 * How a run keeps to the clock.
 *
 * @param pace model time for each second; 0 to run flat out
 * @param awaitsInput whether the run is paced and can be sent messages, and so goes on when it has
 *     nothing left to do
 */
public record Pacing(double pace, boolean awaitsInput) {
  public static final Pacing NONE = new Pacing(0, false);

  Settings applyTo(ParallelEngine engine) {
    Settings settings = Settings.of(engine);
    settings.pace = pace;
    settings.awaitsInput = awaitsInput;
    return settings;
  }

  /** Does a run on the calling thread. */
  Result run(SequentialRun run, RunListener listener) {
    if (pace == 0) {
      return Debugger.run(run, time -> listener.reached(time, run.events(), 0));
    }
    return Debugger.drive(run, () -> keepPace(run, listener));
  }

  private Result keepPace(SequentialRun run, RunListener listener) {
    Ticks ticks = run.blueprint().ticks();
    Pace clock = new Pace(pace, ticks);
    run.started().warnOf(clock::warning);
    // A run that is behind goes in steps too, so that it can say how far.
    long step = Math.max(1, ticks.of(pace * (double) Pace.STEP.toNanos() / 1e9));
    for (long reached = 0; ; ) {
      long next = run.nextArrival();
      long due = next == Ticks.NEVER ? next : clock.tickAt(System.nanoTime());
      reached =
          next == Ticks.NEVER ? next : Math.min(due, Ticks.plus(Math.max(reached, next), step));
      reached = reached < run.blueprint().until() ? reached : Ticks.NEVER;
      Result result = run.advance(reached);
      if (result != null) {
        return result;
      }
      clock.reached(reached, System.nanoTime());
      listener.reached(ticks.units(reached), run.events(), clock.secondsBehind());
      if (reached == due) {
        LockSupport.parkNanos(Pace.STEP.toNanos());
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new SimulationException("The run was interrupted at time " + ticks.text(reached));
      }
    }
  }
}
