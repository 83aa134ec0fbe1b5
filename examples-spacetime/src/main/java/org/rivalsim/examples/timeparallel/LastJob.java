package org.rivalsim.examples.timeparallel;

/** The state of a single-server queue: when its latest job came and when it leaves, in ticks. */
record LastJob(long arrival, long departure) {
  static final LastJob NONE = new LastJob(0, 0);

  /** Returns the work in the system just after the arrival. */
  long backlog() {
    return departure - arrival;
  }
}
