package org.rivalsim.internal.experiment;

import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.rivalsim.Engine;
import org.rivalsim.Model;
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
 * @param previous the replication of the same runner's task before; 0 if there was none
 * @param known what earlier runs recorded, for which this one gives results too
 */
public record Task(int scenario, int replication, int previous, Coverage known) {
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
    return observe(first.seed(), first.model(), seed -> first.seed(seed).run(engine), List.of());
  }

  /**
   * Has a function make the run, given this replication's seed.
   *
   * @param warnings those that the run has beside its own; the function may add to them
   */
  public Observation observe(
      long firstSeed, Model model, LongFunction<Result> run, List<String> warnings) {
    long seed = Aggregate.seed(firstSeed, replication);
    try {
      Result result = run.apply(seed);
      Coverage covered = known.plus(Coverage.of(result));
      return new Observation(
          scenario,
          replication,
          result.digest(),
          result.events().committed(),
          ResultTree.of(result, model, known),
          Stream.concat(result.warnings().stream(), warnings.stream()).toList(),
          covered.beyond(known),
          covered.names().size());
    } catch (SimulationException e) {
      throw new SimulationException(
          "replication %d (--seed %d): %s".formatted(replication, seed, e.getMessage()),
          e.getCause());
    }
  }
}
