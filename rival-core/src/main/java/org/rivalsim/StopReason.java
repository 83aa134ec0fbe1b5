package org.rivalsim;

/** Why a run ended. */
public enum StopReason {
  /** It reached {@code until} with more to do. */
  UNTIL,
  /** Nothing was left to do. */
  DRAINED,
  /** A stop condition held, or it was told to stop. */
  STOPPED
}
