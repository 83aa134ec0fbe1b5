package org.rivalsim.parallel.internal.lane;

import org.jspecify.annotations.Nullable;
import org.rivalsim.parallel.internal.meta.Errand;
import org.rivalsim.parallel.internal.plan.Zones;

/**
 * What rides on a poll.
 *
 * @param freeze handle no request until the next poll
 * @param errand for MetaObjects to do before the lane reports
 * @param zones new clusters, which this poll's clocks already follow
 */
public record Orders(boolean freeze, @Nullable Errand errand, @Nullable Zones zones) {
  public static final Orders NONE = new Orders(false, null, null);
  public static final Orders FREEZE = new Orders(true, null, null);

  public static Orders of(Errand errand) {
    return new Orders(false, errand, null);
  }
}
