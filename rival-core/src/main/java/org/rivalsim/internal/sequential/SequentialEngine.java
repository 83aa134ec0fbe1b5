package org.rivalsim.internal.sequential;

import org.rivalsim.Engine;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SteppedRun;
import org.rivalsim.internal.debug.Debugger;
import org.rivalsim.internal.stepping.Steps;

/** Runs one request at a time on the calling thread. */
public enum SequentialEngine implements Engine {
  INSTANCE;

  @Override
  public Result run(Simulation simulation) {
    return Debugger.run(new SequentialRun(simulation), time -> {});
  }

  @Override
  public SteppedRun open(Simulation simulation) {
    return new Steps(new SequentialRun(simulation).started());
  }
}
