package org.rivalsim.examples.queueing;

import org.rivalsim.Ref;
import org.rivalsim.Shared;
import org.rivalsim.SimulationObject;

/** Feeds jobs into a network. It sends each one gap ahead, so that receivers hear of it early. */
public final class Source extends SimulationObject<String> {
  private final Shared<Arrivals> arrivals;
  private final Ref<Job> target;
  private long made;

  /** Creates a source. Send it nothing. */
  public Source(Shared<Arrivals> arrivals, Ref<Job> target) {
    this.arrivals = arrivals;
    this.target = target;
  }

  @Override
  protected void start() {
    receive("next");
  }

  @Override
  protected void receive(String cue) {
    Job job = arrivals.get().next(made++, now(), random("arrivals"));
    if (job != null) {
      double gap = Math.max(0, job.born() - now());
      send(target, job, gap);
      send(self(), cue, gap);
    }
  }
}
