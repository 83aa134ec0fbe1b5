package org.rivalsim.parallel.internal.balance;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Tells when the JIT compiler has done the bulk of its work. Until then it needs a core, small
 * requests look large, and lanes fight over the counters of code that is being profiled.
 */
public final class WarmUp {
  private static final long WINDOW_NANOS = 200_000_000;

  /** An application around the run may never leave the other cores alone. */
  private static final long LONGEST_NANOS = 5_000_000_000L;

  /** The share of a core that threads other than lanes may still take. */
  private static final double QUIET = 0.3;

  private final LongSupplier processNanos;
  private long since;
  private long processSince = -1;
  private boolean over;

  /** Takes a clock of the processor time that all threads have used. */
  public WarmUp(LongSupplier processNanos) {
    this.processNanos = processNanos;
  }

  public static WarmUp ofThisProcess() {
    return new WarmUp(
        () -> ProcessHandle.current().info().totalCpuDuration().map(Duration::toNanos).orElse(0L));
  }

  /** Takes the nanoseconds since the run began, and the lanes that are busy. */
  boolean isOver(long elapsed, int lanes) {
    if (!over && (processSince < 0 || elapsed - since >= WINDOW_NANOS)) {
      long used = processNanos.getAsLong();
      over =
          elapsed > LONGEST_NANOS
              || (processSince >= 0
                  && (double) (used - processSince) < (lanes + QUIET) * (double) (elapsed - since));
      since = elapsed;
      processSince = used;
    }
    return over;
  }
}
