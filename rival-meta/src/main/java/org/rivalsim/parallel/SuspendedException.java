package org.rivalsim.parallel;

import java.math.BigDecimal;

/**
 * Takes the place of the result of a run that was {@linkplain Admin.Suspend suspended}. Nothing has
 * failed: the run can be resumed from its checkpoints.
 */
public final class SuspendedException extends RuntimeException {
  private final double time;

  /** Creates the exception for a run whose last checkpoint is of this model time. */
  public SuspendedException(double time) {
    super(
        "The run was suspended at time "
            + BigDecimal.valueOf(time).stripTrailingZeros().toPlainString());
    this.time = time;
  }

  /** The model time from which the run will go on. */
  public double time() {
    return time;
  }
}
