package org.rivalsim.cluster.internal;

import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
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
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.estimator.Poll;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.internal.control.Checkpointer;
import org.rivalsim.parallel.internal.hosting.LocalRun;
import org.rivalsim.parallel.internal.hosting.actors.ActorSystems;
import org.rivalsim.parallel.internal.lane.LaneReport;
import org.rivalsim.parallel.internal.lane.RoundCommand;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a run to its end on the node that started it. The run is a series of attempts: when a
 * worker node is lost, all lanes are dropped and those that are left start from a checkpoint.
 */
final class Coordinator {
  private static final Logger LOG = LoggerFactory.getLogger(Coordinator.class);

  private final Setup setup;
  private final ActorSystems actors;
  private final Sinks sinks;
  private final Blueprint run;
  private final Codec codec;
  private final Fingerprint model;
  private @Nullable Roster roster;
  private @Nullable Archive archive;
  private long recoveries;

  /** Builds the model. */
  Coordinator(Simulation simulation, Setup setup, ActorSystems actors) {
    this.setup = setup;
    this.actors = actors;
    sinks = new Sinks(simulation);
    run = new Blueprint(sinks.guarded());
    Class<?> type = simulation.model().getClass();
    codec = new Codec(new AllowList(type, setup.allowedPackages), run);
    model =
        Fingerprint.of(List.of(type), setup.source == null ? List.of() : setup.source.inputs())
            .and(run);
  }

  /** Runs to the end, and shows the watcher each attempt as it starts. */
  Result run(Consumer<LiveRun> watcher) throws InterruptedException {
    Assignment.place(
        run, setup.settings, setup.nodes); // Refuses bad settings before a node starts.
    try (Archive opened =
        setup.checkpoints == null
            ? null
            : new Archive(setup.checkpoints, setup, run, codec, model, sinks)) {
      archive = opened;
      Checkpoint from = opened != null && opened.resumes() ? opened.newest() : null;
      if (from != null) {
        sinks.resumeAt(from.header().output());
        LOG.info("Resuming at time {}", run.ticks().text(from.header().time()));
      }
      return setup.nodes == 1 ? attempt(from, watcher) : runWithWorkers(from, watcher);
    }
  }

  private Result runWithWorkers(@Nullable Checkpoint start, Consumer<LiveRun> watcher)
      throws InterruptedException {
    ModelSource source =
        setup.source != null ? setup.source : new Job.Given(run.simulation().model());
    Job job = Job.of(run.simulation(), source, setup.allowedPackages);
    try (Roster workers =
        new Roster(
            Objects.requireNonNullElseGet(setup.listen, Endpoint::ownNodes),
            setup.nodes - 1,
            job,
            model)) {
      roster = workers;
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
        workers.dismiss(null);
        return result;
      } catch (RuntimeException | InterruptedException failure) {
        workers.dismiss(Objects.requireNonNullElse(failure.getMessage(), "it was abandoned"));
        throw failure;
      }
    }
  }

  private Result attemptUntilDone(@Nullable Checkpoint start, Consumer<LiveRun> watcher)
      throws InterruptedException {
    Checkpoint from = start;
    while (true) {
      try {
        return attempt(from, watcher);
      } catch (Roster.NodeLost loss) {
        from = recover(String.valueOf(loss.getMessage()));
      }
    }
  }

  /** Returns the checkpoint to go on from, or null if no request had been handled. */
  private @Nullable Checkpoint recover(String loss) {
    if (archive == null) {
      throw new SimulationException(loss + ", and the run has no checkpoints to recover from");
    }
    Checkpoint from = archive.isEmpty() ? null : archive.newest();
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

  private Result attempt(@Nullable Checkpoint from, Consumer<LiveRun> watcher)
      throws InterruptedException {
    Exchange exchange =
        roster != null ? roster.nextAttempt() : new Exchange(1, Collections.singletonList(null));
    Assignment all = Assignment.place(run, setup.settings, exchange.size());
    if (roster != null) {
      roster.assign(node -> encode(all.forNode(node, from)));
    }
    NodePartition partition =
        new NodePartition(all.plan(run), all.forNode(0, from), codec, exchange, actors);
    if (roster != null) {
      roster.awaitPrepared(partition);
    }
    LocalRun live = new LocalRun(partition.group, new Attempt(partition, from));
    try (live) {
      watcher.accept(live);
      return live.await();
    } finally {
      // Until its conductor has stopped, it may be writing output or a checkpoint.
      live.awaitSilence();
    }
  }

  private byte[] encode(Assignment assignment) {
    try {
      return codec.encode(assignment);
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

  /** One attempt, as its conductor sees it. */
  private final class Attempt implements LocalRun.Lanes, Checkpointer {
    private final NodePartition partition;
    private final @Nullable Checkpoint from;

    Attempt(NodePartition partition, @Nullable Checkpoint from) {
      this.partition = partition;
      this.from = from;
    }

    @Override
    public void start(Consumer<Report<LaneReport>> reports) {
      partition.start(reports);
    }

    @Override
    public void poll(Poll<RoundCommand> poll) {
      partition.pollAllNodes(poll);
    }

    @Override
    public Checkpointer checkpointer() {
      return this;
    }

    @Override
    public Outcome outcome(Blueprint blueprint) {
      return from == null ? new Outcome(blueprint) : codec.decode(from.outcome(), Outcome.class);
    }

    @Override
    public long startTime() {
      return from == null ? 0 : from.header().time();
    }

    /** A checkpoint at time 0 shows at once whether the objects can be saved. */
    @Override
    public long firstSave() {
      if (archive == null) {
        return Ticks.NEVER;
      }
      return from == null ? 0 : archive.dueAfter(startTime());
    }

    @Override
    public long save(long time, Outcome outcome, Effort effort) {
      Archive open = Objects.requireNonNull(archive);
      List<SavedObjects> objects = partition.takeSaved();
      if (open.save(time, outcome, objects, total(effort)) && roster != null) {
        roster.advise(setup.adviceToResume());
      }
      // Nothing changes before the next request, so idle stretches need no checkpoints.
      return open.dueAfter(
          objects.stream().mapToLong(SavedObjects::earliest).min().orElse(Ticks.NEVER));
    }

    @Override
    public boolean keepsCheckpoints() {
      return archive != null;
    }

    @Override
    public OptionalLong suspend(long time, Outcome outcome, Effort effort) {
      List<SavedObjects> objects = partition.takeSaved();
      if (sinks.position().isEmpty()) {
        return OptionalLong.of(startTime()); // A replay has written no checkpoint yet.
      }
      boolean written = Objects.requireNonNull(archive).save(time, outcome, objects, total(effort));
      return written ? OptionalLong.of(time) : OptionalLong.empty();
    }

    @Override
    public Effort total(Effort own) {
      Map<String, Long> counts = new LinkedHashMap<>(own.engineCounts());
      if (roster != null) {
        counts.put("frames", partition.volume().frames());
        counts.put("frameBytes", partition.volume().bytes());
        counts.put("recoveries", recoveries);
      }
      if (from == null) {
        return new Effort(own.wallNanos(), own.overhead(), own.groups(), counts);
      }
      Effort before = from.header().effort();
      Map<String, EventCounts> groups = new LinkedHashMap<>(own.groups());
      before
          .groups()
          .forEach(
              (name, earlier) ->
                  groups.merge(
                      groups.containsKey(name) ? name : RunPlan.REST, earlier, EventCounts::plus));
      return new Effort(
          before.wallNanos() + own.wallNanos(),
          before.overhead().plus(own.overhead()),
          groups,
          counts);
    }
  }
}
