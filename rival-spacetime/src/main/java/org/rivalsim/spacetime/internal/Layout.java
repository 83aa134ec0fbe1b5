package org.rivalsim.spacetime.internal;

import java.util.List;
import org.rivalsim.spacetime.Grouping;

/** How a run cuts space-time into regions and iterates over them. It never changes the answer. */
public final class Layout {
  /** The limit on workers, and on regions. */
  public static final int MOST = 1024;

  public boolean asynchronous;
  public int workers = Math.min(MOST, Runtime.getRuntime().availableProcessors());

  /** 0 for one a worker. */
  public int regions;

  /** In model units; 0 to adapt. */
  public double interval;

  /** How many requests all regions together may visit in one interval. */
  public int budget = 1 << 18;

  public Grouping grouping = Grouping.BLOCKS;
  public Forecast forecast = Forecast.listed(List.of());

  public Layout copy() {
    Layout copy = new Layout();
    copy.asynchronous = asynchronous;
    copy.workers = workers;
    copy.regions = regions;
    copy.interval = interval;
    copy.budget = budget;
    copy.grouping = grouping;
    copy.forecast = forecast;
    return copy;
  }
}
