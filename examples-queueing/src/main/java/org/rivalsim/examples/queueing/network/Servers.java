package org.rivalsim.examples.queueing.network;

import java.util.Collection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The jobs that a station is serving. */
sealed interface Servers permits DedicatedServers, BatchServers, SharedProcessor {
  static Servers of(StationPlan plan, Resolution resolution, Meter meter) {
    if (plan.batch != null) {
      return new BatchServers(plan.batch.max(), resolution, meter);
    }
    return plan.discipline == Discipline.PROCESSOR_SHARING
        ? new SharedProcessor()
        : new DedicatedServers(plan.preemption != Preemption.NONE, resolution);
  }

  /**
   * Sets how many servers can work from now on: on duty, not down, and not held by a blocked job.
   */
  void setUsable(int usable, double now);

  /** Whether one more service can start. */
  boolean isFree();

  /** Starts a job whose {@link Visit#work} is known. */
  void start(Visit visit, double now);

  /** When the next service ends; infinite if none will. */
  double nextEnd();

  /** Takes out the job whose service ends next. */
  Visit finishNext(double now);

  /** The number of servers at work. */
  int busy();

  Collection<Visit> visits();

  /** A job for each server at work. */
  default Collection<Visit> onePerServer() {
    return visits();
  }

  /** Whether all jobs share the servers, so that none waits and a failure only slows them. */
  default boolean areShared() {
    return false;
  }

  /** Whether a service that has only just started has a place left. */
  default boolean isFilling(double now) {
    return false;
  }

  /** The job that would be preempted first; null if none may be. */
  default @Nullable Visit victim() {
    return null;
  }

  /**
   * Stops the server of a job from {@link #onePerServer}, and hands each of its jobs to {@code
   * suspend}. The jobs then wait in the line, or else here for {@link #resume}.
   */
  void interrupt(Visit visit, Consumer<Visit> suspend, WaitingLine line);

  /** Gives the free servers to the interrupted jobs that wait here. */
  default void resume(double now) {}

  /** Notes that the job which finished last is blocked, and keeps its server. */
  default void hold() {}

  /** Lets a blocked job go. If that frees a server, returns the job from {@link #holders}. */
  default @Nullable Visit release(Visit visit) {
    return visit;
  }

  /** A job for each server that the blocked jobs keep. */
  default Collection<Visit> holders(Collection<Visit> blocked) {
    return blocked;
  }

  /** How many servers so many blocked jobs keep. */
  default int held(int blocked) {
    return blocked;
  }
}
