package org.rivalsim.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.rivalsim.Engine;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.debug.Debugger;

/**
 * Checks a model. The checks run it several times, and repeat requests as a rollback would. The
 * simulation's own output and trace sinks are not called.
 */
public final class Verifier {
  private static final int DEFAULT_SCHEDULES = 20;

  /** Time Warp with each kind of cancellation, whatever the engine under test is. */
  private static final int FORCED_SCHEDULES = 2;

  private Verifier() {}

  /**
   * Looks for modelling mistakes, then compares one run of the engine, and two that roll back, with
   * the sequential run, event by event.
   *
   * @throws SimulationException if the model fails sequentially, and no mistake explains it
   */
  public static Verdict verify(Simulation simulation, Engine engine) {
    List<Finding> findings = new ArrayList<>(mistakes(simulation));
    Reference reference;
    try {
      reference = new Reference(silent(simulation));
    } catch (SimulationException failure) {
      if (findings.isEmpty()) {
        throw failure;
      }
      return new Verdict("", 0, findings);
    }
    reference.compare(engine).ifPresent(findings::add);
    for (int schedule = 0; findings.isEmpty() && schedule < FORCED_SCHEDULES; schedule++) {
      under(schedule, reference).ifPresent(findings::add);
    }
    return new Verdict(reference.digest(), reference.events(), findings);
  }

  /** As {@link #assertDeterministic(Simulation, int)}, with 20 schedules. */
  public static void assertDeterministic(Simulation simulation) {
    assertDeterministic(simulation, DEFAULT_SCHEDULES);
  }

  /**
   * For a unit test: looks for modelling mistakes, then runs the parallel engine on the calling
   * thread under shuffled schedules, which are the same every time.
   *
   * @throws AssertionError if there is a mistake, or a run departs from the sequential one
   * @throws SimulationException if the model fails sequentially, and no mistake explains it
   */
  public static void assertDeterministic(Simulation simulation, int schedules) {
    if (schedules < 1) {
      throw new IllegalArgumentException("schedules must be 1 or more, not " + schedules);
    }
    List<Finding> mistakes = mistakes(simulation);
    if (!mistakes.isEmpty()) {
      throw new AssertionError(new Verdict("", 0, mistakes).toString());
    }
    Reference reference = new Reference(silent(simulation));
    for (int schedule = 0; schedule < schedules; schedule++) {
      Optional<Finding> difference = under(schedule, reference);
      if (difference.isPresent()) {
        throw new AssertionError(difference.get().explanation());
      }
    }
  }

  private static Optional<Finding> under(int schedule, Reference reference) {
    String where = "Under " + Schedules.describe(schedule) + ": ";
    return reference
        .compare(Schedules.engine(schedule))
        .map(one -> new Finding(one.kind(), one.object(), one.time(), where + one.explanation()));
  }

  private static List<Finding> mistakes(Simulation simulation) {
    try {
      return new Inspector(silent(simulation)).findMistakes();
    } catch (SimulationException failure) {
      if (Debugger.isAttached()) {
        // The inspector copies sites, so no breakpoint in a process has seen the failure yet.
        var unused = Engine.sequential().run(silent(simulation));
      }
      throw failure;
    }
  }

  private static Simulation silent(Simulation simulation) {
    return simulation.output(output -> {}).trace(event -> {});
  }
}
