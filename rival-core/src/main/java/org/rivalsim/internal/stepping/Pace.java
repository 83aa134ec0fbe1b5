package org.rivalsim.internal.stepping;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.rivalsim.InputException;
import org.rivalsim.internal.event.Ticks;
import org.slf4j.LoggerFactory;

/** Ties model time to a clock, whose readings it is given in nanoseconds. */
public final class Pace {
  /** How long a run that is ahead of the clock waits before it looks again. */
  public static final Duration STEP = Duration.ofMillis(20);

  /** A run is behind from this lag on, and has caught up at a tenth of it. */
  private static final double LATE_SECONDS = 1;

  private final Ticks ticks;
  private final double ticksPerSecond;
  private boolean running;
  private long firstTick;
  private long firstNanos;
  private boolean behind;
  private double worstLag;
  private volatile double shownLag;

  public Pace(double unitsPerSecond, Ticks ticks) {
    this.ticks = ticks;
    ticksPerSecond = checked(unitsPerSecond) * (double) ticks.perUnit();
  }

  public static double checked(double unitsPerSecond) {
    if (!(unitsPerSecond > 0 && Double.isFinite(unitsPerSecond))) {
      throw new InputException("the pace must be a finite number above 0, not " + unitsPerSecond);
    }
    return unitsPerSecond;
  }

  /** Model time stands still until {@link #tickAt} is next called, and goes on from this tick. */
  public void holdAt(long tick) {
    running = false;
    firstTick = tick;
  }

  /** The tick that is due at a reading of the clock; NEVER past the last one. */
  public long tickAt(long nanos) {
    if (!running) {
      running = true;
      firstNanos = nanos;
    }
    long tick =
        Ticks.plus(firstTick, (long) (ticksPerSecond * (double) (nanos - firstNanos) / 1e9));
    return tick > Ticks.LAST ? Ticks.NEVER : tick;
  }

  /** How long the clock takes from one tick to another. */
  public double secondsBetween(long tick, long later) {
    return (double) (later - tick) / ticksPerSecond;
  }

  /** Hears how far the run has come, and logs when it falls behind and when it has caught up. */
  public void reached(long tick, long nanos) {
    double lag =
        (double) (nanos - firstNanos) / 1e9 - secondsBetween(firstTick, Math.max(firstTick, tick));
    worstLag = Math.max(worstLag, lag);
    if (!behind && lag >= LATE_SECONDS) {
      behind = true;
      LoggerFactory.getLogger(Pace.class)
          .warn("At time {} the run has fallen {} behind its pace", ticks.text(tick), text(lag));
    } else if (behind && lag < LATE_SECONDS / 10) {
      behind = false;
      LoggerFactory.getLogger(Pace.class)
          .info("At time {} the run has caught up with its pace", ticks.text(tick));
    }
    shownLag = behind ? lag : 0;
  }

  /** 0 unless the run is behind. Any thread may ask. */
  public double secondsBehind() {
    return shownLag;
  }

  /** For the result, if the run was ever behind. */
  public Optional<String> warning() {
    return worstLag < LATE_SECONDS
        ? Optional.empty()
        : Optional.of("The run fell behind its pace, by up to " + text(worstLag) + ".");
  }

  private static String text(double seconds) {
    return String.format(Locale.ROOT, "%.1f s", seconds);
  }
}
