package org.rivalsim.cluster.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.store.CheckpointStore;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.Effort;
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
    CheckpointStore.Loaded file = store.load(refusal -> LOG.warn("{}", refusal));
    Checkpoint checkpoint = Checkpoint.of(file);
    Job.Terms terms = Job.Terms.of(run.simulation());
    Checkpoint.Header header = checkpoint.header();
    Fingerprint now = setup.valuesCompared ? model.withValuesOf(header.model()) : model;
    Optional<String> difference =
        header.terms().equals(terms)
            ? header.model().obstacleToResuming(now)
            : Optional.of("its settings: " + header.terms() + ", not " + terms);
    if (difference.isPresent()) {
      throw new InputException(
          "Checkpoint " + file.file() + " is of another run. It differs in " + difference.get());
    }
    return checkpoint;
  }

  /** The first multiple of the interval after a tick. */
  long dueAfter(long time) {
    long every = Math.max(1, run.ticks().of(setup.checkpointEvery));
    long due = time == Ticks.NEVER ? time : Ticks.plus(time - time % every, every);
    return due < run.until() ? due : Ticks.NEVER;
  }

  /** Returns whether it was written. A run goes on without, since its answer is not at stake. */
  boolean save(long time, Outcome outcome, List<SavedObjects> objects, Effort effort) {
    Optional<Sinks.Position> position = sinks.position();
    if (position.isEmpty()) {
      return false;
    }
    var header =
        new Checkpoint.Header(
            Job.Terms.of(run.simulation()), model, time, position.get(), effort, setup.note);
    try {
      store.write(new Checkpoint(header, codec.encode(outcome), objects).toParts());
      return true;
    } catch (CodecException refused) {
      throw new SimulationException(
          "A record of the output cannot be put in a checkpoint: " + refused.getMessage());
    } catch (IOException failed) {
      LOG.warn(
          "The checkpoint at time {} was not written to {}, and the previous one stands: {}",
          run.ticks().text(time),
          setup.checkpoints,
          failed.getMessage());
      return false;
    }
  }

  @Override
  public void close() {
    store.close();
  }
}
