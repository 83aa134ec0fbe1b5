package org.rivalsim.parallel.internal.control;

import java.util.ArrayDeque;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.internal.stepping.Pace;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Settings;

/** The ticks at which a run has to stand still by its own schedule, and what is due there. */
public final class Fences {
  long nextStopCheck;
  long nextSave;

  /** Where the step at hand ends. */
  long endOfStep = Ticks.NEVER;

  /** Null if the run goes flat out. */
  final @Nullable Pace pace;

  private final Ticks ticks;
  private final long start;
  private final long repeatsUntil;
  private final ArrayDeque<Settings.Retune> retunes = new ArrayDeque<>();

  Fences(RunPlan plan, Outcome outcome, Checkpointer checkpointer) {
    ticks = plan.run().ticks();
    start = checkpointer.startTime();
    repeatsUntil = checkpointer.earliestInput();
    // A checkpoint is taken after the stop check at its fence, and a step ends before.
    nextStopCheck =
        outcome.nextStopCheck(
            plan.settings().stepped ? Math.max(0, start - 1) : checkpointer.lastStopCheck());
    pace = plan.settings().pace > 0 ? new Pace(plan.settings().pace, ticks) : null;
    holdPaceAt(start);
    nextSave = checkpointer.firstSave();
    plan.settings().retunes.stream()
        .filter(retune -> ticks.of(retune.time()) < plan.run().until())
        .sorted(Comparator.comparingDouble(Settings.Retune::time))
        .forEach(retunes::add);
  }

  /** A run that goes on from a checkpoint makes up for the earlier retunes there. */
  long next() {
    long retune = retunes.isEmpty() ? Ticks.NEVER : ticks.of(retunes.getFirst().time());
    return Math.min(
        Math.min(Math.max(start, retune), endOfStep), Math.min(nextStopCheck, nextSave));
  }

  void holdPaceAt(long tick) {
    if (pace != null) {
      pace.holdAt(Math.max(tick, repeatsUntil));
    }
  }

  Settings.Retune takeRetune() {
    return retunes.removeFirst();
  }
}
