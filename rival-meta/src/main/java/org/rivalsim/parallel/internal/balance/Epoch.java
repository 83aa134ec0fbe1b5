package org.rivalsim.parallel.internal.balance;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.parallel.internal.lane.Load;
import org.rivalsim.parallel.internal.placement.LaneTable;

/** What the lanes have done over a stretch of real time in which no object moved. */
final class Epoch {
  private static final int MOST_SAMPLES = 2048;

  final long began;
  private final long[] before;
  private final List<Load.Sample> samples = new ArrayList<>();
  private final long firstGvt;
  private long lastGvt;
  private long ended;
  private long busyNanos;
  private long handled;
  private long undone;

  /** Keeps one sample in so many. */
  private int stride = 1;

  private int skipped;

  /** Takes the lanes' newest loads, and null for those that have none yet. */
  Epoch(long now, long gvt, @Nullable Load[] loads) {
    began = now;
    firstGvt = gvt;
    before = totals(loads);
  }

  void add(List<Load.Sample> more) {
    for (Load.Sample sample : more) {
      if (++skipped >= stride) {
        skipped = 0;
        samples.add(sample);
      }
      if (samples.size() == MOST_SAMPLES) {
        List<Load.Sample> kept = half(0);
        samples.clear();
        samples.addAll(kept);
        stride *= 2;
      }
    }
  }

  void end(long now, long gvt, @Nullable Load[] loads) {
    long[] after = totals(loads);
    ended = now;
    lastGvt = gvt;
    busyNanos = after[0] - before[0];
    handled = after[1] - before[1];
    undone = after[2] - before[2];
  }

  long nanos() {
    return ended - began;
  }

  int samples() {
    return samples.size();
  }

  /** Requests handled for good in a nanosecond. */
  double rate() {
    return (double) (handled - undone) / (double) Math.max(1, nanos());
  }

  /** How much longer the run would take to a tick, at this pace. */
  double nanosToReach(long tick) {
    return (double) (tick - lastGvt) / (double) Math.max(1, lastGvt - firstGvt) * (double) nanos();
  }

  double nanosPerRequest() {
    return (double) busyNanos / (double) Math.max(1, handled);
  }

  /** What running on several lanes has probably added to each request. */
  double overhead(LaneTable table, long lookahead) {
    long remote =
        samples.stream()
            .filter(sample -> table.laneOf(sample.target()) != table.laneOf(sample.sender()))
            .count();
    return Overheads.perRequest(nanosToReach(lastGvt + lookahead))
        + Overheads.REMOTE * (double) remote / Math.max(1, samples.size());
  }

  /** One of two workloads that share no sample. */
  Workload workload(int half, double nanosPerRequest, long lookahead, double remoteNanos) {
    List<Load.Sample> own = half(half);
    own.sort(Comparator.comparingLong(Load.Sample::arrival));
    return new Workload(
        own,
        nanosPerRequest,
        (double) (handled - undone) / (double) Math.max(1, lastGvt - firstGvt),
        lookahead,
        remoteNanos);
  }

  /** By a hash of the position, since lanes' samples may alternate. */
  private List<Load.Sample> half(int which) {
    List<Load.Sample> half = new ArrayList<>();
    for (int at = 0; at + 1 < samples.size(); at += 2) {
      half.add(samples.get(at + (int) ((StableHash.mix(at + 1L) + which) & 1)));
    }
    return half;
  }

  private static long[] totals(@Nullable Load[] loads) {
    long[] sums = new long[3];
    for (Load load : loads) {
      if (load != null) {
        sums[0] += load.busyNanos();
        sums[1] += load.handled();
        sums[2] += load.undone();
      }
    }
    return sums;
  }
}
