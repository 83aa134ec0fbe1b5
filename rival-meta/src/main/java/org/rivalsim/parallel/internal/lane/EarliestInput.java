package org.rivalsim.parallel.internal.lane;

import java.util.Arrays;

/**
 * What the other lanes have promised on their batches: Chandy-Misra between lanes. It moves the
 * horizon between two GVT rounds, so that lanes with lookahead need not meet at the end of each
 * window. Rounds alone would do, and take over whenever a promise is missing.
 */
final class EarliestInput {
  // Only the lanes that it has heard from, ascending.
  private int[] senders = {};
  private long[] promises = {};

  private long firstRound;

  void accept(Batch batch) {
    if (batch.promise() == 0 || batch.round() < firstRound) {
      return;
    }
    if (Arrays.binarySearch(senders, batch.sender()) < 0) {
      senders = Arrays.copyOf(senders, senders.length + 1);
      senders[senders.length - 1] = batch.sender();
      Arrays.sort(senders);
      promises = new long[senders.length];
    }
    promises[Arrays.binarySearch(senders, batch.sender())] = batch.promise();
  }

  /** The tick before which nothing can come from the other lanes; 0 if one has not promised. */
  long time(int lanes) {
    if (senders.length == 0 || senders.length < lanes - 1) {
      return 0;
    }
    long earliest = promises[0];
    for (long promise : promises) {
      earliest = Math.min(earliest, promise);
    }
    return earliest;
  }

  /** A frozen round may be followed by a migration, which no earlier promise has foreseen. */
  void forgetThrough(long round) {
    senders = new int[0];
    firstRound = round + 1;
  }
}
