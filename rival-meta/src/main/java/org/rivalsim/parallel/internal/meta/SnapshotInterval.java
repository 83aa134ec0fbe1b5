package org.rivalsim.parallel.internal.meta;

/**
 * How many requests pass between two snapshots of one object. With a snapshot costing c requests
 * and r rollbacks a request, c/k + r*k/2 is least at k = sqrt(2c/r).
 */
final class SnapshotInterval {
  private static final int SNAPSHOTS_PER_SAMPLE = 32;

  private float costInRequests = 1;
  private int speculated;
  private int rollbacks;
  private int snapshots;
  private int requests = 1;
  private int bytes;

  int requests() {
    return requests;
  }

  /** The size of the last snapshot that was measured. */
  int bytes() {
    return bytes;
  }

  void speculated() {
    speculated++;
  }

  void rolledBack() {
    rollbacks++;
  }

  /** Counts a snapshot, and says whether to measure it. Young objects are measured more often. */
  boolean countSnapshot() {
    int count = snapshots++;
    return count % SNAPSHOTS_PER_SAMPLE == 0 || (count & (count - 1)) == 0;
  }

  /** Takes a measurement. The limit keeps the replay logs of all objects within the budget. */
  void measured(long snapshotNanos, long requestNanos, long snapshotBytes, int limit) {
    float cost = (float) (snapshotNanos + 1) / (float) (requestNanos + 1);
    // A pause in either measurement must not move the estimate far.
    costInRequests = Math.max(costInRequests / 2, Math.min(costInRequests * 2, cost));
    bytes = (int) Math.min(Integer.MAX_VALUE, snapshotBytes);
    double rate = (rollbacks + 0.5) / (speculated + 8.0);
    requests = (int) Math.max(1, Math.min(limit, Math.sqrt(2 * costInRequests / rate)));
    speculated /= 2;
    rollbacks /= 2;
  }
}
