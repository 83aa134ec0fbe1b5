package org.rivalsim.spacetime.internal;

import java.util.Arrays;
import java.util.List;
import org.rivalsim.SimulationException;

/**
 * The asynchronous algorithm (sections 5 and 6.4). A free worker computes a lot of requests in the
 * region that is furthest behind, with whatever inputs have come. The fixed point is reached when
 * all regions are idle and no input has changed since its region last ran.
 *
 * <p>This object's monitor guards the inboxes, and every region that is not running.
 */
final class Dispatcher {
  private static final int LOT = 128;
  private static final int NONE = -1;

  private final List<Region> regions;
  private final Interval interval;
  private final boolean[] running;
  private final boolean[] midway;
  private final long[] starts;
  private int busy;
  private boolean failed;

  Dispatcher(List<Region> regions, Interval interval) {
    this.regions = regions;
    this.interval = interval;
    running = new boolean[regions.size()];
    midway = new boolean[regions.size()];
    starts = new long[regions.size()];
  }

  void work() {
    try {
      for (int at = take(); at != NONE; at = exchange(at)) {
        regions.get(at).compute(LOT);
      }
    } catch (RuntimeException | Error thrown) {
      fail();
      throw thrown;
    }
  }

  synchronized long iterations() {
    return Arrays.stream(starts).max().orElse(0);
  }

  private synchronized int exchange(int done) {
    Region region = regions.get(done);
    region.post();
    midway[done] = region.isMidway();
    running[done] = false;
    busy--;
    notifyAll();
    // Staying with a region keeps its objects in this core's cache.
    boolean othersWait = regions.size() > busy + 1;
    return !failed && !othersWait && midway[done] ? claim(done) : take();
  }

  private synchronized int take() {
    while (!failed) {
      int behind = furthestBehind();
      if (behind != NONE) {
        return claim(behind);
      }
      if (busy == 0) {
        break;
      }
      try {
        wait();
      } catch (InterruptedException interruption) {
        Thread.currentThread().interrupt();
        throw new SimulationException("The run was interrupted", interruption);
      }
    }
    return NONE;
  }

  private int furthestBehind() {
    int behind = NONE;
    long earliest = interval.end();
    for (int at = 0; at < running.length; at++) {
      long converged = running[at] ? earliest : regions.get(at).convergedBefore();
      if (converged < earliest) {
        earliest = converged;
        behind = at;
      }
    }
    return behind;
  }

  private int claim(int at) {
    starts[at] += midway[at] ? 0 : 1;
    running[at] = true;
    busy++;
    regions.get(at).takeInputs();
    return at;
  }

  private synchronized void fail() {
    failed = true;
    notifyAll();
  }
}
