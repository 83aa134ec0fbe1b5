package org.rivalsim;

import org.rivalsim.internal.sequential.SequentialEngine;

/** A way to run simulations. Every engine gives the same answer; they differ in speed. */
@FunctionalInterface
public interface Engine {
  /**
   * Runs a simulation to its end.
   *
   * @throws SimulationException if the model or the run fails
   * @throws InputException if a setting is wrong
   */
  Result run(Simulation simulation);

  /**
   * The engine for a model's {@link Model#withTrialEngine trial simulations}. It stays in this JVM,
   * and keeps no checkpoints.
   */
  default Engine forTrials() {
    return sequential();
  }

  /**
   * Opens a run that goes on step by step.
   *
   * @throws InputException if this engine cannot stop between steps
   */
  default SteppedRun open(Simulation simulation) {
    throw new InputException("Only the sequential engine and a ParallelEngine can step a run");
  }

  /** The engine that runs one request at a time on the calling thread. */
  static Engine sequential() {
    return SequentialEngine.INSTANCE;
  }
}
