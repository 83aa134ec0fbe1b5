package org.rivalsim.examples.queueing;

import org.rivalsim.Model;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;

public class Mm1 implements Model {
  static class Queue extends SimulationObject<String> {
    private double freeAt; // when the server will have served everyone who is here

    @Override
    protected void start() {
      schedule("customer", random("arrivals").exponential(1.0));
    }

    @Override
    protected void receive(String customer) {
      double begins = Math.max(now(), freeAt);
      observe("wait", begins - now());
      freeAt = begins + random("service").exponential(0.5);
      schedule("customer", random("arrivals").exponential(1.0));
    }
  }

  @Override
  public void build(World world) {
    world.add("queue", Queue::new);
  }

  public static void main(String[] args) {
    var result = Simulation.of(new Mm1()).until(100_000).warmup(100).run();
    System.out.println(result.statistics().tally("wait"));
  }
}
