package org.rivalsim.parallel;

import java.time.Duration;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorSystem;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SteppedRun;
import org.rivalsim.Tuning;
import org.rivalsim.internal.debug.Debugger;
import org.rivalsim.internal.stepping.Pace;
import org.rivalsim.internal.stepping.Steps;
import org.rivalsim.parallel.internal.hosting.LocalRun;
import org.rivalsim.parallel.internal.hosting.ParallelStepper;
import org.rivalsim.parallel.internal.placement.Settings;

/**
 * Runs simulations on several threads of this JVM. No setting changes the answer. Immutable: each
 * setter returns a new engine.
 *
 * <pre>{@code
 * Result result = simulation.run(ParallelEngine.create().workers(4));
 * }</pre>
 */
public final class ParallelEngine implements Engine {
  private static final int MAX_WORKERS = 1024;

  static {
    Settings.readFrom(engine -> engine.settings);
  }

  private final Settings settings;

  private ParallelEngine(Settings settings) {
    this.settings = settings;
  }

  /** An engine that chooses its hosting, its windows and how many of the cores to use. */
  public static ParallelEngine create() {
    return new ParallelEngine(new Settings());
  }

  /** Fixes the number of lanes, each of which has a thread: 1 to 1,024. */
  public ParallelEngine workers(int count) {
    if (count < 1 || count > MAX_WORKERS) {
      throw new InputException("workers must be from 1 to " + MAX_WORKERS + ", not " + count);
    }
    return with(
        copy -> {
          copy.workers = count;
          copy.workersNamed = true;
        });
  }

  /** Sets how objects are hosted. */
  public ParallelEngine hosting(Hosting hosting) {
    return with(copy -> copy.hosting = hosting);
  }

  /** Sets how objects are synchronised, unless a group says otherwise. */
  public ParallelEngine sync(Tuning tuning) {
    return with(copy -> copy.sync = tuning);
  }

  /** Changes the tuning of objects whose names match a glob. The last matching group wins. */
  public ParallelEngine group(String glob, Tuning change) {
    return with(copy -> copy.groups.add(new Settings.Group(glob, change)));
  }

  /** Retunes objects when all have reached a model time. */
  public ParallelEngine retuneAt(double time, Selector objects, Tuning change) {
    if (!(time >= 0)) {
      throw new InputException("a retune needs a time of 0 or more, not " + time);
    }
    return with(copy -> copy.retunes.add(new Settings.Retune(time, objects, change)));
  }

  /** Registers a protocol of your own, which tunings can then name. */
  public ParallelEngine protocol(String name, Protocol.Factory factory) {
    String plain = Tuning.unchanged().protocol(name).protocol().orElseThrow();
    return with(copy -> copy.protocols.put(plain, factory));
  }

  /** Sets which lane hosts which object. */
  public ParallelEngine placement(Placement placement) {
    return with(copy -> copy.placement = placement);
  }

  /**
   * Sets the bytes that all lanes together may spend ahead of GVT before windows shrink. The
   * default is 16 MB a lane, and at most a sixteenth of the heap in all.
   */
  public ParallelEngine memoryBudget(long bytes) {
    if (bytes < 1) {
      throw new InputException("the memory budget must be above 0, not " + bytes);
    }
    return with(copy -> copy.memoryBudget = bytes);
  }

  /** Sets how long GVT may stand still before the run logs why. The default is 10 seconds. */
  public ParallelEngine watchdog(Duration patience) {
    if (patience.isNegative() || patience.isZero()) {
      throw new InputException("the watchdog's patience must be above 0, not " + patience);
    }
    return with(copy -> copy.patience = patience);
  }

  /** Runs inside an application's own actor system, which the run leaves running. */
  public ParallelEngine system(ActorSystem<?> system) {
    return with(copy -> copy.system = system);
  }

  /**
   * Ties model time to the clock, at so many units a second. A run that falls behind says so, and
   * catches up as fast as it can. A paced {@link LiveRun} that has nothing left to do waits for
   * input until its end, or until it is stopped.
   */
  public ParallelEngine pace(double unitsPerSecond) {
    return with(copy -> copy.pace = Pace.checked(unitsPerSecond));
  }

  /** Starts a run and returns a handle by which to watch and steer it. */
  public LiveRun start(Simulation simulation) {
    return LocalRun.start(simulation, with(copy -> copy.awaitsInput = true).settings);
  }

  @Override
  public SteppedRun open(Simulation simulation) {
    return settings.pace == 0 && Debugger.wantsSequentialRun()
        ? Engine.sequential().open(simulation)
        : new Steps(new ParallelStepper(simulation, with(copy -> copy.stepped = true).settings));
  }

  /**
   * Without a pace, and without groups, retunes and a placement, which name the objects of the run
   * itself.
   */
  @Override
  public Engine forTrials() {
    return with(
        copy -> {
          copy.groups.clear();
          copy.retunes.clear();
          copy.placement = null;
          copy.pace = 0;
        });
  }

  @Override
  public Result run(Simulation simulation) {
    if (settings.pace == 0 && Debugger.wantsSequentialRun()) {
      return Engine.sequential().run(simulation);
    }
    try (LiveRun live = LocalRun.start(simulation, settings)) {
      return live.await();
    }
  }

  private ParallelEngine with(Consumer<Settings> change) {
    Settings copy = settings.copy();
    change.accept(copy);
    return new ParallelEngine(copy);
  }
}
