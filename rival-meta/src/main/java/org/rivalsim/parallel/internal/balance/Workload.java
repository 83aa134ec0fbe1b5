package org.rivalsim.parallel.internal.balance;

import java.util.Arrays;
import java.util.List;
import org.rivalsim.parallel.internal.lane.Load;
import org.rivalsim.parallel.internal.placement.LaneTable;

/** Some sampled requests in the order of their arrival, from which to judge a table of lanes. */
final class Workload {
  /** A load that moves is balanced only if it is so at each time, not just in sum. */
  private static final int PERIODS = 4;

  /**
   * A collector's pause can fall on a sample. No sample counts for more than this many average
   * ones.
   */
  private static final int OUTLIER = 32;

  // Among small requests a long sample is mostly the event list's own work, and says nothing.
  private static final double SMALL_REQUEST_NANOS = 1000;
  private static final int SMALL_OUTLIER = 3;

  /** Of the time that a late request may cost, the share that it does on average. */
  private static final double HARM_OF_A_LATE_REQUEST = 0.25;

  final List<Load.Sample> samples;

  /** The nanoseconds of work for which each sample stands. */
  final double[] loads;

  private final long lookahead;
  private final double remoteNanos;
  private final double total;
  private final double requests;

  /** Real time for each tick of model time, on one lane. */
  private final double nanosPerTick;

  /** The samples give the proportions, and the lanes' own average the scale. */
  Workload(
      List<Load.Sample> samples,
      double nanosPerRequest,
      double requestsPerTick,
      long lookahead,
      double remoteNanos) {
    this.remoteNanos = remoteNanos;
    this.lookahead = lookahead;
    this.samples = samples;
    loads = new double[samples.size()];
    double longest =
        nanosPerRequest * (nanosPerRequest < SMALL_REQUEST_NANOS ? SMALL_OUTLIER : OUTLIER);
    double sum = 0;
    double count = 0;
    for (int at = 0; at < loads.length; at++) {
      Load.Sample sample = samples.get(at);
      loads[at] = sample.weight() * Math.min((double) sample.nanos(), longest);
      sum += loads[at];
      count += sample.weight();
    }
    requests = count;
    total = count * nanosPerRequest;
    for (int at = 0; at < loads.length; at++) {
      loads[at] *= total / Math.max(1, sum);
    }
    nanosPerTick = nanosPerRequest * requestsPerTick;
  }

  /** How many times as fast as one lane it expects these lanes to be. */
  double speedUp(LaneTable table, int lanes) {
    if (lanes == 1) {
      return 1;
    }
    double overhead = Overheads.perRequest(nanosPerLookahead(lanes));
    double nanos = 0;
    double[] byLane = new double[lanes];
    for (int period = 0; period < PERIODS; period++) {
      Arrays.fill(byLane, 0);
      for (int at = loads.length * period / PERIODS;
          at < loads.length * (period + 1) / PERIODS;
          at++) {
        Load.Sample sample = samples.get(at);
        int lane = table.laneOf(sample.target());
        boolean remote = lane != table.laneOf(sample.sender());
        double crossing = remote ? costIfRemote(sample, lanes) : 0;
        double sharing = table.isAtAnEdge(sample.target()) ? Overheads.FALSE_SHARING : 0;
        byLane[lane] += loads[at] + sample.weight() * (overhead + crossing + sharing);
      }
      nanos += Arrays.stream(byLane).max().orElseThrow();
    }
    return total / Math.max(1, nanos);
  }

  /** A request that is due before it can have crossed holds its receiver up, or rolls it back. */
  double costIfRemote(Load.Sample sample, int lanes) {
    double lateness = Overheads.LATENCY - (double) sample.delay() * nanosPerTick / lanes;
    return remoteNanos + HARM_OF_A_LATE_REQUEST * Math.max(0, lateness);
  }

  /** Whether it would cost little even if every message crossed lanes. */
  boolean isTrafficCheap(int lanes) {
    return samples.stream().mapToDouble(one -> one.weight() * costIfRemote(one, lanes)).sum()
        < total / 20;
  }

  double speculativeShare(int lanes) {
    return Overheads.speculativeShare(nanosPerLookahead(lanes));
  }

  private double nanosPerLookahead(int lanes) {
    return (double) lookahead * nanosPerTick / lanes;
  }

  double nanosPerRequest() {
    return total / Math.max(1, requests);
  }
}
