package org.rivalsim.examples.queueing.models;

import java.util.List;
import org.rivalsim.Model;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameter;
import org.rivalsim.spi.Parameters;

/** Offers the pipeline as {@code tandem}. */
public final class TandemProvider implements ModelProvider {

  /** For {@link java.util.ServiceLoader}. */
  public TandemProvider() {}

  @Override
  public String name() {
    return "tandem";
  }

  @Override
  public String description() {
    return "Tay and Teo's pipeline of single-server stations";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("stations", "8", "how many, named station-1, station-2, ..."),
        new Parameter("interarrival", "1", "mean time between customers"),
        new Parameter("service", "0.8", "mean service time"),
        new Parameter("work", "0", "iterations of arithmetic on each event"));
  }

  @Override
  public double defaultUntil() {
    return 10_000;
  }

  @Override
  public Model create(Parameters parameters) {
    return new Tandem(
        parameters.integer("stations", 1, 100_000),
        parameters.positive("interarrival"),
        parameters.positive("service"),
        parameters.integer("work", 0, Integer.MAX_VALUE));
  }
}
