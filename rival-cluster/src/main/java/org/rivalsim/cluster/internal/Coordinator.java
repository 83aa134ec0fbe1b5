package org.rivalsim.cluster.internal;

import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.ModelSource;
import org.rivalsim.cluster.internal.codec.AllowList;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.cluster.internal.net.Peer;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.SuspendedException;
import org.rivalsim.parallel.internal.control.Handover;
import org.rivalsim.parallel.internal.hosting.LocalRun;
import org.rivalsim.parallel.internal.hosting.actors.ActorSystems;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a run to its end on the node that started it. The run is a series of {@link Attempt}s. When
 * objects are to change nodes, one hands them over to the next. When a worker node is lost, all
 * lanes are dropped and those that are left start from a checkpoint.
 */
final class Coordinator {
  private static final Logger LOG = LoggerFactory.getLogger(Coordinator.class);
  private static final Duration WAIT_WHEN_FINISHED = Duration.ofSeconds(20);

  private final Setup setup;
  private final Sinks sinks;
  private final Blueprint run;
  private final Codec codec;
  private final Fingerprint model;
  private final Host host;
  private final InputJournal journal;
  private @Nullable Roster roster;
  private @Nullable Archive archive;
  private long recoveries;

  /** That of the latest attempt. */
  private @Nullable Assignment assignment;

  /** One that has ended an attempt, until the next is running. */
  private @Nullable Handover handover;

  /** Builds the model. */
  Coordinator(Simulation simulation, Setup setup, ActorSystems actors) {
    this.setup = setup;
    sinks = new Sinks(simulation);
    run = new Blueprint(sinks.guarded()).extensible(setup.checkpoints != null);
    Class<?> type = simulation.model().getClass();
    codec = new Codec(new AllowList(type, setup.allowedPackages), run);
    journal = new InputJournal(setup, run, codec);
    host = new Host(run, codec, actors);
    model =
        Fingerprint.of(List.of(type), setup.source == null ? List.of() : setup.source.inputs())
            .and(run);
  }

  /** Runs to the end, and shows the watcher each attempt as it starts. */
  Result run(BiConsumer<Attempt, LiveRun> watcher) throws InterruptedException {
    if (setup.dedicatedCoordinator && setup.nodes == 1) {
      throw new InputException("a dedicated coordinator needs at least one more node");
    }
    // Refuses bad settings before a node starts.
    Assignment.place(run, setup, setup.nodes, Assignment.Origin.START);
    try (Archive opened =
            setup.checkpoints == null
                ? null
                : new Archive(setup.checkpoints, setup, run, codec, model, sinks);
        journal) {
      archive = opened;
      Checkpoint from = opened != null && opened.resumes() ? opened.start() : null;
      journal.open(opened != null && opened.resumes());
      if (opened != null) {
        sinks.beforeRelease(journal::releasing);
      }
      if (from != null && !setup.quiet) {
        LOG.info(
            hasFinished(from)
                ? "Resuming at time {}, where the run finished. Nothing is run again."
                : "Resuming at time {}",
            run.ticks().text(from.header().time()));
      }
      boolean alone = setup.nodes == 1 || (hasFinished(from) && setup.listen == null);
      return alone ? attemptUntilDone(from, watcher) : runWithWorkers(from, watcher);
    }
  }

  Heap.Use heapUse() {
    return host.use();
  }

  private static boolean hasFinished(@Nullable Checkpoint from) {
    return from != null && from.header().end() != null;
  }

  private Result runWithWorkers(@Nullable Checkpoint start, BiConsumer<Attempt, LiveRun> watcher)
      throws InterruptedException {
    ModelSource source =
        setup.source != null ? setup.source : new Job.Given(run.simulation().model());
    Job job = Job.of(run.simulation(), source, setup.allowedPackages);
    try (Roster workers =
        new Roster(
            Objects.requireNonNullElseGet(setup.listen, Endpoint::ownNodes),
            setup.nodes - 1,
            new Control.Offer(job, Worker.rivalCode(), archive != null),
            model,
            host)) {
      if (hasFinished(start)) {
        // A scheduler starts the workers again too, and they would wait and then fail.
        workers.turnAway(Collections.min(List.of(setup.joinTimeout, WAIT_WHEN_FINISHED)));
        return attemptUntilDone(start, watcher);
      }
      roster = workers;
      Thread heapWatch = Heap.watch(workers::failWith);
      try {
        if (setup.listen == null) {
          workers.launch(classPathOf(source instanceof Job.Given given ? given.model() : source));
        } else {
          LOG.info(
              "Waiting at {} for {} more of {} nodes",
              workers.address(),
              setup.nodes - 1,
              setup.nodes);
        }
        workers.gather(setup.joinTimeout);
        if (start != null) {
          workers.advise(setup.adviceToResume());
        }
        Result result = attemptUntilDone(start, watcher);
        workers.dismissAll(new Control.Finished());
        return result;
      } catch (SuspendedException suspended) {
        workers.dismissAll(new Control.Suspended(suspended.time()));
        throw suspended;
      } catch (RuntimeException | InterruptedException failure) {
        String reason = Objects.requireNonNullElse(failure.getMessage(), "it was abandoned");
        workers.dismissAll(new Control.Refused(reason));
        throw failure;
      } finally {
        heapWatch.interrupt();
      }
    }
  }

  private Result attemptUntilDone(@Nullable Checkpoint start, BiConsumer<Attempt, LiveRun> watcher)
      throws InterruptedException {
    Checkpoint from = start;
    try {
      while (true) {
        try {
          return handover == null ? begin(from, watcher) : goOn(handover, watcher);
        } catch (Attempt.HandedOver handedOver) {
          LOG.debug("The lanes have handed their objects over");
        } catch (Roster.NodeLost loss) {
          settle(LocalRun.ENDED);
          from = recover(String.valueOf(loss.getMessage()));
        }
      }
    } finally {
      settle(LocalRun.ENDED);
      host.end(new CancellationException());
    }
  }

  /** Answers whoever waits for the handover. */
  private void settle(Admin.Reply reply) {
    if (handover != null) {
      handover.purpose().reply().complete(reply);
      handover = null;
    }
  }

  /** Returns the checkpoint to go on from, or null if no request had been handled. */
  private @Nullable Checkpoint recover(String loss) {
    if (archive == null) {
      throw new SimulationException(loss + ", and the run has no checkpoints to recover from");
    }
    Checkpoint from = archive.newest();
    Optional<String> irreversible = from == null ? Optional.empty() : from.irreversibleObject();
    if (irreversible.isPresent()) {
      throw new SimulationException(
          loss
              + ". Going back to a checkpoint would repeat what the irreversible object '"
              + irreversible.get()
              + "' has done since, so that is left to you. "
              + setup.adviceToResume());
    }
    sinks.replayFrom(from == null ? 0 : from.header().output().records());
    recoveries++;
    LOG.warn(
        "{}. The others go on from time {}.",
        loss,
        run.ticks().text(from == null ? 0 : from.header().time()));
    return from;
  }

  /** Deals all objects out, as new or from a checkpoint, and runs them, unless that is the last. */
  private Result begin(@Nullable Checkpoint from, BiConsumer<Attempt, LiveRun> watcher)
      throws InterruptedException {
    if (from != null && from.header().end() != null) {
      return Objects.requireNonNull(archive).result(from, from.header().end());
    }
    List<Peer> workers = roster == null ? List.of() : roster.survivors();
    if (workers.isEmpty() && setup.dedicatedCoordinator) {
      throw new SimulationException(
          "No worker node is left, and the coordinator hosts no objects. "
              + setup.adviceToResume());
    }
    var origin = from == null ? Assignment.Origin.START : Assignment.Origin.CHECKPOINT;
    NodePartition partition =
        setUp(Assignment.place(run, setup, workers.size() + 1, origin), workers, List.of(), from);
    Effort spent =
        from == null ? new Effort(0, EventCounts.NONE, Map.of(), Map.of()) : from.header().effort();
    var start =
        new Attempt.Start(
            from == null ? 0 : from.header().time(),
            from == null ? new Outcome(run) : codec.decode(from.outcome(), Outcome.class),
            new Effort(spent.wallNanos(), spent.overhead(), spent.groups(), Map.of()),
            recoveries,
            null,
            from == null);
    if (archive != null) {
      archive.begin(from, start.outcome());
    }
    return conduct(attempt(start, partition, workers), watcher);
  }

  /** Moves the objects that the last attempt has handed over, and runs them. */
  private Result goOn(Handover last, BiConsumer<Attempt, LiveRun> watcher)
      throws InterruptedException {
    Relocation.Decision next =
        new Relocation(
                run,
                setup,
                Objects.requireNonNull(roster),
                host,
                last,
                Objects.requireNonNull(assignment))
            .decide();
    NodePartition partition = setUp(next.assignment(), next.workers(), next.drained(), null);
    Effort spent = last.effort();
    Map<String, Long> counts = new LinkedHashMap<>(spent.engineCounts());
    counts.merge("migrations", (long) next.migrations(), Long::sum);
    long nanos = spent.wallNanos() + System.nanoTime() - last.haltedNanos();
    var start =
        new Attempt.Start(
            last.time(),
            last.outcome(),
            new Effort(nanos, spent.overhead(), spent.groups(), counts),
            recoveries,
            last,
            false);
    return conduct(
        attempt(start, partition, next.workers()),
        watcher.andThen((attempt, live) -> settle(next.reply())));
  }

  /** Takes all nodes through the steps of a {@link Host}. */
  private NodePartition setUp(
      Assignment next, List<Peer> workers, List<Peer> drained, @Nullable Checkpoint from)
      throws InterruptedException {
    assignment = next;
    Consumer<SavedObjects> disk = archive != null ? archive.newDisk() : part -> {};
    Roster others = roster;
    if (others == null) {
      host.prepare(next, new Exchange(1, Collections.singletonList(null)), disk, fault -> {});
      host.ship(from);
      return host.assemble();
    }
    Steps steps = new Steps(others, host);
    steps.prepare(workers, drained, next, encode(next), disk);
    steps.ship(from);
    others.release(drained);
    return steps.assemble();
  }

  private Attempt attempt(Attempt.Start start, NodePartition partition, List<Peer> workers) {
    Runnable advise =
        () -> Optional.ofNullable(roster).ifPresent(all -> all.advise(setup.adviceToResume()));
    return new Attempt(
        start,
        partition,
        workers.stream().map(Peer::toString).toList(),
        setup,
        journal,
        archive,
        advise);
  }

  private Result conduct(Attempt attempt, BiConsumer<Attempt, LiveRun> watcher)
      throws InterruptedException {
    LocalRun live = new LocalRun(attempt.partition.group, attempt);
    try (live) {
      watcher.accept(attempt, live);
      if (roster != null && roster.awaitChange(attempt.partition.group.result())) {
        live.ask(new Handover.Regroup());
      }
      return live.await();
    } finally {
      // Until its conductor has stopped, it may be writing output or a checkpoint.
      live.awaitSilence();
      handover = attempt.ending() != null ? attempt.ending() : handover;
    }
  }

  private byte[] encode(Assignment next) {
    try {
      return codec.encode(next);
    } catch (CodecException refused) {
      throw new InputException(
          "The engine's settings cannot be sent to other nodes: " + refused.getMessage());
    }
  }

  /** What a child JVM needs beyond this one's class path to load the object's class. */
  private static List<Path> classPathOf(Object object) {
    if (!(object.getClass().getClassLoader() instanceof URLClassLoader loader)) {
      return List.of();
    }
    return Stream.of(loader.getURLs()).flatMap(url -> Fingerprint.pathOf(url).stream()).toList();
  }
}
