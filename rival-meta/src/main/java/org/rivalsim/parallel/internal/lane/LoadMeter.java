package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.List;
import org.rivalsim.internal.event.Request;

/** Measures a lane's work, and times a request now and then. */
final class LoadMeter {
  /** Sampling more often would cost more than it tells. */
  private static final long NANOS_PER_SAMPLE = 50_000;

  /** A sample that goes to another node has to be written and read too. */
  private static final long NANOS_PER_SENT_SAMPLE = 500_000;

  private final boolean reportsSamples;
  private final long nanosPerSample;
  private List<Load.Sample> samples = new ArrayList<>();
  private long busyNanos;
  private long handled;
  private long undone;
  private long migrations;
  private long busyAtSample;
  private long handledAtSample;

  LoadMeter(boolean reportsSamples, boolean spansNodes) {
    nanosPerSample = reportsSamples && spansNodes ? NANOS_PER_SENT_SAMPLE : NANOS_PER_SAMPLE;
    this.reportsSamples = reportsSamples;
  }

  void sliceEnded(long nanos, int requests, long undoneRequests) {
    busyNanos += requests > 0 ? nanos : 0;
    handled += requests;
    undone += undoneRequests;
  }

  boolean isSampleDue() {
    return busyNanos - busyAtSample >= nanosPerSample;
  }

  /** Takes how many requests the slice has had so far, too. */
  void sampled(Request request, long nanos, int inSlice) {
    if (reportsSamples) {
      int weight = (int) Math.min(Integer.MAX_VALUE, handled + inSlice - handledAtSample);
      samples.add(
          new Load.Sample(
              request.target,
              request.sender,
              request.arrival,
              request.arrival - request.sendTime,
              nanos,
              weight));
    }
    busyAtSample = busyNanos;
    handledAtSample = handled + inSlice;
  }

  void migrated(int objects) {
    migrations += objects;
  }

  long busyNanos() {
    return busyNanos;
  }

  Load take(int actors) {
    List<Load.Sample> taken = samples.isEmpty() ? List.of() : samples;
    samples = taken.isEmpty() ? samples : new ArrayList<>();
    return new Load(busyNanos, handled, undone, migrations, actors, taken);
  }
}
