package org.rivalsim.parallel.internal.balance;

import org.jspecify.annotations.Nullable;
import org.rivalsim.parallel.internal.placement.LaneTable;

/**
 * What one epoch's samples say of other tables of lanes.
 *
 * @param training the half of the samples from which tables are made
 * @param test the half by which they are judged
 */
record Forecast(Epoch epoch, Partitioner partitioner, Workload training, Workload test) {
  /** How many times as fast as one lane these are expected to be. */
  double speedUp(LaneTable table, int lanes) {
    return test.speedUp(table, lanes);
  }

  Partitioner.Choice best(int lanes, @Nullable LaneTable current) {
    return partitioner.best(lanes, training, test, current);
  }

  double speculativeShare(int lanes) {
    return test.speculativeShare(lanes);
  }

  /** On one lane. */
  double nanosPerRequest() {
    return test.nanosPerRequest();
  }
}
