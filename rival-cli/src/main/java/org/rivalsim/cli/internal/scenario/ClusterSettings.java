package org.rivalsim.cli.internal.scenario;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Simulation;
import org.rivalsim.Tuning;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cluster.internal.ClusterRun;
import org.rivalsim.cluster.internal.Setup;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Placement;
import org.rivalsim.parallel.internal.hosting.LocalRun;
import org.rivalsim.parallel.internal.placement.Settings;

/**
 * Where a run takes place, and whether it can be resumed. Nothing here changes its answer.
 *
 * @param listen where to wait for the other nodes; null to start them on this machine
 */
public record ClusterSettings(
    int count,
    boolean dedicatedCoordinator,
    @Nullable Endpoint listen,
    Duration joinTimeout,
    String placement,
    List<String> allowedPackages,
    @Nullable Checkpoints checkpoints) {
  /**
   * Where and how often a run is saved.
   *
   * @param out the run's {@code --out}, whose files a resumed run continues
   */
  public record Checkpoints(Path directory, double every, boolean resumes, @Nullable Path out) {}

  public ClusterSettings with(@Nullable Checkpoints kept) {
    return new ClusterSettings(
        count, dedicatedCoordinator, listen, joinTimeout, placement, allowedPackages, kept);
  }

  ClusterSettings allowing(List<String> packages) {
    List<String> all =
        Stream.concat(packages.stream(), allowedPackages.stream()).distinct().toList();
    return new ClusterSettings(
        count, dedicatedCoordinator, listen, joinTimeout, placement, all, checkpoints);
  }

  /** The settings of a run that stays in this JVM. */
  public ClusterSettings alone() {
    return new ClusterSettings(1, false, null, joinTimeout, placement, allowedPackages, null);
  }

  /** JVMs on one machine share its cores. */
  public int usualWorkers() {
    int sharing = listen != null ? 1 : dedicatedCoordinator ? count - 1 : count;
    return Math.max(1, Runtime.getRuntime().availableProcessors() / sharing);
  }

  boolean needsCluster() {
    return count > 1 || checkpoints != null;
  }

  /** Refuses what cannot be spread or saved. */
  void check(Scenario scenario) {
    String protocol = scenario.sync().protocol();
    if (count > 1 && !Engines.objectProtocols().contains(protocol)) {
      throw new InputException(
          "--nodes: needs one of the protocols " + String.join(", ", Engines.objectProtocols()));
    }
    if (checkpoints != null
        && !protocol.equals(Engines.SEQUENTIAL)
        && !Engines.objectProtocols().contains(protocol)) {
      throw new InputException("--checkpoint: " + protocol + " keeps no checkpoints");
    }
    if (scenario.replications() > 1 && (checkpoints != null || listen != null)) {
      throw new InputException(
          (listen != null ? "--listen" : "--checkpoint")
              + ": needs a single run; add --replications 1");
    }
  }

  /** Starts a run of the scenario, or of one of its replications. */
  LiveRun start(Scenario scenario, Simulation simulation, Pacing pacing) {
    Settings settings = pacing.applyTo(engine(scenario.sync()));
    if (!needsCluster()) {
      return LocalRun.start(simulation, settings);
    }
    Setup setup = new Setup(settings);
    setup.nodes = count;
    setup.dedicatedCoordinator = dedicatedCoordinator;
    setup.listen = listen;
    setup.joinTimeout = joinTimeout;
    setup.source = NamedModel.of(scenario);
    setup.allowedPackages.addAll(allowedPackages);
    if (checkpoints != null) {
      setup.checkpoints = checkpoints.directory;
      setup.checkpointEvery = checkpoints.every;
      setup.resumes = checkpoints.resumes;
      setup.valuesCompared = checkpoints.resumes; // By SavedRun, which knows what text counts.
      setup.inputsAsSaved = simulation.inputs().isEmpty();
      setup.note = CheckpointNote.of(scenario, checkpoints).toBytes();
      setup.resumeCommand =
          Text.command(
                  List.of("rival", "resume", checkpoints.directory.toAbsolutePath().toString()))
              + (listen == null ? "" : ", with this run's --nodes, --listen and key stores");
    }
    return ClusterRun.start(simulation, setup);
  }

  private ParallelEngine engine(SyncSettings sync) {
    if (sync.protocol().equals(Engines.SEQUENTIAL)) {
      // The sequential engine has no fences. One conservative lane does the same work.
      return ParallelEngine.create().workers(1).hosting(Hosting.FUSED).sync(Tuning.chandyMisra());
    }
    ParallelEngine engine = Engines.parallel(sync);
    return switch (placement) {
      case "block" -> engine.placement(Placement.block());
      case "hash" -> engine.placement(Placement.hash());
      default -> engine;
    };
  }
}
