package org.rivalsim.examples.queueing.models;

import java.util.List;
import org.rivalsim.Model;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameter;
import org.rivalsim.spi.Parameters;

/** Offers the closed network as {@code cqnf}. */
public final class CqnfProvider implements ModelProvider {

  /** For {@link java.util.ServiceLoader}. */
  public CqnfProvider() {}

  @Override
  public String name() {
    return "cqnf";
  }

  @Override
  public String description() {
    return "Bagrodia, Chandy and Liao's closed network of tandem queues";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("nodes", "16", "N: merge processes, each of which feeds a queue"),
        new Parameter("servers", "10", "Q: servers in each queue"),
        new Parameter("jobs", "32", "J: jobs at each node at the start"),
        new Parameter("service", "1", "mean service time"));
  }

  @Override
  public double defaultUntil() {
    return 1_000;
  }

  @Override
  public Model create(Parameters parameters) {
    return new Cqnf(
        parameters.integer("nodes", 1, 1_000),
        parameters.integer("servers", 1, 1_000),
        parameters.integer("jobs", 0, 100_000),
        parameters.positive("service"));
  }
}
