package org.rivalsim.cluster.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Simulation;
import org.rivalsim.cluster.ModelSource;
import org.rivalsim.cluster.internal.codec.AllowList;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.internal.output.ActivitySink;

/**
 * What a node needs to build the same run as the coordinator.
 *
 * @param anchor the class of the model or of its source, which decides the allow-list
 * @param source the encoded {@link ModelSource}
 */
@SuppressWarnings("ArrayRecordComponent") // Jobs are never compared.
public record Job(
    String anchor,
    byte[] source,
    List<String> allowedPackages,
    Terms terms,
    boolean hasOutput,
    boolean traced,
    @Nullable List<String> activityGlobs,
    Simulation.@Nullable SeriesChoice series,
    boolean keepsObjects) {
  /** The settings on which the answer depends. */
  public record Terms(double until, double warmup, long seed, long ticksPerUnit) {
    public static Terms of(Simulation simulation) {
      return new Terms(
          simulation.until(), simulation.warmup(), simulation.seed(), simulation.ticksPerUnit());
    }

    Terms withUntil(double end) {
      return new Terms(end, warmup, seed, ticksPerUnit);
    }

    public Simulation of(Model model) {
      return Simulation.of(model).until(until).warmup(warmup).seed(seed).ticksPerUnit(ticksPerUnit);
    }

    public Simulation of(Model model, Simulation.@Nullable SeriesChoice series) {
      return series == null
          ? of(model)
          : of(model).series(series.every(), series.names().toArray(String[]::new));
    }
  }

  /** The source of a model that is itself sent. */
  record Given(Model model) implements ModelSource {}

  static Job of(Simulation simulation, ModelSource source, List<String> allowedPackages) {
    Class<?> anchor = source instanceof Given ? simulation.model().getClass() : source.getClass();
    anchor = anchor.isHidden() ? anchor.getNestHost() : anchor;
    try {
      byte[] bytes = new Codec(new AllowList(anchor, allowedPackages), null).encode(source);
      return new Job(
          anchor.getName(),
          bytes,
          allowedPackages,
          Terms.of(simulation),
          simulation.output().isPresent(),
          simulation.trace().isPresent(),
          ActivitySink.globsOf(simulation),
          simulation.series().orElse(null),
          simulation.keepsObjects());
    } catch (CodecException refused) {
      throw new InputException(
          "The model cannot be sent to other nodes: "
              + refused.getMessage()
              + ". A ModelSource can make it on each node instead.");
    }
  }

  ModelSource open(ClassLoader loader) {
    try {
      AllowList allowed = new AllowList(Class.forName(anchor, false, loader), allowedPackages);
      return new Codec(allowed, null).decode(source, ModelSource.class);
    } catch (ClassNotFoundException missing) {
      throw new InputException("class " + anchor + " is not on its class path");
    }
  }

  /** The run as a worker sees it. Output is only collected there: the coordinator releases it. */
  Simulation simulationOf(Model model) {
    Simulation simulation = terms.of(model, series);
    simulation = hasOutput ? simulation.output(record -> {}) : simulation;
    simulation = keepsObjects ? simulation.keepObjects() : simulation;
    return traced ? simulation.trace(ActivitySink.of(activityGlobs, event -> {})) : simulation;
  }
}
