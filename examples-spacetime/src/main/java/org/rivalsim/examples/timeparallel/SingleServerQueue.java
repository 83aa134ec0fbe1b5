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
final class SingleServerQueue
    implements Example<SingleServerQueue.LastJob, Waits>, Prefix<SingleServerQueue.LastJob, Waits> {

  record LastJob(long arrival, long departure) {
    static final LastJob NONE = new LastJob(0, 0);
  }

  private final Durations gaps;
  private final Durations services;
  private final long jobs;
  private final Draws gapDraws;
  private final Draws serviceDraws;
  private final Queue<long[]> spareBuffers = new ConcurrentLinkedQueue<>();

  SingleServerQueue(Durations gaps, Durations services, long jobs, long seed) {
    this.gaps = gaps;
    this.services = services;
    this.jobs = jobs;
    this.gapDraws = new Draws(seed, "arrivals");
    this.serviceDraws = new Draws(seed, "service");
  }

  long gapBefore(long job) {
    return gaps.ticks(gapDraws.unit(job));
  }

  long serviceOf(long job) {
    return services.ticks(serviceDraws.unit(job));
  }

  @Override
  public Stretch<LastJob, Waits> plainLoop() {
    long arrival = 0;
    long departure = 0;
    Waits.Tally waits = new Waits.Tally();
    for (long job = 0; job < jobs; job++) {
      arrival = Math.addExact(arrival, gapBefore(job));
      long begin = later(departure, arrival);
      waits.add(begin - arrival);
      departure = Math.addExact(begin, serviceOf(job));
    }
    return new Stretch<>(new LastJob(arrival, departure), waits.of(jobs));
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
   * Works with the backlog, departure less arrival of the last job, which a job changes to
   * max(backlog - gap + service, service). The random numbers are drawn here and only here.
   */
  @Override
  public Product<LastJob, Waits> multiply(long from, long to) {
    long[] spare = spareBuffers.poll();
    long[] surplus = spare == null ? new long[MAX_ITEMS] : spare;
    int count = (int) (to - from);
    long arrival = 0;
    long departure = 0;
    long work = 0;
    for (int i = 0; i < count; i++) {
      arrival = Math.addExact(arrival, gapBefore(from + i));
      surplus[i] = work - arrival;
      long service = serviceOf(from + i);
      departure = Math.addExact(later(departure, arrival), service);
      work += service;
    }
    return new Jobs(count, surplus, arrival, new MaxPlus(work - arrival, departure - arrival));
  }

  /** Math.max without a branch, which a queue that often empties would keep mispredicting. */
  private static long later(long a, long b) {
    long lead = a - b;
    return a - (lead & (lead >> 63));
  }

  /** Consecutive jobs, each with the service before it less the time up to its arrival. */
  private final class Jobs implements Product<LastJob, Waits> {
    private final int count;
    private final long[] surplus;
    private final long span;
    private final MaxPlus backlog;

    Jobs(int count, long[] surplus, long span, MaxPlus backlog) {
      this.count = count;
      this.surplus = surplus;
      this.span = span;
      this.backlog = backlog;
    }

    @Override
    public LastJob apply(LastJob start) {
      long arrival = Math.addExact(start.arrival(), span);
      long remaining = backlog.apply(start.departure() - start.arrival());
      return new LastJob(arrival, Math.addExact(arrival, remaining));
    }

    /** A job waits for as much as the surplus has risen since its lowest point. */
    @Override
    public Waits measure(LastJob start) {
      Waits.Tally waits = new Waits.Tally();
      long lowest = start.arrival() - start.departure();
      for (int i = 0; i < count; i++) {
        long wait = later(surplus[i] - lowest, 0);
        lowest = surplus[i] - wait;
        waits.add(wait);
      }
      spareBuffers.add(surplus);
      return waits.of(count);
    }
  }
}
