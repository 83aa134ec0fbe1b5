package org.rivalsim.parallel.internal.control;

import java.util.OptionalLong;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.Outcome;

/** Keeps a run's checkpoints, and knows the one it starts from. The defaults keep none. */
public interface Checkpointer {
  Checkpointer NONE = new Checkpointer() {};

  /** The tick before which all had been handled when the lanes started. */
  default long startTime() {
    return 0;
  }

  /** What the run had gathered by then. */
  default Outcome outcome(Blueprint run) {
    return new Outcome(run);
  }

  default boolean keepsCheckpoints() {
    return false;
  }

  /** The tick of the first checkpoint. */
  default long firstSave() {
    return Ticks.NEVER;
  }

  /**
   * Called when quiet at a checkpoint's fence, after every lane has reported its saved objects.
   * Returns the tick of the next.
   */
  default long save(long time, Outcome outcome, Effort effort) {
    return Ticks.NEVER;
  }

  /** As {@link #save}, but returns the tick from which the run can be resumed, if it can. */
  default OptionalLong suspend(long time, Outcome outcome, Effort effort) {
    return OptionalLong.empty();
  }

  /** Adds what was spent before the lanes started, and between nodes. */
  default Effort total(Effort own) {
    return own;
  }
}
