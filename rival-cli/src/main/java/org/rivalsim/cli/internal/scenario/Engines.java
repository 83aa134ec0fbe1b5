package org.rivalsim.cli.internal.scenario;

import java.util.List;
import java.util.stream.Stream;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.Tuning;
import org.rivalsim.internal.debug.Debugger;
import org.rivalsim.internal.sequential.SequentialRun;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Selector;
import org.rivalsim.parallel.internal.protocol.Protocols;
import org.rivalsim.spacetime.internal.FixedPointRun;
import org.rivalsim.spacetime.internal.Layout;

/** The one place where a protocol's name chooses an engine. */
public final class Engines {
  public static final String SEQUENTIAL = "sequential";
  private static final List<String> OBJECT_PROTOCOLS = Protocols.builtIn();
  private static final List<String> SPACE_TIME = List.of("space-time", "space-time-async");

  private Engines() {}

  /** What {@code --protocol} takes. */
  static List<String> protocols() {
    return Stream.of(List.of(SEQUENTIAL), OBJECT_PROTOCOLS, SPACE_TIME)
        .flatMap(List::stream)
        .toList();
  }

  /** The protocols of the parallel engine, which objects can mix and swap. */
  public static List<String> objectProtocols() {
    return OBJECT_PROTOCOLS;
  }

  /** Whether the scenario's engine calls {@link RunListener#started}. */
  public static boolean startsLiveRun(Scenario scenario, Pacing pacing) {
    return OBJECT_PROTOCOLS.contains(scenario.sync().protocol())
        || scenario.nodes().needsCluster()
        || pacing.awaitsInput();
  }

  /** Refuses an option that needs one run with a time of its own, which space-time has not. */
  public static void requireOneTimeline(Scenario scenario, String option) {
    String protocol = scenario.sync().protocol();
    if (SPACE_TIME.contains(protocol)) {
      throw new InputException(
          "%s: %s computes many times at once. Use %s or one of %s."
              .formatted(option, protocol, SEQUENTIAL, String.join(", ", OBJECT_PROTOCOLS)));
    } else if (scenario.replications() > 1) {
      throw new InputException(option + ": needs a single run; add --replications 1");
    }
  }

  /** The scenario, made sequential if a debugger is attached and the run can stay in this JVM. */
  public static Scenario forDebugger(Scenario scenario) {
    SyncSettings sync = scenario.sync();
    return sync.protocol().equals(SEQUENTIAL)
            || scenario.nodes().needsCluster()
            || !Debugger.wantsSequentialRun()
        ? scenario
        : scenario.with(sync.uniform(Tuning.unchanged().protocol(SEQUENTIAL)));
  }

  /** The engine that a scenario asks for, which tells the listener how each run is going. */
  public static Engine choose(Scenario scenario, RunListener listener) {
    return choose(scenario, listener, Pacing.NONE);
  }

  public static Engine choose(Scenario scenario, RunListener listener, Pacing pacing) {
    scenario.nodes().check(scenario);
    return new WithTrials(followed(scenario, listener, pacing), forTrials(scenario.sync()));
  }

  /** The engine of an experiment that branches. */
  public static Engine forBranches(SyncSettings sync) {
    if (SPACE_TIME.contains(sync.protocol())) {
      throw new InputException(
          "--branch-at: a run under " + sync.protocol() + " cannot branch; leave out --protocol");
    }
    return sync.protocol().equals(SEQUENTIAL) ? Engine.sequential() : parallel(sync);
  }

  private record WithTrials(Engine main, Engine forTrials) implements Engine {
    @Override
    public Result run(Simulation simulation) {
      return main.run(simulation);
    }
  }

  /** Without groups and retunes, which name the objects and times of the run itself. */
  private static Engine forTrials(SyncSettings sync) {
    return OBJECT_PROTOCOLS.contains(sync.protocol())
        ? parallel(sync).forTrials()
        : Engine.sequential();
  }

  private static Engine followed(Scenario scenario, RunListener listener, Pacing pacing) {
    if (scenario.sync().protocol().equals(SEQUENTIAL) && !startsLiveRun(scenario, pacing)) {
      return simulation -> pacing.run(new SequentialRun(simulation), listener);
    }
    if (SPACE_TIME.contains(scenario.sync().protocol())) {
      return simulation -> {
        var run = new FixedPointRun(simulation, layout(scenario.sync()));
        return run.run(time -> listener.reached(time, run.events(), 0));
      };
    }
    return simulation -> {
      try (LiveRun run = scenario.nodes().start(scenario, simulation, pacing)) {
        listener.started(run);
        return run.await();
      }
    };
  }

  private static Layout layout(SyncSettings sync) {
    Layout layout = new Layout();
    layout.asynchronous = sync.protocol().endsWith("-async");
    layout.workers = sync.workers();
    layout.regions = sync.regions().count();
    layout.grouping = sync.regions().grouping();
    layout.interval = sync.tuning().step().orElse(0);
    return layout;
  }

  public static ParallelEngine parallel(SyncSettings sync) {
    ParallelEngine engine = ParallelEngine.create().hosting(sync.hosting()).sync(sync.tuning());
    if (!sync.mayUseFewerWorkers()
        || sync.workers() != Runtime.getRuntime().availableProcessors()) {
      engine = engine.workers(sync.workers());
    }
    for (SyncSettings.Group group : sync.groups()) {
      engine = engine.group(group.match(), group.tuning());
    }
    for (SyncSettings.Retune retune : sync.retunes()) {
      engine = engine.retuneAt(retune.at(), Selector.glob(retune.match()), retune.tuning());
    }
    return engine;
  }
}
