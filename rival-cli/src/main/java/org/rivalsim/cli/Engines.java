package org.rivalsim.cli;

import java.util.List;
import java.util.stream.Stream;
import org.rivalsim.Engine;
import org.rivalsim.internal.sequential.SequentialRun;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Selector;

/** The one place where a protocol's name chooses an engine. */
final class Engines {
  static final String SEQUENTIAL = "sequential";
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

  /** The engine that a scenario asks for, which tells the watcher how each run is going. */
  static Engine choose(Scenario scenario, Watcher watcher) {
    scenario.nodes().check(scenario);
    if (scenario.sync().protocol().equals(SEQUENTIAL) && !scenario.nodes().needsCluster()) {
      return simulation -> {
        var run = new SequentialRun(simulation);
        return run.run(time -> watcher.reached(time, run.events()));
      };
    }

    return simulation -> {
      try (LiveRun run = scenario.nodes().start(scenario, simulation)) {
        watcher.started(run);
        return run.await();
      }
    };
  }

  static ParallelEngine parallel(Sync sync) {
    ParallelEngine engine =
        ParallelEngine.create().workers(sync.workers()).hosting(sync.hosting()).sync(sync.tuning());
    for (Sync.Group group : sync.groups()) {
      engine = engine.group(group.match(), group.tuning());
    }
    for (Sync.Retune retune : sync.retunes()) {
      engine = engine.retuneAt(retune.at(), Selector.glob(retune.match()), retune.tuning());
    }
    return engine;
  }
}
