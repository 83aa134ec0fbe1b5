package org.rivalsim.cli;

import org.rivalsim.parallel.LiveRun;

/** Hears how a run is going, in the way that its engine can tell. */
interface Watcher {
  Watcher NONE = new Watcher() {};

  /** The parallel engine has started a run. */
  default void started(LiveRun run) {}

  /** The sequential engine has come this far. Called often, on the thread that simulates. */
  default void reached(double time, long events) {}
}
