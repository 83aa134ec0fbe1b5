package org.rivalsim.examples.timeparallel;

import java.util.List;
import java.util.function.Consumer;

/** A sequence of memory references that may be far larger than memory. */
@FunctionalInterface
interface Trace {
  /**
   * Hands over the trace in order, as one or more batches. Each is cut into at least one and at
   * most {@code segments} parts, which may be read side by side before the consumer returns.
   */
  void forEachBatch(int segments, Consumer<List<? extends References>> consumer);
}
