package org.rivalsim.parallel.internal.control;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says why GVT stands still. It is asked once in each period of patience, by one thread. */
public final class Watchdog {
  private @Nullable RunProgress before;

  /**
   * Compares the run with how it stood at the last call.
   *
   * @param activeObjects those that are handling a request just now
   * @param writingOutput whether the run is inside the output sink or the stop condition
   * @param saving whether the lanes are writing their objects for a checkpoint
   */
  public Optional<String> diagnose(
      RunProgress now, List<String> activeObjects, boolean writingOutput, boolean saving) {
    RunProgress then = before;
    before = now;
    if (then == null
        || now.paused()
        || then.paused()
        || now.time() > then.time()
        || now.round() == 0) {
      return Optional.empty();
    }
    String since = "GVT stands still at " + now.plan().run().ticks().text(now.time()) + ": ";
    if (saving) {
      return Optional.of(since + "a checkpoint is being written");
    }
    if (now.round() > then.round()) {
      long handled = now.events().committed() - then.events().committed();
      String holder = now.holder().map(name -> "'" + name + "'").orElse("a message in transit");
      return Optional.of(
          "%s%s holds it back; %d more requests were committed without time passing"
              .formatted(since, holder, handled));
    }
    if (writingOutput) {
      return Optional.of(since + "the output sink or the stop condition has not returned");
    }
    if (activeObjects.isEmpty()) {
      return Optional.of(since + "a lane has not answered the GVTEstimator");
    }
    return Optional.of(
        "%s'%s' is still handling one request; that may be a long one, or blocked, or in an endless loop"
            .formatted(since, String.join("', '", activeObjects)));
  }
}
