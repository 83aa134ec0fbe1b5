package org.rivalsim.internal.output;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Event;
import org.rivalsim.Simulation;

/**
 * A sink for {@link Simulation#trace} whose events all have an {@link Activity} as their message.
 */
public interface ActivitySink extends Consumer<Event> {
  /**
   * Requests and holds are recorded only for the objects that match one of these globs. Processes
   * are recorded at all sites, since only the sink knows what a traveller is called.
   */
  List<String> globs();

  /** Whether it will ignore all further events, which then need not be made. Any thread asks. */
  default boolean isFull() {
    return false;
  }

  /** The globs of a simulation's trace sink; null unless that takes activities. */
  static @Nullable List<String> globsOf(Simulation simulation) {
    return simulation.trace().orElse(null) instanceof ActivitySink sink ? sink.globs() : null;
  }

  /** A sink that takes activities if there are globs, and else plain events. */
  static Consumer<Event> of(@Nullable List<String> globs, Consumer<Event> sink) {
    record Given(List<String> globs, Consumer<Event> sink) implements ActivitySink {
      @Override
      public void accept(Event event) {
        sink.accept(event);
      }
    }
    return globs == null ? sink : new Given(globs, sink);
  }
}
