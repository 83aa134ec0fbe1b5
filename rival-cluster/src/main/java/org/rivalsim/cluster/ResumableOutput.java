package org.rivalsim.cluster;

import java.util.function.Consumer;
import org.rivalsim.Output;

/**
 * An output sink whose position is part of each checkpoint, so that a resumed run neither loses nor
 * doubles a record. Any other sink is handed all records since the checkpoint when a run resumes.
 */
public interface ResumableOutput extends Consumer<Output> {
  /** Makes all records so far durable, and says where they end. */
  String position();

  /** Drops whatever follows a {@link #position}, which an earlier process may have returned. */
  void rewind(String position);
}
