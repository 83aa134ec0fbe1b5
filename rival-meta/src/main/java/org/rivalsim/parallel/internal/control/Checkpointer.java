package org.rivalsim.parallel.internal.control;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Input;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.internal.stepping.Cut;

/**
 * Takes a run's state at a fence, for a checkpoint or for other nodes, and knows the state that it
 * starts from. The defaults are those of a run in one JVM without checkpoints.
 */
public interface Checkpointer {
  Checkpointer NONE = new Checkpointer() {};

  /** That of a run which takes over the objects of a cut. */
  static Checkpointer startingAt(Cut cut) {
    long time = cut.time();
    Outcome outcome = cut.outcome();
    return new Checkpointer() {
      @Override
      public long startTime() {
        return time;
      }

      @Override
      public Outcome outcome(Blueprint run) {
        return outcome;
      }
    };
  }

  /** The tick before which all had been handled when the lanes started. */
  default long startTime() {
    return 0;
  }

  /** The tick up to which the stop condition had been tested by then. */
  default long lastStopCheck() {
    return startTime();
  }

  /** What the run had gathered by then. */
  default Outcome outcome(Blueprint run) {
    return new Outcome(run);
  }

  /** Every input that is known when the lanes start, also those that the outcome has already. */
  default List<Input> inputs(Blueprint run) {
    return run.simulation().inputs();
  }

  /**
   * Hears of an input that has been sent in, before its object and its sender do. If the run keeps
   * checkpoints, nothing refuses the input afterwards.
   *
   * @throws org.rivalsim.InputException to refuse the input
   */
  default void sent(Input input) {}

  /**
   * How far earlier lanes had got with output and inputs. The run repeats that stretch flat out,
   * and a new input arrives after it.
   */
  default long earliestInput() {
    return 0;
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

  /** Whether the objects are to be saved before they finish, for a later end. */
  default boolean savesAtEnd(Outcome outcome) {
    return false;
  }

  /** As {@link #save}, at the fence at which the run ends, which may be NEVER. */
  default void saveAtEnd(long fence, Outcome outcome, Effort effort) {}

  /** Hears the reports on which the stop condition has just held, before the objects finish. */
  default void stopConditionHeld(Outcome outcome, List<ObjectReport> reports) {}

  /**
   * Hears what the result was made from, once all output is released. Not called for a run that a
   * request has stopped, since that run can go on.
   *
   * @param effort the {@link #total}
   */
  default void finished(
      Outcome.Ending ending,
      Outcome outcome,
      List<ObjectReport> reports,
      Effort effort,
      List<String> warnings,
      @Nullable String engineChoice) {}

  /** What the lanes go on from, unless that is the run's start or a checkpoint. */
  default @Nullable Handover handedOver() {
    return null;
  }

  /** Why a node cannot be drained, as far as that shows without halting. */
  default Optional<String> obstacleToDraining(String node) {
    return Optional.of("the run has no worker nodes");
  }

  /** Ends these lanes, which have all reported their objects, and goes on with others. */
  default void handOver(Handover handover) {
    throw new IllegalStateException("a run in one JVM hands nothing over");
  }

  /** Adds what was spent before the lanes started, and between nodes. */
  default Effort total(Effort own) {
    return own;
  }
}
