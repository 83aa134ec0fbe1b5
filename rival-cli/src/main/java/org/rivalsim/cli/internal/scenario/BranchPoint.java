package org.rivalsim.cli.internal.scenario;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.experiment.Grid;

/**
 * Where the scenarios of an experiment part.
 *
 * @param base what all of them run until then
 * @param before the values of what varies that the base takes from the first scenario
 */
public record BranchPoint(double time, Scenario base, Map<String, String> before) {
  /** All that an experiment runs: its scenarios, and then the base if it branches. */
  public static List<Scenario> withBase(List<Scenario> scenarios, @Nullable BranchPoint branch) {
    return Stream.concat(scenarios.stream(), Stream.ofNullable(branch).map(BranchPoint::base))
        .toList();
  }

  /** For people: what was shared, and what the statistics cover. */
  public String describe() {
    String at = Text.exact(time);
    double warmup = base.simulation().warmup();
    return "Each replication ran once up to %s, with %s, and the scenarios hold from there. %s"
        .formatted(
            at,
            before.isEmpty()
                ? "the values of --set, --config and the defaults"
                : Grid.describe(before),
            warmup < time
                ? "Results also cover the time before; --warmup " + at + " leaves that out."
                : "Results cover only the time from " + Text.exact(warmup) + ".");
  }
}
