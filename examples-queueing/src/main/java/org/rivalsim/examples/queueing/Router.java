package org.rivalsim.examples.queueing;

import org.rivalsim.Ref;
import org.rivalsim.Shared;
import org.rivalsim.SimulationObject;

/** Passes each job on at once. Of those that leave it tallies {@link Sink#TIME_IN_SYSTEM}. */
public final class Router extends SimulationObject<Job> {
  private final Shared<Routing> routing;

  /** Creates a router. */
  public Router(Shared<Routing> routing) {
    this.routing = routing;
  }

  @Override
  protected void receive(Job job) {
    Ref<Job> next = routing.get().choose(random("routing"));
    if (next == null) {
      observe(Sink.TIME_IN_SYSTEM, now() - job.born());
    } else {
      send(next, job);
    }
  }
}
