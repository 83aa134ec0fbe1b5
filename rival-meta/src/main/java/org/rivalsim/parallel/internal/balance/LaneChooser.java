package org.rivalsim.parallel.internal.balance;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;

/**
 * Chooses how many lanes to use. A change is a trial, which stands only if the run then is faster,
 * and each trial doubles the wait for the next. Times are nanoseconds since the run began.
 */
final class LaneChooser {
  private static final long MILLISECOND = 1_000_000;
  private static final String TOO_SHORT = "the run was too short for more to pay";

  /** Several lanes have much of the code compiled again, which costs this share of the warm-up. */
  private static final double RECOMPILED = 0.75;

  /** Speculation is more code, and may well lose its trial, as no forecast knows its snapshots. */
  private static final long SPECULATION_COST = 3200 * MILLISECOND;

  private static final double LARGE_REQUEST_NANOS = 5_000;

  /** The first use of several lanes runs code that is not compiled yet. */
  private static final long FIRST_PATIENCE = 2000 * MILLISECOND;

  private static final long PATIENCE = 300 * MILLISECOND;
  private static final long FIRST_WAIT = 2000 * MILLISECOND;
  private static final long LONGEST_WAIT = 600_000 * MILLISECOND;

  /** Predictions can be wrong, so a long run tries more lanes in spite of them. */
  private static final long FIRST_BLIND_TRIAL = 30_000 * MILLISECOND;

  // Gains: to be predicted for a trial, to be measured in it, and to need no second one.
  private static final double PROMISING = 1.25;
  private static final double BETTER = 1.08;
  private static final double CLEAR = 1.5;

  /** A change of lanes that has yet to prove itself against the rate before it. */
  private record Trial(LaneTable before, int lanesBefore, double rateBefore, long deadline) {}

  private final RunPlan plan;
  private final RecentEpochs recent;
  private @Nullable Trial trial;
  private long nextTrial;
  private long nextBlindTrial = FIRST_BLIND_TRIAL;
  private long wait = FIRST_WAIT;
  private boolean everParallel;

  /** How long the compiler was busy at the start; 0 until that is over. */
  private long warmUp;

  /** That of fewer lanes, if those have lost a trial and not had another. */
  private double beatenRate;

  private String reason = TOO_SHORT;

  LaneChooser(RunPlan plan, RecentEpochs recent) {
    this.plan = plan;
    this.recent = recent;
  }

  /** Why the run has the lanes that it has. */
  String reason() {
    return trial != null ? "the run ended during a trial" : reason;
  }

  void warmedUp(long now) {
    warmUp = warmUp == 0 ? now : warmUp;
  }

  boolean isReady(long now) {
    return plan.choosesLanes() && trial == null && now >= nextTrial;
  }

  /** Returns the table to go back to, if a trial has just failed. */
  @Nullable LaneTable judge(int lanes, long now) {
    Trial tried = trial;
    if (tried == null) {
      return null;
    }
    double gain = recent.rate() / tried.rateBefore;
    boolean more = lanes > tried.lanesBefore;
    // Fewer lanes win a tie, since they leave cores free.
    if (gain > (more ? BETTER : 1)) {
      beatenRate = more ? tried.rateBefore : 0;
      conclude(
          more
              ? "that was faster than " + tried.lanesBefore
              : tried.lanesBefore + " were no faster",
          now);
    } else if (now >= tried.deadline) {
      conclude(text("%d %s %.2f times as fast", lanes, lanes == 1 ? "was" : "were", gain), now);
      return tried.before;
    }
    return null;
  }

  private void conclude(String why, long now) {
    trial = null;
    reason = why;
    nextTrial = now + wait;
    wait = Math.min(2 * wait, LONGEST_WAIT);
  }

  /** Begins a trial with more or fewer lanes, if one is worth making, and returns its table. */
  @Nullable LaneTable beginTrial(Forecast forecast, LaneTable current, int lanes, long now) {
    LaneTable other = choose(forecast, current, lanes, now);
    if (other != null) {
      long patience = everParallel ? PATIENCE : FIRST_PATIENCE;
      trial = new Trial(current, lanes, recent.rate(), now + patience);
      everParallel = true;
    }
    return other;
  }

  private @Nullable LaneTable choose(Forecast forecast, LaneTable current, int lanes, long now) {
    double expected = forecast.speedUp(current, lanes);
    Partitioner.Choice best = bestOfMore(forecast, lanes, expected);
    if (best.table().lanesInUse() > lanes && best.speedUp() > PROMISING * expected) {
      double speculative = forecast.speculativeShare(best.table().lanesInUse());
      boolean worthIt =
          everParallel || isWorthCompiling(forecast.epoch(), best.speedUp(), speculative, now);
      reason = worthIt ? reason : TOO_SHORT;
      return worthIt ? best.table() : null;
    } else if (best.table().lanesInUse() > lanes && now >= nextBlindTrial) {
      nextBlindTrial = now + Math.max(FIRST_BLIND_TRIAL, now);
      return best.table();
    } else if (lanes > 1) {
      return isInDoubt(forecast, lanes / 2) ? forecast.best(lanes / 2, null).table() : null;
    }
    nextTrial = now + Math.min(FIRST_WAIT, now / 2);
    if (!everParallel) {
      reason =
          text(
              "more were predicted to be at most %.2f times as fast, with requests of %.0f ns",
              best.speedUp(), recent.nanosPerRequest());
    }
    return null;
  }

  /** Twice as many lanes, or more again for as long as that is promising. */
  private Partitioner.Choice bestOfMore(Forecast forecast, int lanes, double expected) {
    if (lanes == plan.lanes()) {
      return new Partitioner.Choice(plan.table(), expected);
    }
    int more = Math.min(2 * lanes, plan.lanes());
    Partitioner.Choice best = forecast.best(more, null);
    while (more < plan.lanes()) {
      more = Math.min(2 * more, plan.lanes());
      Partitioner.Choice choice = forecast.best(more, null);
      best = choice.speedUp() > PROMISING * Math.max(expected, best.speedUp()) ? choice : best;
    }
    return best;
  }

  private boolean isInDoubt(Forecast forecast, int fewer) {
    // A run also gets faster by itself, so a narrow win has to be repeated the other way round.
    boolean unconfirmed = recent.rate() < CLEAR * beatenRate;
    beatenRate = 0;
    // The work that counted, at its cost on one lane, shows how many lanes' worth is being done.
    return unconfirmed || recent.rate() * forecast.nanosPerRequest() < BETTER * fewer;
  }

  /** A run with no end in sight is taken to go on for twice as long as it has. */
  private boolean isWorthCompiling(Epoch past, double speedUp, double speculative, long now) {
    long until = plan.run().until();
    double left = until == Ticks.NEVER ? 2.0 * (double) now : past.nanosToReach(until);
    return recent.nanosPerRequest() > LARGE_REQUEST_NANOS
        || left - left / speedUp > RECOMPILED * (double) warmUp + speculative * SPECULATION_COST;
  }

  @SuppressWarnings("AnnotateFormatMethod") // Its annotation would be one more dependency.
  private static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
