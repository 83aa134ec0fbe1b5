package org.rivalsim.examples.phold;

import java.util.List;
import org.rivalsim.Model;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameter;
import org.rivalsim.spi.Parameters;

/** Offers PHOLD as {@code phold}. */
public final class PholdProvider implements ModelProvider {
  private static final int MAX_OBJECTS = 50_000_000;
  private static final int MAX_POPULATION = 1_000_000;

  /** For {@link java.util.ServiceLoader}. */
  public PholdProvider() {}

  @Override
  public String name() {
    return "phold";
  }

  @Override
  public String description() {
    return "The standard benchmark: events hop between objects at random";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("objects", "1024", "how many, named lp-0, lp-1, ..."),
        new Parameter("population", "16", "events for each object at the start"),
        new Parameter("work", "0", "iterations of arithmetic on each event"),
        new Parameter("remote", "0.25", "chance that an event goes to a random object"),
        new Parameter("lookahead", "0.1", "least delay, from 0 to 1; the mean delay is 1"));
  }

  @Override
  public double defaultUntil() {
    return 100;
  }

  @Override
  public Model create(Parameters parameters) {
    return new Phold(
        parameters.integer("objects", 1, MAX_OBJECTS),
        parameters.integer("population", 0, MAX_POPULATION),
        parameters.integer("work", 0, Integer.MAX_VALUE),
        parameters.number("remote", 0, 1),
        parameters.number("lookahead", 0, 1));
  }
}
