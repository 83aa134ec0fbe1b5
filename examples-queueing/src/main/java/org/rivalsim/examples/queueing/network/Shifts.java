package org.rivalsim.examples.queueing.network;

import org.rivalsim.examples.queueing.StationSpec;
import org.rivalsim.examples.queueing.input.Clock;
import org.rivalsim.spi.Parameters;

/**
 * How many servers are on duty over time. When their number falls, idle ones leave first.
 *
 * @param isUnlimited whether any shift has infinitely many, so that no share of them is busy
 */
record Shifts(Steps steps, boolean scheduled, boolean isUnlimited) {
  private Shifts(Steps steps, boolean scheduled) {
    this(steps, scheduled, steps.maximumFrom(0) == StationSpec.UNLIMITED);
  }

  /** Reads a station's {@code servers}: a number, {@code infinite}, or a schedule. */
  static Shifts read(Parameters station, Clock clock) {
    if (!station.isSection("servers")) {
      Parameters given = station.withDefault("servers", "1");
      return new Shifts(Steps.constant(StationPlan.countOrUnlimited(given, "servers", 1)), false);
    }
    Parameters section = station.section("servers").allowOnly("schedule", "repeat");
    Steps steps =
        Steps.read(
            section,
            "schedule",
            "servers",
            step -> StationPlan.countOrUnlimited(step, "servers", 0),
            clock);
    if (steps.maximumFrom(0) == 0) {
      throw section.error("schedule", "no server is ever on duty");
    }
    return new Shifts(steps, true);
  }

  /** These shifts until a time, and others from then on. */
  Shifts until(double time, Shifts later) {
    return new Shifts(steps.until(time, later.steps), true);
  }

  int servers(long shift) {
    return (int) steps.value(shift);
  }

  double end(long shift) {
    return steps.start(shift + 1);
  }

  /** The most servers that this shift or a later one has. */
  int mostFrom(long shift) {
    return (int) steps.maximumFrom(shift);
  }

  /** Whether a mean number on duty is worth giving. */
  boolean hasMean() {
    return scheduled && !isUnlimited;
  }

  /** The most servers that the shift at a time or a later one has. */
  int mostAfter(double time) {
    return (int) steps.maximumAfter(time);
  }
}
