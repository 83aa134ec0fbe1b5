package org.rivalsim.parallel.internal.lane;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.Overrun;

/**
 * Times a lane's work, for the size of its slices and windows and for the balancer. A slice is the
 * work between two looks at the mailbox. Nothing here changes an answer.
 */
final class Meter {
  /** Longer slices spread the cost of batches; shorter ones keep speculating lanes informed. */
  private static final long SLICE_NANOS = 250_000;

  /** Nobody waits for news from inside a safe window, so the lane only has to stay responsive. */
  private static final long WINDOW_NANOS = 20_000_000;

  private static final int LARGEST_WINDOW = 1 << 14;

  /**
   * A lane with safe work reports this long after a poll. Rounds then cost next to nothing. Between
   * nodes a round costs more, and the lane takes three times as long.
   */
  private static final long REPORT_NANOS = 10_000_000;

  /**
   * A frame to another node costs as much as hundreds of small requests, so batches gather first.
   */
  private static final long LINGER_NANOS = 2_000_000;

  private static final long NANOS_PER_SAMPLE = 100_000;

  // Speculation adds so many small requests, or so many of the lane's steps from turn to turn.
  private static final int SPECULATION_IN_REQUESTS = 4;
  private static final int SPECULATION_IN_STEPS = 24;

  final Overrun overrun = new Overrun();

  private final LongSupplier clock;
  private final long reportNanos;
  private int windowSize = 1;
  private long sliceBegan;
  private long sliceEnded;
  private long polled;
  private int untilSample;
  private long turnBegan;

  /** When the sampled turn ended, until the next begins; else 0. */
  private long turnEnded;

  // Recent values, which one pause of the collector does not move far.
  private float nanosPerRequest = 1000;
  private float nanosPerTurn;
  private float nanosBetweenTurns;
  private float nanosPerReading;

  // Since the last load was taken.

  private long kept;
  private long usefulNanos;

  Meter(LongSupplier clock, boolean hasOtherNodes) {
    reportNanos = hasOtherNodes ? 3 * REPORT_NANOS : REPORT_NANOS;
    this.clock = clock;
  }

  private long now() {
    return clock.getAsLong();
  }

  /** How many requests a safe window may have. */
  int windowSize() {
    return windowSize;
  }

  /**
   * How many requests end a slice. Among few objects a delayed message is soon a straggler, and a
   * lane that runs alone has only its report to think of.
   */
  int sliceSize(int objects, boolean solo) {
    float fits = 1 + (solo ? REPORT_NANOS / 4 : SLICE_NANOS) / nanosPerRequest();
    return (int) Math.min(Math.min(windowSize, fits), solo ? windowSize : 16 + objects);
  }

  /** How long batches that nobody awaits may gather. Within one lookahead, none can be late. */
  long lingerNanos(double requestsPerLookahead) {
    return Math.max(LINGER_NANOS, (long) (requestsPerLookahead * nanosPerRequest));
  }

  void beginSlice() {
    overrun.beginSlice();
    sliceBegan = now();
    turnEnded = 0;
  }

  void endSlice(int handled, int turns, long undone) {
    sliceEnded = now();
    kept += handled - undone;

    if (handled > 0) {
      long nanos = Math.max(1, sliceEnded - sliceBegan);
      usefulNanos += nanos - nanos * undone / handled;

      windowSize =
          Math.min(
              LARGEST_WINDOW, (int) Math.min(2L * windowSize, 1 + WINDOW_NANOS * handled / nanos));
      nanosPerRequest = follow(nanosPerRequest, (float) nanos / (float) handled);
      nanosPerTurn = follow(nanosPerTurn, (float) nanos / (float) turns);
    }
  }

  void polled() {
    polled = now();
  }

  boolean isReportOverdue() {
    return sliceEnded - polled >= reportNanos;
  }

  /** Returns whether this turn is timed, in which case {@link #endTurn} must follow. */
  boolean beginTurn() {
    if (--untilSample >= 0) {
      return false;
    }
    long now = now();
    if (turnEnded != 0) {
      nanosBetweenTurns = follow(nanosBetweenTurns, (float) (now - turnEnded));
      turnEnded = 0;
      // An uneven stride, so that objects which take turns in a fixed order are all sampled.
      untilSample = (int) (NANOS_PER_SAMPLE / Math.max(1, nanosPerTurn) + (now & 3));
      return false;
    }
    turnBegan = now();
    nanosPerReading = follow(nanosPerReading, (float) (turnBegan - now));
    return true;
  }

  /** Returns the nanoseconds of the turn, as far as the object's recent turns bear them out. */
  float endTurn(MetaObject meta, int requests) {
    float nanos = (float) (now() - turnBegan) / (float) Math.max(1, requests);
    meta.cost = follow(meta.cost, nanos / nanosPerRequest());
    return meta.cost * nanosPerRequest() * (float) requests;
  }

  /** The sample is dealt with. What follows, up to the next turn, is the lane's own step. */
  void goOn() {
    turnEnded = now();
  }

  float nanosPerRequest() {
    return Math.max(1, nanosPerRequest);
  }

  /** About what handling a request speculatively adds to its time. */
  float nanosToSpeculate() {
    return Math.max(
        1,
        Math.min(
            SPECULATION_IN_REQUESTS * nanosPerRequest, SPECULATION_IN_STEPS * nanosBetweenTurns));
  }

  /** A time in readings of the clock, which stand for this machine's speed. */
  float readings(float nanos) {
    return nanos / Math.max(1, nanosPerReading);
  }

  float nanosPerTurn() {
    return nanosPerTurn;
  }

  Load takeLoad(float shareForActors, Load.@Nullable Weights weights) {

    Runtime jvm = Runtime.getRuntime();
    Load load =
        new Load(
            kept,
            usefulNanos,
            nanosPerRequest(),
            nanosPerRequest / Math.max(1, nanosBetweenTurns),
            shareForActors,
            jvm.totalMemory() - jvm.freeMemory() > jvm.maxMemory() / 2,
            weights);
    usefulNanos = 0;

    kept = 0;
    return load;
  }

  /** Moves a recent value towards a sample, which counts for twice that value at most. */
  private static float follow(float recent, float sample) {
    return recent == 0 ? sample : recent + (Math.min(2 * recent, sample) - recent) / 8;
  }
}
