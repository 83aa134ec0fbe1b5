package org.rivalsim.examples.queueing;

/** What flows through a network. Implement it with a record to carry more. */
public interface Job {
  /** Its class. */
  JobClass jobClass();

  /** When it entered the network. */
  double born();

  /** A job that carries nothing else. */
  static Job of(JobClass jobClass, double born) {
    return new PlainJob(jobClass, born);
  }
}
