package org.rivalsim.cluster.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.SimulationException;
import org.rivalsim.StopReason;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.store.CheckpointFile;
import org.rivalsim.cluster.internal.store.CheckpointStore;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.object.PastTheEnd;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.FileErrors;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.output.Outcome;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A run's checkpoints: when they are due, what goes into them, and which one it starts from. */
final class Archive implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Archive.class);

  /** Of a few kilobytes each, unless they hold their objects. */
  private static final int REPORTS_A_PART = 256;

  private final Setup setup;
  private final Blueprint run;
  private final Codec codec;
  private final Fingerprint model;
  private final Sinks sinks;
  private final CheckpointStore store;
  private final Path directory;
  private final OutlookKeeper outlooks;
  private CheckpointWriter writer;

  /** Set from when the run is given a later end until it has a checkpoint with that end. */
  private @Nullable LaterEnd later;

  private boolean hasRewound;

  /** See {@link RunEnd#objectParts}. */
  private int objectPartsAtEnd;

  /** The tick of the newest checkpoint. */
  private long savedAt;

  private byte @Nullable [] stoppedOn;
  private @Nullable CodecException unsavable;

  Archive(Path directory, Setup setup, Blueprint run, Codec codec, Fingerprint model, Sinks sinks) {
    this.setup = setup;
    this.run = run;
    this.codec = codec;
    // Only a record is sure to hold nothing but the parameters that it was made with.
    Object maker = setup.source != null ? setup.source : run.simulation().model();
    this.model =
        (maker instanceof Record ? model.andValuesOf(maker) : model).andEngine(Worker.rivalCode());
    this.sinks = sinks;
    this.directory = directory;
    outlooks = new OutlookKeeper(directory, run, setup.mostLogBytes);
    if (setup.resumes && !setup.mayStart && !Files.isDirectory(directory)) {
      throw new InputException(directory + " is not a directory of checkpoints");
    }
    store = new CheckpointStore(directory);
    writer = new CheckpointWriter(store);
    if (!setup.resumes && !store.isEmpty()) {
      store.close();
      throw new InputException(
          directory
              + " holds the checkpoints of an earlier run. Choose another directory, or resume. "
              + setup.adviceToResume());
    }
  }

  /** Whether the run begins from a checkpoint. */
  boolean resumes() {
    return setup.resumes && !(setup.mayStart && store.isEmpty());
  }

  /**
   * The checkpoint from which the run begins: its end, if it has finished. Null if a later end
   * takes the run back to its start. The sinks go on from the newest checkpoint, until {@link
   * #begin}.
   */
  @Nullable Checkpoint start() {
    Checkpoint newest = load();
    if (newest.header().terms().until() < run.simulation().until()) {
      Optional<Checkpoint> unmarked = pinForLaterEnd(newest);
      later = reading(() -> LaterEnd.choose(newest, unmarked, directory, run, codec));
      sinks.resumeAt(newest.header().output());
      return later.from();
    }
    Checkpoint from = reusable(newest);
    if (run.isExtensible()) {
      pinForLaterEnd(from);
    }
    sinks.resumeAt(from.header().output());
    return from;
  }

  /** All nodes are ready to run from a checkpoint, or else from the start. */
  void begin(@Nullable Checkpoint from, Outcome outcome) {
    if (later != null && !hasRewound) {
      sinks.resumeAt(later.output());
      hasRewound = true;
    }
    savedAt = from == null ? 0 : from.header().time();
    objectPartsAtEnd = 0;
    outlooks.begin(from, outcome);
  }

  /** Whether no checkpoint has the run's end yet. */
  boolean hasNewEnd() {
    return later != null;
  }

  /** Whether the run goes on from where it had ended. */
  boolean isAtOldEnd() {
    return later != null && later.from() != null && later.from().isAtAnEnd();
  }

  /** Keeps the newest checkpoint from which a later end can go on. */
  private Optional<Checkpoint> pinForLaterEnd(Checkpoint newest) {
    return store
        .pin(newest.file(), file -> new Checkpoint(file).header().isClearForLaterEnd())
        .map(Checkpoint::new);
  }

  private Checkpoint reusable(Checkpoint newest) {
    RunEnd end = newest.header().end();
    Optional<String> obstacle =
        end == null ? Optional.empty() : reading(() -> end.obstacleToReusing(run, codec));
    if (obstacle.isEmpty()) {
      return newest;
    }
    LOG.warn("The run had finished, but {}. It repeats its last stretch.", obstacle.get());
    Checkpoint.forgetEnd(directory);
    return load();
  }

  /** The result of a finished run, from its last checkpoint. */
  Result result(Checkpoint last, RunEnd end) {
    List<String> warnings = new ArrayList<>(end.warnings());
    warnings.removeAll(run.warnings()); // The outcome adds those.
    return reading(
        () ->
            codec
                .decode(last.outcome(), Outcome.class)
                .result(
                    end.ending(),
                    last.reports(codec),
                    last.header().effort(),
                    warnings,
                    end.engineChoice()));
  }

  private static <T> T reading(Supplier<T> reader) {
    try {
      return reader.get();
    } catch (CodecException unreadable) {
      throw new InputException("The checkpoint holds " + unreadable.getMessage());
    }
  }

  /** The checkpoint to recover from; null for the run's start. */
  @Nullable Checkpoint newest() {
    return later != null ? later.from() : store.isEmpty() ? null : load();
  }

  /** The newest good checkpoint, which must be of this very run, up to a later end. */
  private Checkpoint load() {
    CheckpointFile file = store.load(refusal -> LOG.warn("{}", refusal));
    Checkpoint checkpoint = new Checkpoint(file);
    Job.Terms terms = Job.Terms.of(run.simulation());
    Checkpoint.Header header = checkpoint.header();
    Fingerprint now = setup.valuesCompared ? model.withValuesOf(header.model()) : model;
    Optional<String> difference =
        header.terms().withUntil(terms.until()).equals(terms)
            ? header.model().obstacleToResuming(now)
            : Optional.of("its settings: " + header.terms() + ", not " + terms);
    if (difference.isPresent()) {
      throw new InputException(
          "Checkpoint " + file.path() + " is of another run. It differs in " + difference.get());
    }
    header.checkEnd(terms.until(), directory);
    return checkpoint;
  }

  /** Where a new attempt puts its objects. What the last one still sends is dropped. */
  Consumer<SavedObjects> newDisk() {
    writer.close();
    writer = new CheckpointWriter(store);
    return writer::add;
  }

  /** When to save next, asked before {@link #save}. Idle stretches need no checkpoints. */
  long dueAfterNextRequest() {
    return dueAfter(writer.earliest());
  }

  /** The first multiple of the interval after a tick. */
  long dueAfter(long time) {
    long every = Math.max(1, run.ticks().of(setup.checkpointEvery));
    long due = time == Ticks.NEVER ? time : Ticks.plus(time - time % every, every);
    return due < run.until() ? due : Ticks.NEVER;
  }

  /**
   * Makes a checkpoint of the objects that have come in. Returns the tick from which the run can
   * now be resumed, or nothing if the disk failed. A run goes on then, since its answer is not at
   * stake.
   */
  OptionalLong save(long time, Outcome outcome, Effort effort) {
    String refusal = writer.caveats().refusal();
    if (refusal != null) {
      throw new SimulationException(refusal);
    }
    try {
      return commit(time, outcome, effort, null);
    } catch (CodecException refused) {
      throw new SimulationException(
          "A record of the output cannot be put in a checkpoint: " + refused.getMessage());
    }
  }

  /** Whether a later end could go on from the objects as they stand before they finish. */
  boolean savesAtEnd(Outcome outcome) {
    return outlooks.isClear(outcome);
  }

  /** Begins the last checkpoint with the objects that have come in, if a later end can use them. */
  void saveAtEnd(long fence, Outcome outcome, Effort effort) {
    try {
      Optional<Sinks.Position> position = sinks.position();
      if (writer.caveats().refusal() == null && position.isPresent()) {
        byte[] bytes = encode(outcome, outcome);
        var header = header(Math.min(fence, run.until()), outcome, position.get(), effort, null);
        objectPartsAtEnd = header.isClearForLaterEnd() ? writer.add(header, bytes) : 0;
      }
    } catch (CodecException refused) {
      LOG.debug("The output that is not yet due cannot be saved", refused);
    }
    if (objectPartsAtEnd == 0) {
      writer.discard();
      outcome.remainder().lose("its state at the end could not be saved");
    }
  }

  /** Keeps what the stop condition saw, which the objects' {@code finish()} may change. */
  void stopConditionHeld(Outcome outcome, List<ObjectReport> reports) {
    try {
      stoppedOn = encode(new RunEnd.Figures(outcome, reports), outcome);
    } catch (CodecException refused) {
      unsavable = refused;
    }
  }

  /** Writes the last checkpoint. The run has its result, so no failure here ends it. */
  void saveEnd(
      Outcome.Ending ending,
      Outcome outcome,
      List<ObjectReport> reports,
      Effort effort,
      List<String> engineWarnings,
      @Nullable String engineChoice) {
    List<String> warnings = new ArrayList<>(run.warnings());
    warnings.addAll(engineWarnings);
    var end =
        new RunEnd(
            ending,
            warnings,
            engineChoice,
            run.simulation().keepsObjects(),
            ending.reason() == StopReason.STOPPED ? stoppedOn : null,
            objectPartsAtEnd);
    try {
      if (unsavable != null) {
        throw unsavable;
      }
      int step = end.keptObjects() ? 1 : REPORTS_A_PART;
      for (int at = 0; at < reports.size(); at += step) {
        var some = List.copyOf(reports.subList(at, Math.min(reports.size(), at + step)));
        writer.add(codec.encode(new RunEnd.Reports(some)), Ticks.NEVER);
      }
      commit(ending.time(), outcome, effort, end);
    } catch (CodecException refused) {
      writer.discard();
      LOG.warn(
          "The results cannot be put in a checkpoint, so resuming would repeat the last stretch: {}",
          refused.getMessage());
    }
  }

  private OptionalLong commit(long time, Outcome outcome, Effort effort, @Nullable RunEnd end) {
    Optional<Sinks.Position> position = sinks.position();
    if (position.isEmpty()) {
      writer.discard();
      return OptionalLong.of(savedAt); // A replay has not caught up with the output yet.
    }
    byte[] bytes = encode(outcome, outcome);
    try {
      writer.commit(header(time, outcome, position.get(), effort, end), bytes);
      savedAt = time;
      later = null;
      return OptionalLong.of(time);
    } catch (IOException failed) {
      LOG.warn(
          "The checkpoint at time {} was not written to {} ({}). {}",
          run.ticks().text(time),
          setup.checkpoints,
          FileErrors.reason(failed),
          end == null ? "The run goes on without it." : "Resuming would repeat the last stretch.");
      return OptionalLong.empty();
    }
  }

  private Checkpoint.Header header(
      long time, Outcome outcome, Sinks.Position output, Effort effort, @Nullable RunEnd end) {
    Outlook outlook = outlooks.next(outcome, output, writer.caveats());
    return new Checkpoint.Header(
        Job.Terms.of(run.simulation()), model, time, output, effort, setup.note, end, outlook);
  }

  /** Encodes something that holds the outcome, whose messages past the end it can do without. */
  private byte[] encode(Object holder, Outcome outcome) {
    try {
      return codec.encode(holder);
    } catch (CodecException refused) {
      outcome.remainder().lose(PastTheEnd.UNSAVED);
      return codec.encode(holder);
    }
  }

  @Override
  public void close() {
    outlooks.close();
    writer.close();
    store.close();
  }
}
