package org.rivalsim.examples.phold;

import umontreal.ssj.simevents.Event;
import umontreal.ssj.simevents.Simulator;
import umontreal.ssj.simevents.eventlist.Henriksen;

/** SSJ with Henriksen's event list. */
final class SsjLoop extends Peer {
  private final Simulator simulator = new Simulator();

  SsjLoop(Phold phold) {
    super(phold);
    simulator.init(new Henriksen());
  }

  @Override
  void schedule(int object, double delay) {
    after(delay, () -> handle(object));
  }

  @Override
  void loop(double until) {
    after(until, simulator::stop);
    simulator.start();
  }

  private void after(double delay, Runnable action) {
    new Event(simulator) {
      @Override
      public void actions() {
        action.run();
      }
    }.schedule(delay);
  }
}
