package org.rivalsim.cluster.internal;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cluster.internal.store.CheckpointStore;
import org.rivalsim.internal.event.Ticks;
import org.slf4j.LoggerFactory;

/**
 * Writes one attempt's checkpoints as their objects come in, from any thread. A disk that fails
 * costs only the checkpoint at hand.
 */
final class CheckpointWriter implements AutoCloseable {
  private final CheckpointStore store;
  private CheckpointStore.@Nullable Draft draft;
  private @Nullable IOException failure;
  private long earliest = Ticks.NEVER;
  private int parts;
  private SavedObjects.Caveats caveats = SavedObjects.Caveats.NONE;
  private boolean closed;

  CheckpointWriter(CheckpointStore store) {
    this.store = store;
  }

  void add(SavedObjects part) {
    if (part.caveats() != null) {
      note(part.caveats());
    } else {
      add(Control.CODEC.encode(part), part.earliest());
    }
  }

  private synchronized void note(SavedObjects.Caveats more) {
    caveats = caveats.and(more);
  }

  /** Those of the objects that have been added. */
  synchronized SavedObjects.Caveats caveats() {
    return caveats;
  }

  /** Adds what makes a checkpoint of the parts so far, and returns their number with it. */
  synchronized int add(Checkpoint.Header header, byte[] outcome) {
    add(Control.CODEC.encode(header), Ticks.NEVER);
    add(outcome, Ticks.NEVER);
    return parts;
  }

  synchronized void add(byte[] part, long firstArrival) {
    earliest = Math.min(earliest, firstArrival);
    parts++;
    try {
      if (failure == null) {
        draft().add(part);
      }
    } catch (IOException failed) {
      failure = failed;
    }
  }

  /** The first arrival among the requests that have been added. */
  synchronized long earliest() {
    return earliest;
  }

  /** Makes a checkpoint of the objects that have been added. */
  synchronized void commit(Checkpoint.Header header, byte[] outcome) throws IOException {
    try {
      add(header, outcome);
      if (failure != null) {
        throw failure;
      }
      if (header.isClearForLaterEnd()) {
        draft().pin();
      }
      draft().commit();
    } finally {
      discard();
    }
  }

  /** Forgets the objects that have been added. */
  synchronized void discard() {
    CheckpointStore.Draft open = draft;
    draft = null;
    failure = null;
    parts = 0;
    caveats = SavedObjects.Caveats.NONE;
    earliest = Ticks.NEVER;
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException failed) {
      LoggerFactory.getLogger(CheckpointWriter.class).debug("A partial checkpoint is left", failed);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    discard();
  }

  private CheckpointStore.Draft draft() throws IOException {
    if (closed) {
      throw new IOException("the attempt has ended");
    }
    draft = draft != null ? draft : store.begin();
    return draft;
  }
}
