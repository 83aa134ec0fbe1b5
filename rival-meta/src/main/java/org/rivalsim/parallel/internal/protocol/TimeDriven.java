package org.rivalsim.parallel.internal.protocol;

import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.parallel.Protocol;

/**
 * Horizontal strips (Bagrodia, Chandy and Liao 1991, 4.2): no object enters one until all have left
 * the last. It suits models that advance in steps. A strip no wider than the lookahead is certain;
 * inside a wider one objects speculate. With no width, each depth of each tick is a strip.
 */
record TimeDriven(long step, long lookahead) implements Protocol {
  static final Definition DEFINITION =
      new Definition() {
        @Override
        public Protocol create(Tuning tuning, Protocols scale) {
          long step = tuning.step().isPresent() ? scale.window(tuning.step()) : scale.lookahead();
          return new TimeDriven(step, scale.lookahead());
        }

        @Override
        public boolean takesStep() {
          return true;
        }

        @Override
        public boolean takesWindows() {
          return false;
        }

        @Override
        public Tuning withOwnWindows(Tuning tuning) {
          return tuning.then(Tuning.uds(0, 0));
        }
      };

  @Override
  public long aggressiveness() {
    return step <= lookahead ? 0 : step;
  }

  @Override
  public long risk() {
    return step <= lookahead ? 0 : UNLIMITED;
  }

  @Override
  public long egvtToProcess(long arrival) {
    // The horizon leads GVT by the lookahead, so this waits for GVT to reach the strip.
    return step == 0 ? arrival : Ticks.plus(arrival - arrival % step, lookahead);
  }
}
