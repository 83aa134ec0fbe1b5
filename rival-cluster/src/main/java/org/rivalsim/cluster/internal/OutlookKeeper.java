package org.rivalsim.cluster.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cluster.internal.store.ValueFile;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.object.PastTheEnd;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.internal.output.Remainder;

/** Keeps a run's log of values, and makes the {@link Outlook} of each checkpoint. */
final class OutlookKeeper implements AutoCloseable {
  private final Path directory;
  private final Blueprint run;
  private final long mostLogBytes;
  private @Nullable String refusal;
  private Sinks.@Nullable Position origin;
  private ValueFile values;

  OutlookKeeper(Path directory, Blueprint run, long mostLogBytes) {
    this.directory = directory;
    this.run = run;
    this.mostLogBytes = mostLogBytes;
    values = new ValueFile(directory, ValueFile.Mark.START, mostLogBytes);
  }

  /** The run begins, or begins again, from a checkpoint or else from its start. */
  void begin(@Nullable Checkpoint from, Outcome outcome) {
    Outlook before = from == null ? null : from.header().outlook();
    if (before != null) {
      refusal = before.refusal();
      origin = before.origin();
    } else if (from != null) {
      refusal = Outlook.EARLIER_RELEASE;
    }
    values.close();
    values =
        new ValueFile(
            directory, before == null ? ValueFile.Mark.START : before.values(), mostLogBytes);
    if (before != null && before.loss() != null) {
      outcome.remainder().lose(before.loss());
    }
    if (isClear(outcome)) {
      outcome.remainder().logTo(values);
    }
  }

  /** Whether a later end could go on from here, as far as that shows without the objects. */
  boolean isClear(Outcome outcome) {
    return review(outcome, SavedObjects.Caveats.NONE).loss() == null;
  }

  /** For the checkpoint at hand. The first of a run is at its start. */
  Outlook next(Outcome outcome, Sinks.Position output, SavedObjects.Caveats caveats) {
    origin = origin != null ? origin : output;
    ValueFile.Mark mark = values.sync();
    String loss = review(outcome, caveats).loss();
    return new Outlook(refusal, loss, mark, origin);
  }

  /** Has the outcome give up what it keeps for a later end, if that is of no more use. */
  private Remainder review(Outcome outcome, SavedObjects.Caveats caveats) {
    if (refusal == null && (run.isBuiltFromEnd() || caveats.builtFromEnd())) {
      refusal = Outlook.BUILT_FROM_END;
    }
    Remainder remainder = outcome.remainder();
    if (remainder.loss() != null) {
      return remainder;
    } else if (refusal != null) {
      remainder.lose(refusal);
    } else if (!run.isExtensible()) {
      remainder.lose("it has no end");
    } else if (run.until() == 0) {
      remainder.lose("it ended at time 0");
    } else if (values.failure() != null) {
      remainder.lose(values.failure());
    } else if (caveats.lacksMessages()) {
      remainder.lose(PastTheEnd.UNSAVED);
    }
    return remainder;
  }

  @Override
  public void close() {
    values.close();
  }
}
