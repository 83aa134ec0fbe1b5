package org.rivalsim.examples.timeparallel;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.rivalsim.timeparallel.Regenerative;
import org.rivalsim.timeparallel.Solution;
import org.rivalsim.timeparallel.Stretch;
import org.rivalsim.timeparallel.TimeParallel;
import org.rivalsim.timeparallel.Totals;

/**
 * The ATM multiplexer of Fujimoto 6.2. Its state is the number of cells queued.
 *
 * @param capacity the cells that the output link carries in one cell time
 * @param buffers the cells that can wait
 */
record Multiplexer(int capacity, int buffers, Periods periods)
    implements Regenerative<Long, Multiplexer.Cells>, Example<Long, Multiplexer.Cells> {

  record Cells(long served, long lost, long cellTimes) implements Totals<Cells> {
    @Override
    public Cells plus(Cells later) {
      return new Cells(served + later.served, lost + later.lost, cellTimes + later.cellTimes);
    }
  }

  Multiplexer {
    Require.between("--capacity", capacity, 1, Periods.MAX_SOURCES);
    Require.atLeast("--buffers", buffers, 0);
  }

  @Override
  public Stretch<Long, Cells> plainLoop() {
    return run(0L, 0, periods.count());
  }

  @Override
  public Solution<Long, Cells> solve(TimeParallel plan) {
    return plan.regenerate(this, periods.count(), 0L);
  }

  @Override
  public Map<String, Object> results(Long queued, Cells cells) {
    Map<String, Object> results = new LinkedHashMap<>();
    results.put("periods", periods.count());
    results.put("served", cells.served());
    results.put("lost", cells.lost());
    results.put("queued", queued);
    results.put("lossRatio", (double) cells.lost() / (cells.served() + cells.lost() + queued));
    results.put("utilization", cells.served() / ((double) capacity * cells.cellTimes()));
    return results;
  }

  @Override
  public Stretch<Long, Cells> run(Long start, long from, long to) {
    long queued = start;
    long arrived = 0;
    long lost = 0;
    long cellTimes = 0;
    for (long period = from; period < to; period++) {
      int active = periods.active(period);
      long length = periods.length(period);
      long unbounded = queued + (active - capacity) * length;
      queued = bounded(unbounded);
      lost += Math.max(unbounded - buffers, 0);
      arrived += active * length;
      cellTimes += length;
    }
    return new Stretch<>(queued, new Cells(start + arrived - lost - queued, lost, cellTimes));
  }

  /**
   * Follows an empty and a full queue. Every other lies between them, so where they meet the length
   * is known. That finds a period of guaranteed overflow or underflow, and also a run of periods
   * that guarantees one only together.
   */
  @Override
  public Optional<Point<Long>> firstPoint(long from, long to) {
    long least = 0;
    long most = buffers;
    for (long period = from; period < to; period++) {
      long growth = (periods.active(period) - capacity) * periods.length(period);
      least = bounded(least + growth);
      most = bounded(most + growth);
      if (least == most) {
        return Optional.of(new Point<>(period + 1, least));
      }
    }
    return Optional.empty();
  }

  private long bounded(long queued) {
    return Math.min(Math.max(queued, 0), buffers);
  }
}
