package org.rivalsim.cli;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.rivalsim.Engine;
import org.rivalsim.InputException;

/** The one place where a protocol's name chooses an engine. */
final class Engines {
  static final String SEQUENTIAL = "sequential";
  static final String USUAL = SEQUENTIAL;
  private static final List<String> OBJECT_PROTOCOLS =
      List.of("adaptive", "chandy-misra", "time-warp", "uds", "ltw", "time-driven");

  private Engines() {}

  /** What {@code --protocol} takes. */
  static List<String> protocols() {
    return Stream.concat(Stream.of(SEQUENTIAL), OBJECT_PROTOCOLS.stream()).toList();
  }

  /** The protocols of the parallel engine, which objects can mix and swap. */
  static List<String> objectProtocols() {
    return OBJECT_PROTOCOLS;
  }

  /** The watcher is handed each run as it starts, if the engine has live runs. */
  static Engine choose(Scenario scenario, Consumer<Steering> watcher) {
    if (scenario.sync().protocol().equals(SEQUENTIAL)) {
      return Engine.sequential();
    }
    throw new InputException("this build has only --protocol sequential");
  }
}
