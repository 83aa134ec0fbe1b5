package org.rivalsim.cli.internal.profile;

/**
 * What running in parallel costs, in nanoseconds, as measured on the machine of
 * docs/performance.md. Only the predictions of a profile rest on these.
 */
final class Overheads {
  /** What the sequential engine spends on a request, besides its object. */
  static final double SEQUENTIAL = 60;

  /** For every request on a lane, be it the only one: its MetaObject. */
  static final double META_OBJECT = 20;

  /** For every request on one of several lanes: slices, rounds and waiting. */
  static final double REQUEST = 10;

  /** For a request beyond the safe horizon: its share of history, snapshots and rollbacks. */
  static final double SPECULATION = 150;

  /** For a request to another lane, whose core has to fetch it. */
  static final double REMOTE = 250;

  /** For a request to an object that lies in memory next to one of another lane. */
  static final double FALSE_SHARING = 150;

  /** Until a request has reached another lane. */
  static final double LATENCY = 30_000;

  private Overheads() {}

  /** For every request, given the real time for which the lookahead keeps a lane busy. */
  static double perRequest(double nanosPerLookahead) {
    return REQUEST + SPECULATION * speculativeShare(nanosPerLookahead);
  }

  /** The share of requests, from 0 to 1, that the lookahead will not make safe. */
  private static double speculativeShare(double nanosPerLookahead) {
    return Math.max(0, 1 - nanosPerLookahead / (2 * LATENCY));
  }
}
