package org.rivalsim.cli.internal.scenario;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.rivalsim.Simulation;
import org.rivalsim.spi.Parameters;

/**
 * Everything that a command line and its scenario file ask for, checked.
 *
 * @param model the name that finds the model again, given the same class path
 * @param parameters the model's, with the defaults filled in
 * @param classpath the entries of {@code --classpath}, absolute
 * @param inputs the scenario file and the files that the model read
 */
public record Scenario(
    String model,
    Parameters parameters,
    Simulation simulation,
    int replications,
    SyncSettings sync,
    ClusterSettings nodes,
    List<Path> classpath,
    List<Path> inputs) {

  public Scenario with(SyncSettings other) {
    return new Scenario(
        model, parameters, simulation, replications, other, nodes, classpath, inputs);
  }

  public Scenario with(Simulation other) {
    return new Scenario(model, parameters, other, replications, sync, nodes, classpath, inputs);
  }

  /** The scenario with a further input file, which {@code --out} must not replace. */
  public Scenario reading(Path file) {
    List<Path> all = Stream.concat(inputs.stream(), Stream.of(file)).toList();
    return new Scenario(model, parameters, simulation, replications, sync, nodes, classpath, all);
  }

  public Scenario with(ClusterSettings other) {
    return new Scenario(
        model, parameters, simulation, replications, sync, other, classpath, inputs);
  }
}
