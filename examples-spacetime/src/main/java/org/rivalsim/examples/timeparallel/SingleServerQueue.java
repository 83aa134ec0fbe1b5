package org.rivalsim.examples.timeparallel;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.rivalsim.timeparallel.Prefix;
import org.rivalsim.timeparallel.Solution;
import org.rivalsim.timeparallel.Stretch;
import org.rivalsim.timeparallel.TimeParallel;

/**
 * The G/G/1 queue of Fujimoto 6.3: D(i) = max(D(i-1), A(i)) + s(i), in whole ticks. A time past the
 * range of ticks throws {@link ArithmeticException}.
 */
final class SingleServerQueue implements Example<LastJob, Waits>, Prefix<LastJob, Waits> {

  /** The plain loop draws ahead, which is faster than drawing as it goes. */
  private static final int DRAWN_AHEAD = 1024;

  private final Durations gaps;
  private final Durations services;
  private final long jobs;
  private final Draws gapDraws;
  private final Draws serviceDraws;
  private final Queue<Jobs> spareBuffers = new ConcurrentLinkedQueue<>();

  SingleServerQueue(Durations gaps, Durations services, long jobs, long seed) {
    this.gaps = gaps;
    this.services = services;
    this.jobs = jobs;
    this.gapDraws = new Draws(seed, "arrivals");
    this.serviceDraws = new Draws(seed, "service");
  }

  @Override
  public Stretch<LastJob, Waits> plainLoop() {
    Stretch<LastJob, Waits> soFar = new Stretch<>(LastJob.NONE, Waits.NONE);
    Jobs buffer = new Jobs(DRAWN_AHEAD);
    for (long from = 0; from < jobs; from += DRAWN_AHEAD) {
      draw(from, Math.min(from + DRAWN_AHEAD, jobs), buffer);
      Stretch<LastJob, Waits> next = buffer.serveAfter(soFar.end());
      soFar = new Stretch<>(next.end(), soFar.totals().plus(next.totals()));
    }
    return soFar;
  }

  void draw(long from, long to, Jobs into) {
    into.count = (int) (to - from);
    gaps.fill(gapDraws, from, into.count, into.gaps);
    services.fill(serviceDraws, from, into.count, into.services);
  }

  @Override
  public Solution<LastJob, Waits> solve(TimeParallel plan) {
    return plan.prefix(this, jobs, LastJob.NONE);
  }

  @Override
  public Map<String, Object> results(LastJob last, Waits waits) {
    Map<String, Object> results = new LinkedHashMap<>();
    results.put("jobs", waits.jobs());
    results.put("delayed", waits.delayed());
    results.put("meanWait", waits.sum() / waits.jobs() / Durations.TICKS_PER_UNIT);
    results.put("maxWait", waits.longest() / Durations.TICKS_PER_UNIT);
    results.put("lastArrival", last.arrival() / Durations.TICKS_PER_UNIT);
    results.put("lastDeparture", last.departure() / Durations.TICKS_PER_UNIT);
    return results;
  }

  /**
   * Works with the backlog, which a job changes to max(backlog - gap + service, service). The
   * random numbers are drawn here and only here.
   */
  @Override
  public Product<LastJob, Waits> multiply(long from, long to) {
    Jobs spare = spareBuffers.poll();
    Jobs buffer = spare == null ? new Jobs(MAX_ITEMS) : spare;
    draw(from, to, buffer);
    Stretch<LastJob, Waits> fromEmpty = buffer.serveAfter(LastJob.NONE);
    long span = fromEmpty.end().arrival();
    MaxPlus backlog = new MaxPlus(buffer.work() - span, fromEmpty.end().backlog());
    return new Product<>() {
      @Override
      public LastJob apply(LastJob start) {
        long arrival = Math.addExact(start.arrival(), span);
        return new LastJob(arrival, Math.addExact(arrival, backlog.apply(start.backlog())));
      }

      @Override
      public Waits measure(LastJob start) {
        Waits added = buffer.waitsAddedBy(start.backlog());
        spareBuffers.add(buffer);
        return fromEmpty.totals().plus(added);
      }
    };
  }
}
