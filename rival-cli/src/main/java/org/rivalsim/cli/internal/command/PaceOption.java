package org.rivalsim.cli.internal.command;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cli.internal.scenario.Engines;
import org.rivalsim.cli.internal.scenario.Pacing;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.spi.Parameters;
import picocli.CommandLine.Option;

/** The option that ties a run to the clock. */
final class PaceOption {
  private static final String PACE = "pace";

  @Option(
      names = "--" + PACE,
      paramLabel = "UNITS",
      description = "Model time for each second of the clock. Default: as fast as it can.")
  private @Nullable String units;

  Pacing read(Scenario scenario, AdminOptions admin) {
    if (units == null) {
      return Pacing.NONE;
    }
    Engines.requireOneTimeline(scenario, "--" + PACE);
    Parameters flag = Parameters.of(Map.of("--" + PACE, units));
    double pace =
        ScenarioOptions.readerOf(scenario.simulation(), flag, PACE)
            .map(reader -> reader.duration(flag, PACE))
            .orElseGet(() -> flag.positive(PACE));
    if (!(pace > 0 && Double.isFinite(pace))) {
      throw flag.error(PACE, "must be a finite number above 0");
    }
    return new Pacing(pace, admin.isWanted());
  }
}
