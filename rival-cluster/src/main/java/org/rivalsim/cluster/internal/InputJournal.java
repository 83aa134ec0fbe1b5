package org.rivalsim.cluster.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.store.JournalFile;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.FileErrors;
import org.rivalsim.internal.output.Outcome;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A run's inputs across attempts and, if it keeps checkpoints, across processes. An attempt starts
 * with all of them, and injects those that its checkpoint lacks.
 *
 * <p>A run that goes back to a checkpoint repeats output that has been seen, which no new input may
 * change. So the file's mark is a tick before which all released output lies. The mark is moved
 * about a second ahead at a time, and is exact once the journal is closed. Thread-safe.
 */
final class InputJournal implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(InputJournal.class);

  /** The first value of a record: whether the simulation had the input, or it was sent in. */
  private static final int GIVEN = 0;

  private static final int SENT = 1;

  private final Setup setup;
  private final Blueprint run;
  private final Codec codec;
  private final List<Input> inputs = new ArrayList<>();

  /** How many of the inputs the simulation had. They come first. */
  private int given;

  private @Nullable JournalFile file;

  /** The earliest tick that lies after all released output, and before no input that was sent. */
  private volatile long passed;

  private volatile long mark = Ticks.NEVER;
  private long firstTick = -1;
  private long firstNanos;

  InputJournal(Setup setup, Blueprint run, Codec codec) {
    this.setup = setup;
    this.run = run;
    this.codec = codec;
  }

  /** Begins the journal, or reads that of the run which is resumed. The directory must be held. */
  synchronized void open(boolean resumes) {
    JournalFile opened = setup.checkpoints == null ? null : new JournalFile(setup.checkpoints);
    try {
      if (resumes) {
        restore(Objects.requireNonNull(opened).read());
      } else {
        inputs.addAll(run.simulation().inputs());
        given = inputs.size();
        inputs.forEach(input -> encode(input, GIVEN));
        if (opened != null) {
          opened.delete();
        }
      }
      file = opened;
      mark = opened == null ? Ticks.NEVER : passed;
      if (opened != null && !inputs.isEmpty()) {
        putInPlace(opened);
      }
    } catch (IOException | CodecException failed) {
      throw new InputException(
          "The journal %s cannot be used: %s"
              .formatted(
                  Objects.requireNonNull(opened).path(),
                  failed instanceof IOException io
                      ? FileErrors.reason(io)
                      : "it holds " + failed.getMessage()));
    }
  }

  private record Stored(boolean given, Input input) {}

  private void restore(JournalFile.Content content) {
    passed = content.mark();
    for (byte[] record : content.records()) {
      Stored stored = decode(record);
      inputs.add(stored.input);
      if (stored.given) {
        given++;
      } else {
        pass(run.ticks().of(stored.input.time()));
      }
    }
    if (!setup.inputsAsSaved) {
      requireSame(run.simulation().inputs());
    }
  }

  /** The simulation may also have those that were sent in, as a result lists them. */
  private void requireSame(List<Input> asked) {
    int same = 0;
    while (same < Math.min(asked.size(), inputs.size())
        && isSame(asked.get(same), inputs.get(same))) {
      same++;
    }
    if (same < Math.max(given, asked.size())) {
      throw new InputException(
          "The checkpoints in %s are of another run. It differs in input %d, which was %s and is now %s"
              .formatted(
                  setup.checkpoints, same + 1, describe(inputs, same), describe(asked, same)));
    }
  }

  private boolean isSame(Input asked, Input taken) {
    return run.ticks().of(asked.time()) == run.ticks().of(taken.time())
        && asked.object().equals(taken.object())
        && (asked.message().equals(taken.message())
            || Arrays.equals(codec.encode(asked.message()), codec.encode(taken.message())));
  }

  private static String describe(List<Input> all, int at) {
    return at < all.size()
        ? "%s for '%s' at %s"
            .formatted(all.get(at).message(), all.get(at).object(), all.get(at).time())
        : "absent";
  }

  /** Refuses a checkpoint that has taken inputs which the journal lacks. */
  synchronized void requireAllOf(Outcome outcome) {
    if (file != null && outcome.inputs().all().size() > inputs.size()) {
      throw new InputException(
          file.path()
              + " is missing or has lost inputs that the checkpoint has taken. Put it back.");
    }
  }

  synchronized List<Input> all() {
    return List.copyOf(inputs);
  }

  synchronized int size() {
    return inputs.size();
  }

  long earliestInput() {
    return passed;
  }

  /** Takes an input, or refuses it with an {@link InputException}. */
  synchronized void add(Input input) {
    byte[] record = encode(input, SENT);
    if (file == null) {
      return; // The run never goes back, so its outcome is record enough.
    }
    try {
      putInPlace(file);
      file.append(record);
    } catch (IOException failed) {
      throw new InputException(
          "The message cannot be written to " + file.path() + ": " + FileErrors.reason(failed));
    }
    inputs.add(input);
    pass(run.ticks().of(input.time()));
  }

  private synchronized void pass(long tick) {
    passed = Math.max(passed, tick);
  }

  /** Called before a sink gets a record of this time. */
  void releasing(double time) {
    long after = Ticks.plus(run.ticks().of(Math.nextUp(time)), 1);
    if (after > passed) {
      pass(after);
    }
    if (after > mark) {
      moveMark(Ticks.plus(after, lead(after)));
    }
  }

  /** The ticks of the next second, but none past the next checkpoint. */
  private synchronized long lead(long tick) {
    if (firstTick < 0) {
      firstTick = tick;
      firstNanos = System.nanoTime();
    }
    double seconds = (double) Math.max(1, System.nanoTime() - firstNanos) / 1e9;
    long second =
        setup.settings.pace > 0
            ? run.ticks().of(setup.settings.pace)
            : (long) ((double) (tick - firstTick) / seconds);
    long every = Math.max(1, run.ticks().of(setup.checkpointEvery));
    return Math.min(second, every - tick % every);
  }

  /** A disk that fails does not end the run, whose answer is not at stake. */
  private synchronized void moveMark(long tick) {
    mark = tick;
    try {
      if (file != null && !putInPlace(file)) {
        file.setMark(tick);
      }
    } catch (IOException failed) {
      LOG.debug("The journal's mark was not moved", failed);
    }
  }

  /** Called with each checkpoint, which may have made the directory anew. */
  synchronized void renew() {
    if (file != null && !inputs.isEmpty() && !file.isInPlace()) {
      moveMark(mark);
    }
  }

  /** Writes the whole file if it is missing, torn or changed. Returns whether that was so. */
  private boolean putInPlace(JournalFile journal) throws IOException {
    if (journal.isInPlace()) {
      return false;
    }
    List<byte[]> records =
        IntStream.range(0, inputs.size())
            .mapToObj(at -> encode(inputs.get(at), at < given ? GIVEN : SENT))
            .toList();
    journal.replace(new JournalFile.Content(mark, records));
    return true;
  }

  /** Also makes sure that the record can be read again, here or on another node. */
  private byte[] encode(Input input, int kind) {
    if (setup.nodes == 1 && setup.checkpoints == null) {
      return new byte[0];
    }
    try {
      byte[] record =
          codec.write(
              out -> {
                out.number(kind);
                out.value(input);
              });
      decode(record);
      return record;
    } catch (CodecException refused) {
      throw new InputException(
          "The message to '%s' cannot be saved or sent to another node: %s"
              .formatted(input.object(), refused.getMessage()));
    }
  }

  private Stored decode(byte[] record) {
    return codec.read(record, in -> new Stored(in.integer() == GIVEN, in.value(Input.class)));
  }

  @Override
  public synchronized void close() {
    // An abandoned run's thread has been interrupted, which would close the file.
    boolean interrupted = Thread.interrupted();
    if (file != null && mark > passed) {
      moveMark(passed);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
