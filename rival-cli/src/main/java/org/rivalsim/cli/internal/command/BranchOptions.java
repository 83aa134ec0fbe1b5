package org.rivalsim.cli.internal.command;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.BranchPoint;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.internal.branch.BranchCheck;
import org.rivalsim.spi.Parameters;
import picocli.CommandLine.Option;

/** The option that has the scenarios of an experiment share the beginning of each run. */
final class BranchOptions {
  private static final String KEY = "branch-at";

  @Option(
      names = "--" + KEY,
      paramLabel = "T",
      description = "Run each replication once up to T, and each scenario from there.")
  private @Nullable String time;

  /**
   * Loads the base, and refuses a scenario that cannot take over from it.
   *
   * @param load makes a scenario from some values
   * @return null unless the experiment branches
   */
  @Nullable BranchPoint check(
      List<Map<String, String>> points,
      List<Scenario> scenarios,
      Function<Map<String, String>, Scenario> load) {
    if (time == null) {
      return null;
    }
    Map<String, String> before = BranchCheck.baseValues(load, points.get(0));
    Scenario base = load.apply(before);
    Parameters flag = Parameters.of(Map.of("--" + KEY, time));
    double at =
        ScenarioOptions.readerOf(base.simulation(), flag, KEY)
            .map(reader -> reader.time(flag, KEY))
            .orElseGet(() -> flag.number(KEY));
    if (!(at > 0 && at < base.simulation().until())) {
      throw flag.error(
          KEY,
          "must be after 0 and before the end of the run, "
              + Text.exact(base.simulation().until()));
    }
    var check =
        new BranchCheck(values -> load.apply(values).simulation(), before, base.simulation(), at);
    for (int index = 0; index < points.size(); index++) {
      Scenario scenario = scenarios.get(index);
      try {
        check.check(points.get(index), scenario.simulation());
      } catch (InputException refused) {
        List<String> keys = base.parameters().keysThatDifferFrom(scenario.parameters());
        throw points.get(index).containsKey(GridOptions.SCENARIO) && !keys.isEmpty()
            ? new InputException(
                refused.getMessage()
                    + "\n(Until then the model is that of --config and --set. That scenario differs in "
                    + String.join(", ", keys)
                    + ".)",
                refused)
            : refused;
      }
    }
    return new BranchPoint(at, base, before);
  }
}
