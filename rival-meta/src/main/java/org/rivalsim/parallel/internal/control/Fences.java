package org.rivalsim.parallel.internal.control;

import java.util.ArrayDeque;
import java.util.Comparator;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Settings;

/** The ticks at which a run has to stand still by its own schedule, and what is due there. */
public final class Fences {
  long nextStopCheck;
  long nextSave;

  private final Ticks ticks;
  private final long start;
  private final ArrayDeque<Settings.Retune> retunes = new ArrayDeque<>();

  Fences(RunPlan plan, Outcome outcome, Checkpointer checkpointer) {
    ticks = plan.run().ticks();
    start = checkpointer.startTime();
    nextStopCheck = outcome.nextStopCheck(start);
    nextSave = checkpointer.firstSave();
    plan.settings().retunes.stream()
        .filter(retune -> ticks.of(retune.time()) < plan.run().until())
        .sorted(Comparator.comparingDouble(Settings.Retune::time))
        .forEach(retunes::add);
  }

  /** A run that goes on from a checkpoint makes up for the earlier retunes there. */
  long next() {
    long retune = retunes.isEmpty() ? Ticks.NEVER : ticks.of(retunes.getFirst().time());
    return Math.min(Math.max(start, retune), Math.min(nextStopCheck, nextSave));
  }

  Settings.Retune takeRetune() {
    return retunes.removeFirst();
  }
}
