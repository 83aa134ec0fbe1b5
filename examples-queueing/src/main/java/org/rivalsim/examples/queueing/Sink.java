package org.rivalsim.examples.queueing;

import org.rivalsim.SimulationObject;

/** Takes jobs out of a network. */
public final class Sink extends SimulationObject<Job> {
  /** The tally of the time from a job's birth until it leaves, served. */
  public static final String TIME_IN_SYSTEM = "time in system";

  /** Creates a sink. */
  public Sink() {}

  @Override
  protected void receive(Job job) {
    observe(TIME_IN_SYSTEM, now() - job.born());
  }
}
