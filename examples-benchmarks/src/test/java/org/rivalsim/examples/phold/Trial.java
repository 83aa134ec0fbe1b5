package org.rivalsim.examples.phold;

import java.util.Locale;
import org.rivalsim.Engine;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.ParallelEngine;

/**
 * One timed run in a fresh JVM, with no warm-up. Takes ENGINE OBJECTS POPULATION WORK LOOKAHEAD
 * UNTIL, and prints the events and the seconds. An engine is {@code plain}, {@code ssj}, {@code
 * sequential} or HOSTING/PROTOCOL.
 */
final class Trial {
  private Trial() {}

  public static void main(String[] args) {
    String engine = args[0];
    Phold phold =
        new Phold(
            Integer.parseInt(args[1]),
            Integer.parseInt(args[2]),
            Integer.parseInt(args[3]),
            0.25,
            Double.parseDouble(args[4]));
    double until = Double.parseDouble(args[5]);
    if (engine.equals("plain") || engine.equals("ssj")) {
      Peer peer = engine.equals("plain") ? new PlainLoop(phold) : new SsjLoop(phold);
      long began = System.nanoTime();
      long events = peer.run(until);
      System.out.println(events + " " + (double) (System.nanoTime() - began) / 1e9);
    } else {
      Result result = Simulation.of(phold).until(until).run(rival(engine));
      System.out.println(
          result.events().committed()
              + " "
              + result.wallSeconds()
              + " "
              + result.events()
              + " "
              + result.engineCounts());
    }
  }

  private static Engine rival(String name) {
    if (name.equals("sequential")) {
      return Engine.sequential();
    }
    String[] parts = name.split("/", 2);
    return ParallelEngine.create()
        .workers(2)
        .hosting(Hosting.valueOf(parts[0].toUpperCase(Locale.ROOT)))
        .sync(Tuning.unchanged().protocol(parts[1]));
  }
}
