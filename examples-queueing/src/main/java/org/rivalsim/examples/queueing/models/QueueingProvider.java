package org.rivalsim.examples.queueing.models;

import java.util.List;
import org.rivalsim.Model;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameter;
import org.rivalsim.spi.Parameters;

/** Offers networks from a scenario as {@code queueing}. */
public final class QueueingProvider implements ModelProvider {
  private static final String DESK =
      """
      desk {
        servers = 3
        arrivals { distribution = exponential, rate = 0.2 }
        service { distribution = exponential, mean = 10 }
      }
      """;

  /** For {@link java.util.ServiceLoader}. */
  public QueueingProvider() {}

  @Override
  public String name() {
    return "queueing";
  }

  @Override
  public String description() {
    return "A queueing network that a scenario describes";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter(
            "stations", "", "the stations by name; without any, a desk with three servers"),
        new Parameter("classes", "", "the classes of jobs by name, each with a priority"));
  }

  @Override
  public double defaultUntil() {
    return 100_000;
  }

  @Override
  public Model create(Parameters parameters) {
    Parameters stations = parameters.section("stations");
    return new Network(
        stations.keys().isEmpty() ? Parameters.parse(DESK) : stations,
        parameters.section("classes"));
  }
}
