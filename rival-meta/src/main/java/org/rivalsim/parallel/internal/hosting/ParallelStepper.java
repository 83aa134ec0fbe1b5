package org.rivalsim.parallel.internal.hosting;

import org.rivalsim.Simulation;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.internal.stepping.Stepper;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.internal.control.ConductedStepper;
import org.rivalsim.parallel.internal.placement.Settings;

/** Steps a run on threads of this JVM. */
public final class ParallelStepper extends ConductedStepper {
  private final LiveRun live;
  private final Settings settings;

  public ParallelStepper(Simulation simulation, Settings settings) {
    this(LocalRun.start(simulation, settings), settings);
  }

  private ParallelStepper(LiveRun live, Settings settings) {
    super(live::ask, live::await);
    this.live = live;
    this.settings = settings;
  }

  /** A fork is for looking ahead, so it has no pace. */
  @Override
  public Stepper goOnFrom(Cut cut) {
    Settings unpaced = settings.copy();
    unpaced.pace = 0;
    return new ParallelStepper(LocalRun.goOnFrom(cut, unpaced), unpaced);
  }

  @Override
  public void close() {
    live.close();
  }
}
