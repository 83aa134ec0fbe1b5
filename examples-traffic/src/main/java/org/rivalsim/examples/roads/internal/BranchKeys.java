package org.rivalsim.examples.roads.internal;

import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.spi.Parameters;
import org.rivalsim.spi.Spelling;

/** Which parameters may change at the branch of an experiment: only the closures. */
final class BranchKeys {
  private BranchKeys() {}

  /** Refuses any other difference between the base and a scenario's parameters. */
  static void check(Model base, @Nullable Parameters scenario) {
    Parameters before =
        base instanceof DynamicAssignment dynamic
            ? dynamic.parameters
            : base instanceof RoadNetwork plain ? plain.parameters : null;
    if (before == null || scenario == null) {
      throw new InputException("a road network can only take over from another");
    }
    for (String key : scenario.keysThatDifferFrom(before)) {
      if (!Spelling.same(key, "closures")) {
        throw new InputException(
            "'" + key + "' holds for the whole run. What may change is closures");
      }
    }
  }
}
