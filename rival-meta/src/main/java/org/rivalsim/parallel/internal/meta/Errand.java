package org.rivalsim.parallel.internal.meta;

import org.rivalsim.Tuning;
import org.rivalsim.parallel.Selector;

/**
 * Something that MetaObjects are asked to do besides handling requests. An errand rides on a GVT
 * poll and is done before the lane reports. That is what makes a voluntary rollback safe: no
 * horizon can have been computed from reports that missed it.
 */
public sealed interface Errand {
  /** The objects that it is for. */
  default Selector objects() {
    return Selector.all();
  }

  /** Undo all uncommitted work. */
  record Rewind() implements Errand {}

  /** Answer with {@link Answer.Standing}. The run must be quiet at the fence. */
  record Census() implements Errand {}

  /** Answer with {@link Answer.Saved}. The run must be quiet at the fence. */
  record Save() implements Errand {}

  /** Let the object finish, and answer with {@link Answer.Standing}. */
  record Finish(long endTime) implements Errand {}

  /** Answer with {@link Answer.Status}. */
  record Inspect(Selector objects) implements Errand {}

  /** Answer with {@link Answer.Retuned}. */
  record Retune(Selector objects, Tuning change) implements Errand {}
}
