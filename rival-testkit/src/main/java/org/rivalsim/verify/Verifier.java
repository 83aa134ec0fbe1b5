package org.rivalsim.verify;

import java.util.ArrayList;
import java.util.List;
import org.rivalsim.Engine;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.sequential.SequentialRun;

/**
 * Checks a model. The checks run it several times, and repeat requests as a rollback would. The
 * simulation's own output and trace sinks are not called.
 */
public final class Verifier {
  private Verifier() {}

  /**
   * Looks for modelling mistakes, then compares one run of the engine with the sequential run,
   * event by event.
   *
   * @throws SimulationException if the model fails sequentially, and no mistake explains it
   */
  public static Verdict verify(Simulation simulation, Engine engine) {
    Simulation silent = simulation.output(output -> {}).trace(event -> {});
    Inspector inspector = new Inspector(simulation.ticksPerUnit());
    Reference reference;
    try {
      new SequentialRun(silent, inspector).run();
      reference = new Reference(silent);
    } catch (SimulationException failure) {
      if (inspector.findings().isEmpty()) {
        throw failure;
      }
      return new Verdict("", 0, inspector.findings());
    }
    List<Finding> findings = new ArrayList<>(inspector.findings());
    reference.compare(engine).ifPresent(findings::add);
    return new Verdict(reference.digest(), reference.events(), findings);
  }
}
