package org.rivalsim.cluster.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.ModelSource;
import org.rivalsim.cluster.internal.codec.AllowList;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.net.ChildJvms;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.cluster.internal.net.Node;
import org.rivalsim.cluster.internal.net.Peer;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.internal.hosting.actors.ActorSystems;
import org.slf4j.LoggerFactory;

/** A node that joins a coordinator, hosts its part of one run, and ends with it. */
public final class Worker {
  private final Endpoint endpoint;
  private final List<Endpoint> seeds;
  private final ClassLoader loader;

  /** Slow work, such as building the model, is done here and not on the network's thread. */
  private final BlockingQueue<Runnable> chores = new LinkedBlockingQueue<>();

  private final CompletableFuture<Boolean> over = new CompletableFuture<>();
  private final CompletableFuture<Boolean> offered = new CompletableFuture<>();
  private final Map<String, CompletableFuture<Peer>> peers = new ConcurrentHashMap<>();
  private volatile @Nullable Peer coordinator;
  private volatile @Nullable NodePartition partition;
  private volatile String advice = "";
  private volatile int latestAttempt;
  private @Nullable Blueprint run;
  private @Nullable Codec codec;

  public Worker(Endpoint endpoint, List<Endpoint> seeds, ClassLoader loader) {
    this.endpoint = endpoint;
    this.seeds = seeds;
    this.loader = loader;
  }

  /** A child of {@link Roster#launch}. The one argument is the coordinator's address. */
  public static void main(String[] arguments) {
    Endpoint self = Endpoint.ownNodes(System.in);
    Worker worker = new Worker(self, List.of(self.at(arguments[0])), Worker.class.getClassLoader());
    Runnable orphaned =
        () -> {
          if (!worker.over.isDone()) {
            LoggerFactory.getLogger(Worker.class)
                .error("{}", worker.coordinatorLost().getMessage());
          }
          Runtime.getRuntime().halt(1);
        };
    ChildJvms.whenOrphaned(orphaned);
    StopSignals.allow();
    StopSignals signals = new StopSignals(status -> worker.leave());
    try (signals) {
      worker.serve(Duration.ofMinutes(5));
    } catch (SimulationException | InputException toldByTheCoordinator) {
      Runtime.getRuntime().halt(1);
    }
    Runtime.getRuntime().halt(0);
  }

  static Fingerprint rivalCode() {
    return Fingerprint.of(List.of(Simulation.class, ParallelEngine.class, Worker.class), List.of());
  }

  /** Returns when the run is done, and throws if it fails or no coordinator answers in time. */
  public void serve(Duration patience) {
    seeds.forEach(endpoint::requireSeed);
    Thread hands = new Thread(this::doChores, "rival-worker");
    hands.setDaemon(true);
    try (Node node = new Node(endpoint, new Events())) {
      hands.start();
      node.join(seeds);
      CompletableFuture.anyOf(offered, over).get(patience.toMillis(), TimeUnit.MILLISECONDS);
      over.get();
    } catch (TimeoutException alone) {
      throw new SimulationException(
          "No run at %s let this node join within %d s. %s"
              .formatted(seeds, patience.toSeconds(), endpoint.diagnose(seeds)));
    } catch (ExecutionException failed) {
      throw new SimulationException(
          String.valueOf(Objects.requireNonNull(failed.getCause()).getMessage()));
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new SimulationException("The node was interrupted");
    } finally {
      hands.interrupt();
      dropPartition();
    }
  }

  /**
   * Makes {@link #serve} return. If the run keeps checkpoints, the node first stays a while, since
   * a signal mostly reaches the coordinator too, which needs all nodes to save the run.
   */
  public void leave() {
    over.completeOnTimeout(true, advice.isEmpty() ? 0 : 20, TimeUnit.SECONDS);
  }

  private void doChores() {
    try {
      while (!over.isDone()) {
        Runnable chore = chores.take();
        try {
          chore.run();
        } catch (RuntimeException | Error failure) {
          report(failure);
        }
      }
    } catch (InterruptedException ended) {
      Thread.currentThread().interrupt();
    }
  }

  private void report(Throwable failure) {
    boolean explained =
        failure instanceof InputException
            || failure instanceof SimulationException
            || failure instanceof CodecException;
    Peer to = coordinator;
    if (to == null) {
      over.completeExceptionally(failure);
    } else {
      new Control.Failed(
              explained ? String.valueOf(failure.getMessage()) : failure.toString(),
              failure instanceof InputException)
          .sendTo(to);
    }
  }

  private void onControl(Peer from, Control message) {
    if (!from.isFounder()) {
      return; // An offer names code to run, so no other worker may make one.
    }
    if (message instanceof Control.Offer offer) {
      coordinator = from;
      offered.complete(true);
      chores.add(() -> build(offer, from));
    } else if (message instanceof Control.Prepare prepare) {
      latestAttempt = prepare.attempt();
      chores.add(() -> prepare(prepare, from));
    } else if (message instanceof Control.Resumable resumable) {
      advice = " " + resumable.advice();
    } else if (message instanceof Control.Dismiss dismiss && dismiss.failure() != null) {
      over.completeExceptionally(
          new SimulationException(
              "The run at " + from + " dismissed this node: " + dismiss.failure()));
    } else if (message instanceof Control.Dismiss) {
      over.complete(true);
    }
  }

  private void build(Control.Offer offer, Peer from) {
    Optional<String> difference = rivalCode().differenceFrom(offer.rival());
    if (difference.isPresent()) {
      throw new InputException("its Rival differs in " + difference.get());
    }
    Thread.currentThread().setContextClassLoader(loader);
    ModelSource source = offer.job().open(loader);
    Model model = source.model();
    run = new Blueprint(offer.job().simulationOf(model));
    codec = new Codec(new AllowList(model.getClass(), offer.job().allowedPackages()), run);
    Fingerprint built = Fingerprint.of(List.of(model.getClass()), source.inputs()).and(run);
    new Control.Ready(built, ProcessHandle.current().pid()).sendTo(from);
  }

  private void prepare(Control.Prepare prepare, Peer from) {
    dropPartition();
    List<@Nullable Peer> nodes = new ArrayList<>();
    for (int i = 0; i < prepare.nodes().size(); i++) {
      // Gossip may not have brought every other worker yet, and never will if that one is lost.
      CompletableFuture<Peer> peer = peerAt(prepare.nodes().get(i));
      while (i != prepare.self()
          && peer.copy().completeOnTimeout(null, 100, TimeUnit.MILLISECONDS).join() == null) {
        if (latestAttempt != prepare.attempt() || over.isDone()) {
          return;
        }
      }
      nodes.add(i == prepare.self() ? null : peer.join());
    }
    Codec known = Objects.requireNonNull(codec);
    Assignment assignment = known.decode(prepare.plan(), Assignment.class);
    NodePartition next =
        new NodePartition(
            assignment.plan(Objects.requireNonNull(run)),
            assignment,
            known,
            new Exchange(prepare.attempt(), nodes),
            new ActorSystems(null));
    next.startAsWorker(this::report);
    partition = next;
    new Control.Prepared(prepare.attempt()).sendTo(from);
  }

  private CompletableFuture<Peer> peerAt(String address) {
    return peers.computeIfAbsent(address, unknown -> new CompletableFuture<>());
  }

  private void dropPartition() {
    NodePartition old = partition;
    partition = null;
    if (old != null) {
      old.close();
    }
  }

  private SimulationException coordinatorLost() {
    Peer known = coordinator;
    return new SimulationException(
        "The coordinating node "
            + (known == null ? seeds.get(0) : known)
            + " was lost, or cut off from this one."
            + advice);
  }

  private final class Events implements Node.Listener {
    @Override
    public void joined(Peer peer) {
      peers.compute(
          peer.toString(),
          (address, awaited) ->
              awaited != null && awaited.complete(peer)
                  ? awaited
                  : CompletableFuture.completedFuture(peer));
    }

    @Override
    public void received(Peer from, byte[] message) {
      NodePartition current = partition;
      int stamp = Exchange.attemptOf(message);
      try {
        if (stamp == Exchange.NO_ATTEMPT) {
          onControl(from, Control.of(message));
        } else if (current != null && stamp == current.attempt()) {
          current.received(message);
        }
      } catch (RuntimeException unreadable) {
        report(unreadable);
      }
    }

    @Override
    public void lost(Peer peer) {
      if (peer == coordinator) {
        expelled();
      }
    }

    @Override
    public void expelled() {
      over.completeExceptionally(coordinatorLost());
    }

    @Override
    public void failed(SimulationException failure) {
      report(failure);
      over.completeExceptionally(failure);
    }
  }
}
