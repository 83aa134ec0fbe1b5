package org.rivalsim.cluster.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.cluster.internal.store.CheckpointStore;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.estimator.Poll;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.parallel.internal.control.Checkpointer;
import org.rivalsim.parallel.internal.control.Handover;
import org.rivalsim.parallel.internal.hosting.LocalRun;
import org.rivalsim.parallel.internal.lane.LaneReport;
import org.rivalsim.parallel.internal.lane.RoundCommand;
import org.rivalsim.parallel.internal.placement.RunPlan;

/**
 * A stretch of a run on one set of lanes, as its conductor sees it. It begins with the run, a
 * checkpoint or a handover, and lasts until the end, a handover or the loss of a node.
 */
final class Attempt implements LocalRun.Lanes, Checkpointer {
  /** Takes the place of the result of lanes that have handed their objects over. */
  static final class HandedOver extends RuntimeException {}

  /**
   * What an attempt goes on from.
   *
   * @param time in ticks
   * @param spent by the run so far
   * @param recoveries how often it has gone back to a checkpoint
   */
  record Start(
      long time,
      Outcome outcome,
      Effort spent,
      long recoveries,
      @Nullable Handover handover,
      boolean isFresh) {}

  final Start start;
  final NodePartition partition;

  /** The addresses of nodes 1, 2 and so on. */
  final List<String> workers;

  final InputJournal journal;

  private final long earliestInput;
  private final Setup setup;
  private final @Nullable Archive archive;
  private final Runnable onResumable;
  private volatile @Nullable Handover ending;

  Attempt(
      Start start,
      NodePartition partition,
      List<String> workers,
      Setup setup,
      InputJournal journal,
      @Nullable Archive archive,
      Runnable onResumable) {
    this.start = start;
    this.partition = partition;
    this.workers = workers;
    this.setup = setup;
    this.journal = journal;
    earliestInput = journal.earliestInput();
    journal.requireAllOf(start.outcome);
    this.archive = archive;
    this.onResumable = onResumable;
  }

  /** The handover with which it has ended, if it has. */
  @Nullable Handover ending() {
    return ending;
  }

  /** A worker's address for its number. Any other text is taken to be an address. */
  String addressOf(String node) {
    int number = node.matches("[0-9]{1,4}") ? Integer.parseInt(node) : 0;
    return number >= 1 && number <= workers.size() ? workers.get(number - 1) : node;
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
  public Outcome outcome(Blueprint run) {
    return start.outcome;
  }

  @Override
  public long startTime() {
    return start.time;
  }

  @Override
  public List<Input> inputs(Blueprint run) {
    return journal.all();
  }

  @Override
  public void sent(Input input) {
    if (archive != null && !CheckpointStore.holdsAny(Objects.requireNonNull(setup.checkpoints))) {
      throw new InputException(
          setup.checkpoints + " has no checkpoint, so the message would not outlast a crash");
    }
    journal.add(input);
  }

  @Override
  public long earliestInput() {
    return earliestInput;
  }

  @Override
  public boolean keepsCheckpoints() {
    return archive != null;
  }

  /** A checkpoint at time 0 shows at once whether the objects can be saved. */
  @Override
  public long firstSave() {
    if (archive == null) {
      return Ticks.NEVER;
    }
    return start.isFresh || archive.hasNewEnd() ? start.time : archive.dueAfter(start.time);
  }

  @Override
  public long lastStopCheck() {
    return archive != null && archive.isAtOldEnd() ? start.time - 1 : start.time;
  }

  @Override
  public boolean savesAtEnd(Outcome outcome) {
    return archive != null && archive.savesAtEnd(outcome);
  }

  @Override
  public void saveAtEnd(long fence, Outcome outcome, Effort effort) {
    Objects.requireNonNull(archive).saveAtEnd(fence, outcome, total(effort));
  }

  @Override
  public long save(long time, Outcome outcome, Effort effort) {
    Archive open = Objects.requireNonNull(archive);
    long next = open.dueAfterNextRequest();
    if (open.save(time, outcome, total(effort)).isPresent()) {
      journal.renew();
      onResumable.run();
    }
    return next;
  }

  @Override
  public OptionalLong suspend(long time, Outcome outcome, Effort effort) {
    OptionalLong saved = Objects.requireNonNull(archive).save(time, outcome, total(effort));
    journal.renew();
    return saved;
  }

  @Override
  public void stopConditionHeld(Outcome outcome, List<ObjectReport> reports) {
    if (archive != null) {
      archive.stopConditionHeld(outcome, reports);
    }
  }

  @Override
  public void finished(
      Outcome.Ending end,
      Outcome outcome,
      List<ObjectReport> reports,
      Effort effort,
      List<String> warnings,
      @Nullable String engineChoice) {
    if (archive != null) {
      archive.saveEnd(end, outcome, reports, effort, warnings, engineChoice);
      journal.renew();
    }
  }

  @Override
  public @Nullable Handover handedOver() {
    return start.handover;
  }

  @Override
  public Optional<String> obstacleToDraining(String node) {
    if (workers.isEmpty()) {
      return Checkpointer.super.obstacleToDraining(node);
    } else if (workers.contains(node)) {
      return Optional.empty();
    }
    String known =
        IntStream.range(0, workers.size())
            .mapToObj(at -> (at + 1) + " at " + workers.get(at))
            .collect(Collectors.joining(", "));
    return Optional.of("there is no worker node " + node + ", only " + known);
  }

  @Override
  public void handOver(Handover handover) {
    ending = handover;
    partition.end(new HandedOver());
  }

  @Override
  public Effort total(Effort own) {
    Effort before = start.spent;
    Map<String, Long> counts = new LinkedHashMap<>(own.engineCounts());
    before.engineCounts().forEach((name, count) -> counts.merge(name, count, Long::sum));
    counts.put("actorPairs", own.engineCounts().getOrDefault("actorPairs", 0L));
    if (setup.nodes > 1) {
      counts.put("frames", partition.volume().frames());
      counts.put("frameBytes", partition.volume().bytes());
      counts.put("recoveries", start.recoveries);
    }
    return new Effort(
        before.wallNanos() + own.wallNanos(),
        before.overhead().plus(own.overhead()),
        withEarlier(own.groups()),
        counts);
  }

  /** Adds to each group what it did before. A resumed run may have other groups. */
  Map<String, EventCounts> withEarlier(Map<String, EventCounts> own) {
    Map<String, EventCounts> groups = new LinkedHashMap<>(own);
    start
        .spent
        .groups()
        .forEach(
            (name, earlier) ->
                groups.merge(
                    groups.containsKey(name) ? name : RunPlan.REST, earlier, EventCounts::plus));
    return groups;
  }
}
