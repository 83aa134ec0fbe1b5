package org.rivalsim.internal.experiment;

import org.rivalsim.Engine;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.stats.Aggregate;
import org.rivalsim.internal.stats.Coverage;
import org.rivalsim.internal.stats.ResultTree;

/**
 * One run of an experiment.
 *
 * @param scenario counted from 0
 * @param replication counted from 1
 * @param known what earlier runs recorded, for which this one gives results too
 */
public record Task(int scenario, int replication, Coverage known) {
  /** Carries out one task at a time, here or elsewhere. */
  public interface Runner {
    Observation run(Task task);
  }

  /**
   * Thrown by a runner whose JVM has gone. The runner gets no more tasks, and another gets this.
   */
  public static final class Lost extends RuntimeException {
    final boolean mayBeTheCause;

    /** Takes whether the JVM ended unasked, and while it had the task. */
    public Lost(boolean mayBeTheCause) {
      this.mayBeTheCause = mayBeTheCause;
    }
  }

  /** Runs this replication of the scenario's simulation. */
  public Observation run(Simulation first, Engine engine) {
    long seed = Aggregate.seed(first.seed(), replication);
    try {
      Result result = first.seed(seed).run(engine);
      Coverage covered = known.plus(Coverage.of(result));
      return new Observation(
          scenario,
          replication,
          result.digest(),
          result.events().committed(),
          ResultTree.of(result, first.model(), known),
          result.warnings(),
          covered.beyond(known),
          covered.names().size());
    } catch (SimulationException e) {
      throw new SimulationException(
          "replication %d (--seed %d): %s".formatted(replication, seed, e.getMessage()),
          e.getCause());
    }
  }
}
