package org.rivalsim.parallel.internal.balance;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rivalsim.parallel.internal.optimism.Optimism;

/**
 * Chooses how many lanes to use. A model that plainly allows more gets them at once, and any other
 * gets a trial when the run has gone on for a while. A change stands only if the run then is
 * faster, and each trial doubles the wait for the next. Times are nanoseconds since the run began.
 */
final class LaneChooser {
  /**
   * The first wait, and how long the first trial of several lanes may take. The compiler needs a
   * core meanwhile.
   */
  private static final long PATIENCE = 3_000_000_000L;

  /** A request that costs this many steps pays for being handled speculatively. */
  static final int LONG_REQUEST = 12;

  /** The gain that more lanes must bring. Fewer lanes win a tie, since they leave cores free. */
  static final double BETTER = 1.08;

  /** A change of lanes that has yet to prove itself against the rate before it. */
  private record Trial(int lanesBefore, double rateBefore, long deadline) {}

  private final int most;
  private @Nullable Trial trial;
  private long lastTrial;

  /** Whether the run has its lanes since the model plainly allowed them. */
  private boolean onSight;

  /** When there was last no reason to try fewer lanes. */
  private long lastSure;

  private long wait = PATIENCE;
  private boolean everParallel;

  /** Whether the lanes in use have beaten fewer while both ran compiled code, and clearly. */
  private boolean proven;

  private String reason;

  LaneChooser(int most, int atStart) {
    this.most = most;
    onSight = atStart > 1;
    everParallel = onSight;
    reason =
        onSight
            ? "it has many objects, and lookahead"
            : "its requests are small and it has little lookahead";
  }

  /** Why the run has the lanes that it has. */
  String reason() {
    return reason;
  }

  /**
   * How many lanes the run should have now.
   *
   * @param expected how long the whole run will take at its present pace
   */
  int wanted(Epoch recent, int lanes, long now, long expected) {
    if (trial != null) {
      return judge(trial, recent, lanes, now);
    }

    boolean isLong = recent.stepsPerRequest() >= LONG_REQUEST;
    int plain = isLong ? most : (int) Math.min(most, recent.density() / Optimism.DENSE);
    // The lanes of a first trial have only beaten code that was not compiled.
    boolean inDoubt =
        recent.busyLanes() < BETTER * BETTER * lanes / 2 || (onSight && plain <= lanes / 2);
    lastSure = inDoubt ? lastSure : now;
    if (lastTrial == 0 && plain > lanes) {
      onSight = true;
      return plain;
    } else if (now - lastTrial < wait) {
      return lanes;
    } else if (lanes > 1 && now - lastSure > PATIENCE / 2) {
      onSight = false;
      return lanes / 2;
    } else if (plain > lanes) {
      return plain;
    } else if (expected < 10 * PATIENCE) {
      return lanes; // Any other trial may well fail, which only a long run does not feel.
    } else if (lanes > 1 && !proven && now - lastTrial > 4 * wait) {
      return lanes / 2;
    }
    return Math.min(most, 2 * lanes);
  }

  private int judge(Trial tried, Epoch recent, int lanes, long now) {
    double gain = recent.rate() / tried.rateBefore;
    boolean more = lanes > tried.lanesBefore;
    if (more ? gain > BETTER : gain > 1 && now >= tried.deadline) {
      reason =
          more
              ? "that was faster than " + tried.lanesBefore
              : tried.lanesBefore + " were no faster";
      proven = false;
      conclude(now);
    } else if (now >= tried.deadline) {
      reason =
          String.format(
              Locale.ROOT, "%d %s %.2f times as fast", lanes, lanes == 1 ? "was" : "were", gain);
      proven = !more && gain * BETTER * BETTER * BETTER < 1;
      return tried.lanesBefore;
    }
    return lanes;
  }

  /** Hears that the run changes its lanes as wanted. */
  void changed(int from, Epoch recent, long now) {
    if (trial != null) {
      conclude(now);
    } else {
      trial = new Trial(from, recent.rate(), now + (everParallel ? PATIENCE / 8 : PATIENCE));
      reason = "the run ended during a trial";
      everParallel = true;
    }
  }

  /** Hears that the objects cannot be shared out among more lanes. */
  void cannotShare(long now) {
    reason = "too few objects have most of the work";
    conclude(now);
  }

  private void conclude(long now) {
    wait = lastTrial == 0 ? wait : 2 * wait;
    lastTrial = now;
    trial = null;
  }
}
