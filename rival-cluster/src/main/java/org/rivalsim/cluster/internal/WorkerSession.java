package org.rivalsim.cluster.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.ModelSource;
import org.rivalsim.cluster.internal.codec.AllowList;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.cluster.internal.net.Node;
import org.rivalsim.cluster.internal.net.Peer;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.parallel.SuspendedException;
import org.rivalsim.parallel.internal.hosting.actors.ActorSystems;
import org.slf4j.LoggerFactory;

/** A {@link Worker}'s time in one cluster, from asking to join until it is dismissed or cut off. */
final class WorkerSession {
  /** A signal mostly reaches the coordinator too, which then saves the run and needs no drain. */
  private static final Executor AFTER_THE_COORDINATOR =
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS);

  enum Kind {
    FINISHED,
    LEFT,
    FAILED,
    NOT_ADMITTED,

    /** The run is lost or suspended, and may return from its checkpoints. */
    INTERRUPTED
  }

  /** How a session has ended, and why if the node has not done its part. */
  record End(Kind kind, @Nullable RuntimeException failure) {}

  private final Endpoint endpoint;
  private final List<Endpoint> seeds;
  private final ClassLoader loader;
  private final ExperimentService.Factory experiments;
  private final ActorSystems actors = new ActorSystems(null);

  /** Slow work, such as building the model, is done here and not on the network's thread. */
  private final BlockingQueue<Runnable> chores = new LinkedBlockingQueue<>();

  private final CompletableFuture<End> over = new CompletableFuture<>();

  /** Once the node has work: whether that work may return if its coordinator is lost. */
  private final CompletableFuture<Boolean> offered = new CompletableFuture<>();

  private final Map<String, Peer> peers = new ConcurrentHashMap<>();
  private volatile @Nullable Peer coordinator;
  private volatile @Nullable Host host;
  private volatile String advice = "";
  private volatile int latestStep;
  private @Nullable Codec codec;
  private @Nullable ExperimentService experiment;

  WorkerSession(
      Endpoint endpoint,
      List<Endpoint> seeds,
      ClassLoader loader,
      ExperimentService.Factory experiments) {
    this.experiments = experiments;
    this.endpoint = endpoint;
    this.seeds = seeds;
    this.loader = loader;
  }

  /** Takes how long to wait for an offer. */
  End serve(Duration patience) {
    Thread hands = new Thread(this::doChores, "rival-worker");
    hands.setDaemon(true);
    hands.setContextClassLoader(loader);
    Thread heapWatch = Heap.watch(full -> Optional.ofNullable(host).ifPresent(own -> report(full)));
    try (Node node = new Node(endpoint, new Events())) {
      hands.start();
      node.join(seeds);
      CompletableFuture.anyOf(offered, over).get(patience.toMillis(), TimeUnit.MILLISECONDS);
      return over.get();
    } catch (TimeoutException alone) {
      return new End(Kind.NOT_ADMITTED, coordinatorLost());
    } catch (ExecutionException impossible) {
      throw new AssertionError(impossible);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return new End(Kind.FAILED, new SimulationException("The node was interrupted"));
    } finally {
      heapWatch.interrupt();
      hands.interrupt();
      dropAttempt();
      actors.close();
    }
  }

  /** Asks the coordinator to drain this node, and ends at once if there is none. */
  void leave() {
    Peer to = coordinator;
    if (to == null) {
      over.complete(new End(Kind.LEFT, null));
    } else {
      AFTER_THE_COORDINATOR.execute(() -> new Control.Leave().sendTo(to));
    }
  }

  boolean isOver() {
    return over.isDone();
  }

  SimulationException coordinatorLost() {
    Peer known = coordinator;
    return new SimulationException(
        "The coordinating node "
            + (known == null ? seeds.get(0) : known)
            + " was lost, or cut off from this one."
            + advice);
  }

  private void doChores() {
    try {
      while (!over.isDone()) {
        Runnable chore = chores.take();
        try {
          chore.run();
        } catch (CancellationException outdated) {
          LoggerFactory.getLogger(Worker.class).debug("A later step has taken over", outdated);
        } catch (RuntimeException | Error failure) {
          report(failure);
        }
      }
    } catch (InterruptedException ended) {
      Thread.currentThread().interrupt();
    } finally {
      dropAttempt();
      Optional.ofNullable(experiment).ifPresent(ExperimentService::close);
    }
  }

  private void report(Throwable failure) {
    boolean explained =
        failure instanceof InputException
            || failure instanceof SimulationException
            || failure instanceof CodecException;
    Host own = host;
    boolean isFull = experiment == null && Heap.hasRunOut(failure);
    if (isFull) {
      dropAttempt(); // Saying so needs room.
    }
    Peer to = coordinator;
    if (to == null) {
      fail(String.valueOf(failure.getMessage()));
    } else if (isFull) {
      Heap.Use use = own == null ? Heap.Use.MODEL : Heap.Use.OBJECTS;
      new Control.Failed("it " + use.complaint(), false).sendTo(to);
    } else {
      new Control.Failed(
              explained ? String.valueOf(failure.getMessage()) : failure.toString(),
              failure instanceof InputException)
          .sendTo(to);
    }
  }

  private void fail(String reason) {
    over.complete(new End(Kind.FAILED, new SimulationException(reason)));
  }

  private void onControl(Peer from, Control message) {
    if (!from.isFounder()) {
      return; // An offer names code to run, so no other worker may make one.
    }
    if (message instanceof Control.Offer offer) {
      coordinator = from;
      offered.complete(offer.resumable());
      chores.add(() -> build(offer, from));
    } else if (message instanceof Control.Line line) {
      coordinator = from;
      offered.complete(true);
      chores.add(() -> experimentOf(from).received(line.text()));
    } else if (message instanceof Control.Step step) {
      latestStep = step.number();
      if (step.task() instanceof Control.Prepare) {
        dropAttempt(); // An earlier step may be waiting for a node that is lost.
      }
      chores.add(() -> take(step, from));
    } else if (message instanceof Control.Resumable resumable) {
      advice = " " + resumable.advice();
    } else if (message instanceof Control.Dismissal dismissal) {
      new Control.Gone().sendTo(from);
      onDismissal(from, dismissal);
    }
  }

  private void onDismissal(Peer from, Control.Dismissal dismissal) {
    if (dismissal instanceof Control.Refused refused) {
      fail("The run at " + from + " dismissed this node: " + refused.reason());
    } else if (dismissal instanceof Control.Suspended suspended) {
      String said = new SuspendedException(suspended.time()).getMessage() + "." + advice;
      over.complete(new End(Kind.INTERRUPTED, new SimulationException(said)));
    } else {
      over.complete(
          new End(dismissal instanceof Control.Finished ? Kind.FINISHED : Kind.LEFT, null));
    }
  }

  private void build(Control.Offer offer, Peer from) {
    Optional<String> difference = Worker.rivalCode().differenceFrom(offer.rival());
    if (difference.isPresent()) {
      throw new InputException("its Rival differs in " + difference.get());
    }
    ModelSource source = offer.job().open(loader);
    Model model = source.model();
    Blueprint run = new Blueprint(offer.job().simulationOf(model)).extensible(offer.resumable());
    codec = new Codec(new AllowList(model.getClass(), offer.job().allowedPackages()), run);
    host = new Host(run, codec, actors);
    Fingerprint built = Fingerprint.of(List.of(model.getClass()), source.inputs()).and(run);
    new Control.Ready(built, ProcessHandle.current().pid()).sendTo(from);
  }

  private ExperimentService experimentOf(Peer from) {
    if (experiment == null) {
      experiment = experiments.open(text -> new Control.Line(text).sendTo(from));
      LoggerFactory.getLogger(Worker.class).info("Joined the experiment at {}", from);
    }
    return experiment;
  }

  private void take(Control.Step step, Peer from) {
    requireLatest(step);
    Host own = Objects.requireNonNull(host);
    Host.Departures answer = null;
    if (step.task() instanceof Control.Check check) {
      answer = own.check(check);
    } else if (step.task() instanceof Control.Prepare prepare) {
      List<@Nullable Peer> nodes = new ArrayList<>();
      for (String address : prepare.nodes()) {
        nodes.add(nodes.size() == prepare.self() ? null : awaitPeer(address, step));
      }
      Assignment assignment =
          Objects.requireNonNull(codec).decode(prepare.assignment(), Assignment.class);
      own.prepare(assignment, new Exchange(prepare.attempt(), nodes), part -> {}, this::report);
    } else if (step.task() instanceof Control.Ship) {
      own.ship(null);
    } else {
      own.assemble().startAsWorker(this::report);
    }
    new Control.Done(step.number(), answer).sendTo(from);
  }

  /** Gossip may not have brought every other worker yet, and never will if that one is lost. */
  private Peer awaitPeer(String address, Control.Step step) {
    for (Peer peer = peers.get(address); ; peer = peers.get(address)) {
      if (peer != null) {
        return peer;
      }
      requireLatest(step);
      LockSupport.parkNanos(10_000_000);
    }
  }

  private void requireLatest(Control.Step step) {
    if (step.number() != latestStep || over.isDone() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }

  private void dropAttempt() {
    Optional.ofNullable(host).ifPresent(own -> own.end(new CancellationException()));
  }

  private final class Events implements Node.Listener {
    @Override
    public void joined(Peer peer) {
      peers.put(peer.toString(), peer);
    }

    @Override
    public void received(Peer from, byte[] message) {
      Host own = host;
      try {
        if (Exchange.attemptOf(message) == Exchange.NO_ATTEMPT) {
          onControl(from, Control.of(message));
        } else if (own != null) {
          own.received(message);
        }
      } catch (RuntimeException unreadable) {
        report(unreadable);
      }
    }

    @Override
    public void lost(Peer peer) {
      peers.remove(peer.toString(), peer);
      if (peer == coordinator) {
        expelled();
      }
    }

    @Override
    public void expelled() {
      Kind kind =
          !offered.isDone() ? Kind.NOT_ADMITTED : offered.join() ? Kind.INTERRUPTED : Kind.FAILED;
      over.complete(new End(kind, coordinatorLost()));
    }

    @Override
    public void failed(SimulationException failure) {
      report(failure);
      over.complete(new End(Kind.FAILED, failure));
    }
  }
}
