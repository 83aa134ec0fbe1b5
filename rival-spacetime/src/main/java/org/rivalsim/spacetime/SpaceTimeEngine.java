package org.rivalsim.spacetime;

import java.util.function.Consumer;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.internal.debug.Debugger;
import org.rivalsim.spacetime.internal.FixedPointRun;
import org.rivalsim.spacetime.internal.Layout;

/**
 * Runs an ordinary model by cutting space-time into regions, each a set of objects over an interval
 * of time. Regions run in parallel on estimates of their inputs, and are recomputed from where
 * those change, until none does. Engines are immutable: each setting returns a new one.
 *
 * <p>A result's {@code engineCounts} has {@code intervals}, {@code iterations} and {@code
 * recomputed}. Every object must be reversible.
 */
public final class SpaceTimeEngine implements Engine {
  private final Layout layout;

  private SpaceTimeEngine(Layout layout) {
    this.layout = layout;
  }

  /** An engine whose regions exchange estimates when all have finished an iteration. */
  public static SpaceTimeEngine synchronous() {
    return new SpaceTimeEngine(new Layout());
  }

  /** An engine whose regions take new estimates as they come, without waiting for each other. */
  public static SpaceTimeEngine asynchronous() {
    return synchronous().with(copy -> copy.asynchronous = true);
  }

  /** Sets the number of threads: 1 to 1,024. The default is one for each core. */
  public SpaceTimeEngine workers(int count) {
    return with(copy -> copy.workers = checked("workers", count));
  }

  /** Sets the number of regions in each interval: 1 to 1,024. The default is one a worker. */
  public SpaceTimeEngine regions(int count) {
    return with(copy -> copy.regions = checked("regions", count));
  }

  /** Fixes the length of an interval, in model units. Otherwise it adapts to the run. */
  public SpaceTimeEngine interval(double length) {
    if (!(length > 0)) {
      throw new InputException("an interval needs a length above 0, not " + length);
    }
    return with(copy -> copy.interval = length);
  }

  /** Sets which objects share a region. The default is {@link Grouping#BLOCKS}. */
  public SpaceTimeEngine grouping(Grouping grouping) {
    return with(copy -> copy.grouping = grouping);
  }

  /** Sets the first estimate of the regions' inputs. The default is that there are none. */
  public SpaceTimeEngine estimate(Estimate estimate) {
    return with(copy -> copy.forecast = estimate.forecast);
  }

  @Override
  public Result run(Simulation simulation) {
    return Debugger.wantsSequentialRun()
        ? Engine.sequential().run(simulation)
        : new FixedPointRun(simulation, layout).run(time -> {});
  }

  private SpaceTimeEngine with(Consumer<Layout> change) {
    Layout copy = layout.copy();
    change.accept(copy);
    return new SpaceTimeEngine(copy);
  }

  private static int checked(String what, int count) {
    if (count < 1 || count > Layout.MOST) {
      throw new InputException(what + " must be from 1 to " + Layout.MOST + ", not " + count);
    }
    return count;
  }
}
