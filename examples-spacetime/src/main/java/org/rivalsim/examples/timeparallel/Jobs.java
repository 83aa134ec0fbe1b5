package org.rivalsim.examples.timeparallel;

import org.rivalsim.timeparallel.Stretch;

/** A reusable buffer of consecutive jobs: the ticks since the arrival before, and of service. */
final class Jobs {
  final long[] gaps;
  final long[] services;
  int count;

  Jobs(int capacity) {
    gaps = new long[capacity];
    services = new long[capacity];
  }

  Stretch<LastJob, Waits> serveAfter(LastJob last) {
    long arrival = last.arrival();
    long departure = last.departure();
    Waits.Tally waits = new Waits.Tally();
    for (int i = 0; i < count; i++) {
      arrival = Math.addExact(arrival, gaps[i]);
      long wait = positivePart(departure - arrival);
      waits.add(wait);
      departure = Math.addExact(arrival + wait, services[i]);
    }
    return new Stretch<>(new LastJob(arrival, departure), waits.of(count));
  }

  long work() {
    long work = 0;
    for (int i = 0; i < count; i++) {
      work += services[i];
    }
    return work;
  }

  /**
   * Returns how much longer the jobs wait behind a backlog than from an empty queue. Time that the
   * server would have been idle absorbs the backlog, so only the jobs until it is gone are visited.
   */
  Waits waitsAddedBy(long backlog) {
    Waits.Tally added = new Waits.Tally();
    long unabsorbed = backlog;
    long workFromEmpty = 0;
    for (int i = 0; i < count; i++) {
      long wait = positivePart(workFromEmpty - gaps[i]);
      unabsorbed -= positivePart(gaps[i] - workFromEmpty);
      if (unabsorbed <= 0) {
        break;
      }
      added.lengthen(wait, unabsorbed);
      workFromEmpty = wait + services[i];
    }
    return added.of(0);
  }

  /** Math.max(x, 0) without a branch, which a queue that often empties would keep mispredicting. */
  private static long positivePart(long x) {
    return x & ~(x >> 63);
  }
}
