package org.rivalsim.cluster.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.store.CheckpointFile;
import org.rivalsim.cluster.internal.store.CheckpointStore;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.FileErrors;
import org.rivalsim.internal.output.Outcome;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A run's checkpoints: when they are due, what goes into them, and which one it starts from. */
final class Archive implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Archive.class);

  private final Setup setup;
  private final Blueprint run;
  private final Codec codec;
  private final Fingerprint model;
  private final Sinks sinks;
  private final CheckpointStore store;
  private CheckpointWriter writer;

  /** The tick of the newest checkpoint. */
  private long savedAt;

  Archive(Path directory, Setup setup, Blueprint run, Codec codec, Fingerprint model, Sinks sinks) {
    this.setup = setup;
    this.run = run;
    this.codec = codec;
    // Only a record is sure to hold nothing but the parameters that it was made with.
    Object maker = setup.source != null ? setup.source : run.simulation().model();
    this.model =
        (maker instanceof Record ? model.andValuesOf(maker) : model).andEngine(Worker.rivalCode());
    this.sinks = sinks;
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

  boolean isEmpty() {
    return store.isEmpty();
  }

  /** Whether the run begins from {@link #newest}. */
  boolean resumes() {
    return setup.resumes && !(setup.mayStart && store.isEmpty());
  }

  /** The newest good checkpoint, which must be of this very run. */
  Checkpoint newest() {
    CheckpointFile file = store.load(refusal -> LOG.warn("{}", refusal));
    Checkpoint checkpoint = new Checkpoint(file);
    Job.Terms terms = Job.Terms.of(run.simulation());
    Checkpoint.Header header = checkpoint.header();
    Fingerprint now = setup.valuesCompared ? model.withValuesOf(header.model()) : model;
    Optional<String> difference =
        header.terms().equals(terms)
            ? header.model().obstacleToResuming(now)
            : Optional.of("its settings: " + header.terms() + ", not " + terms);
    if (difference.isPresent()) {
      throw new InputException(
          "Checkpoint " + file.path() + " is of another run. It differs in " + difference.get());
    }
    savedAt = header.time();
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
    Optional<Sinks.Position> position = sinks.position();
    if (position.isEmpty()) {
      writer.discard();
      return OptionalLong.of(savedAt); // A replay has not caught up with the output yet.
    }
    var header =
        new Checkpoint.Header(
            Job.Terms.of(run.simulation()), model, time, position.get(), effort, setup.note);
    try {
      writer.commit(header, codec.encode(outcome));
      savedAt = time;
      return OptionalLong.of(time);
    } catch (CodecException refused) {
      throw new SimulationException(
          "A record of the output cannot be put in a checkpoint: " + refused.getMessage());
    } catch (IOException failed) {
      LOG.warn(
          "The checkpoint at time {} was not written to {} ({}). The run goes on without it.",
          run.ticks().text(time),
          setup.checkpoints,
          FileErrors.reason(failed));
      return OptionalLong.empty();
    }
  }

  @Override
  public void close() {
    writer.close();
    store.close();
  }
}
