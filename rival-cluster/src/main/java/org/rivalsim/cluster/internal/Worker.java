package org.rivalsim.cluster.internal;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.internal.net.ChildJvms;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.parallel.ParallelEngine;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node that joins a coordinator and hosts a part of one run, or makes runs of one experiment. If
 * an experiment or a run with checkpoints is lost or suspended, the node waits for it to return.
 */
public final class Worker {
  private static final Logger LOG = LoggerFactory.getLogger(Worker.class);

  private final Endpoint endpoint;
  private final List<Endpoint> seeds;
  private final ClassLoader loader;
  private final ExperimentService.Factory experiments;
  private volatile @Nullable WorkerSession session;
  private volatile boolean leaving;

  public Worker(Endpoint endpoint, List<Endpoint> seeds, ClassLoader loader) {
    this(endpoint, seeds, loader, ExperimentService.NONE);
  }

  public Worker(
      Endpoint endpoint,
      List<Endpoint> seeds,
      ClassLoader loader,
      ExperimentService.Factory experiments) {
    this.experiments = experiments;
    this.endpoint = endpoint;
    this.seeds = seeds;
    this.loader = loader;
  }

  /** A child of {@link Roster#launch}. The one argument is the coordinator's address. */
  public static void main(String[] arguments) {
    Endpoint self = Endpoint.ownNodes(System.in);
    WorkerSession only =
        new WorkerSession(
            self,
            List.of(self.at(arguments[0])),
            Worker.class.getClassLoader(),
            ExperimentService.NONE);
    Runnable orphaned =
        () -> {
          if (!only.isOver()) {
            LOG.error("{}", only.coordinatorLost().getMessage());
          }
          Runtime.getRuntime().halt(1);
        };
    ChildJvms.whenOrphaned(orphaned);
    StopSignals.allow();
    StopSignals signals = new StopSignals(status -> only.leave());
    try (signals) {
      boolean failed = only.serve(Duration.ofMinutes(5)).failure() != null;
      Runtime.getRuntime().halt(failed ? 1 : 0);
    } catch (InputException cannotListen) {
      Runtime.getRuntime().halt(1);
    }
  }

  static Fingerprint rivalCode() {
    return Fingerprint.of(List.of(Simulation.class, ParallelEngine.class, Worker.class), List.of());
  }

  /**
   * Serves a run, and throws if that fails or no coordinator answers in time.
   *
   * @param patience how long to wait for the run, at first and each time that it is gone
   * @return true if the run is done, and false if this node has left it before
   */
  public boolean serve(Duration patience) {
    seeds.forEach(endpoint::requireSeed);
    RuntimeException gone = null;
    long deadline = System.nanoTime() + patience.toNanos();
    do {
      WorkerSession next = new WorkerSession(endpoint, seeds, loader, experiments);
      session = next;
      if (leaving) {
        return false;
      }
      WorkerSession.End end = next.serve(Duration.ofNanos(deadline - System.nanoTime()));
      RuntimeException failure = end.failure();
      if (end.kind() == WorkerSession.Kind.INTERRUPTED && !leaving) {
        gone = Objects.requireNonNull(failure);
        deadline = System.nanoTime() + patience.toNanos();
        LOG.warn(
            "Waiting up to {} s for the run to return. {}",
            patience.toSeconds(),
            gone.getMessage());
      } else if (end.kind() == WorkerSession.Kind.FAILED) {
        throw Objects.requireNonNull(failure);
      } else if (end.kind() != WorkerSession.Kind.NOT_ADMITTED) {
        return end.kind() == WorkerSession.Kind.FINISHED;
      }
    } while (deadline - System.nanoTime() > 0);
    throw new SimulationException(
        gone != null
            ? "The run did not return within %d s. %s"
                .formatted(patience.toSeconds(), gone.getMessage())
            : "No run at %s let this node join within %d s. %s"
                .formatted(seeds, patience.toSeconds(), endpoint.diagnose(seeds)));
  }

  /** Asks to be drained, and makes {@link #serve} return then. Any thread may call it. */
  public void leave() {
    leaving = true;
    Optional.ofNullable(session).ifPresent(WorkerSession::leave);
  }
}
