package org.rivalsim.verify.internal.harness;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Result;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.internal.stepping.Stepper;
import org.rivalsim.parallel.internal.control.ConductedStepper;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Settings;

/** Steps a {@link ShuffledRun}, and lets a test steer the run before each step. */
final class ShuffledStepper extends ConductedStepper {
  private final ShuffledRun run;
  private final Settings settings;
  private final long seed;
  private final Consumer<ShuffledRun> beforeEachStep;

  ShuffledStepper(
      ShuffledRun run, Settings settings, long seed, Consumer<ShuffledRun> beforeEachStep) {
    super(run::ask, run::finish);
    this.run = run;
    this.settings = settings;
    this.seed = seed;
    this.beforeEachStep = beforeEachStep;
  }

  @Override
  public @Nullable Result advance(long tick) {
    beforeEachStep.accept(run);
    return super.advance(tick);
  }

  @Override
  public Stepper goOnFrom(Cut cut) {
    RunPlan plan = new RunPlan(cut.run(), settings, settings.workers);
    return new ShuffledStepper(
        new ShuffledRun(plan, cut, seed + 1, 1), settings, seed + 1, beforeEachStep);
  }
}
