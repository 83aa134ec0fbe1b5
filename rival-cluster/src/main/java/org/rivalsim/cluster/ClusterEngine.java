package org.rivalsim.cluster;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.internal.ClusterRun;
import org.rivalsim.cluster.internal.Setup;
import org.rivalsim.cluster.internal.Worker;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.internal.placement.Settings;

/**
 * Runs a {@link ParallelEngine} over several JVMs, or in one with checkpoints. No setting changes
 * the answer. Immutable: each setter returns a new engine.
 *
 * <pre>{@code
 * Result result = simulation.run(ClusterEngine.of(ParallelEngine.create().workers(4)).nodes(3));
 * }</pre>
 */
public final class ClusterEngine implements Engine {
  private final Setup setup;

  private final ParallelEngine engine;

  private ClusterEngine(ParallelEngine engine, Setup setup) {
    this.engine = engine;
    this.setup = setup;
  }

  /** One node, without checkpoints. The engine's workers are the lanes of each node. */
  public static ClusterEngine of(ParallelEngine engine) {
    return new ClusterEngine(engine, new Setup(Settings.of(engine)));
  }

  /**
   * Sets the number of JVMs, this one included: 1 to 1,024. Unless it {@link #listen}s, a run
   * starts the others on this machine, and ends them.
   */
  public ClusterEngine nodes(int count) {
    if (count < 1 || count > Setup.MAX_NODES) {
      throw new InputException("nodes must be from 1 to " + Setup.MAX_NODES + ", not " + count);
    }
    return with(copy -> copy.nodes = count);
  }

  /**
   * Keeps all objects on the other {@link #nodes}, of which there must be at least one. This JVM
   * then needs memory only for the built model, the output and the results.
   */
  public ClusterEngine dedicatedCoordinator() {
    return with(copy -> copy.dedicatedCoordinator = true);
  }

  /** Waits at an address, at most for the timeout, for the other nodes to {@link #serve}. */
  public ClusterEngine listen(Network network, Duration timeout) {
    network.endpoint.requireProtected();
    return with(
        copy -> {
          copy.listen = network.endpoint;
          copy.joinTimeout = timeout;
        });
  }

  /** Makes the model on the other nodes, in place of sending it there. */
  public ClusterEngine source(ModelSource source) {
    return with(copy -> copy.source = source);
  }

  /** Lets the classes of a package, and of those below it, travel and be saved. */
  public ClusterEngine allow(String packageName) {
    return with(copy -> copy.allowedPackages.add(packageName));
  }

  /**
   * Writes a checkpoint at every multiple of a model time, and recovers from lost worker nodes. A
   * run refuses a directory that holds checkpoints already.
   */
  public ClusterEngine checkpoint(Path directory, double every) {
    if (!(every > 0)) {
      throw new InputException("the time between checkpoints must be above 0, not " + every);
    }
    return with(
        copy -> {
          copy.checkpoints = directory;
          copy.checkpointEvery = every;
          copy.resumes = false;
          copy.mayStart = false;
        });
  }

  /**
   * As {@link #checkpoint}, but goes on from the newest good one in the directory. The simulation
   * must be the one that wrote it; nodes, workers and protocols may differ. If the run has
   * finished, this gives its result again, and runs no object.
   *
   * <p>The simulation may have a later {@code until}. The result is then that of a run which had
   * that end from the start. This is refused if the model has called {@code World.until()}, or an
   * earlier release of Rival began the run.
   */
  public ClusterEngine resume(Path directory, double every) {
    return checkpoint(directory, every).with(copy -> copy.resumes = true);
  }

  /**
   * As {@link #resume}, but starts the run if the directory is missing or holds no checkpoint. So a
   * program can be run again, however it ended.
   */
  public ClusterEngine resumeOrStart(Path directory, double every) {
    return resume(directory, every).with(copy -> copy.mayStart = true);
  }

  /** Starts a run, and returns a handle on it once all nodes are running. */
  public LiveRun start(Simulation simulation) {
    Setup open = setup.copy();
    open.settings.awaitsInput = true;
    return ClusterRun.start(simulation, open);
  }

  /** Each node runs the trials for itself. */
  @Override
  public Engine forTrials() {
    return engine.forTrials();
  }

  @Override
  public Result run(Simulation simulation) {
    try (LiveRun live = ClusterRun.start(simulation, setup)) {
      return live.await();
    }
  }

  /**
   * Makes this JVM a worker node of one run, which may be under way. Returns when the run is done
   * or has drained this node.
   *
   * @param seeds HOST:PORT of the run that {@link #listen}s, or of nodes that have joined it
   * @param timeout how long to keep asking them: at first, and again whenever a run with
   *     checkpoints is lost or suspended
   * @throws SimulationException if the run fails, is lost, or does not let this node join
   */
  public static void serve(Network self, List<String> seeds, Duration timeout) {
    if (seeds.isEmpty()) {
      throw new InputException("a node needs a seed to join");
    }
    List<Endpoint> endpoints = seeds.stream().map(self.endpoint::at).toList();
    new Worker(self.endpoint, endpoints, Thread.currentThread().getContextClassLoader())
        .serve(timeout);
  }

  private ClusterEngine with(Consumer<Setup> change) {
    Setup copy = setup.copy();
    change.accept(copy);
    return new ClusterEngine(engine, copy);
  }
}
