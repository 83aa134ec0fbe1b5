package org.rivalsim.examples.tutorial;

import org.rivalsim.Simulation;
import org.rivalsim.parallel.ParallelEngine;

public class Both {
  public static void main(String[] args) {
    Simulation simulation = Simulation.of(new Shop()).until(100_000).warmup(100);
    System.out.println(simulation.run().digest());
    System.out.println(simulation.run(ParallelEngine.create()).digest());
  }
}
