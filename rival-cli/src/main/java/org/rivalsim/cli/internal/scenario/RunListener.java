package org.rivalsim.cli.internal.scenario;

import org.rivalsim.parallel.LiveRun;

/** Hears how a run is going, in the way that its engine can tell. */
public interface RunListener {
  RunListener NONE = new RunListener() {};

  /** The parallel engine has started a run. */
  default void started(LiveRun run) {}

  /** The sequential engine has come this far. Called often, on the thread that simulates. */
  default void reached(double time, long events, double secondsBehind) {}

  /** A listener that tells this one and then another. */
  default RunListener and(RunListener next) {
    RunListener first = this;
    return new RunListener() {
      @Override
      public void started(LiveRun run) {
        first.started(run);
        next.started(run);
      }

      @Override
      public void reached(double time, long events, double secondsBehind) {
        first.reached(time, events, secondsBehind);
        next.reached(time, events, secondsBehind);
      }
    };
  }
}
