package org.rivalsim.cli.internal.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.output.OutDirectory;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cli.internal.timeline.Recording;
import org.rivalsim.spi.Parameters;
import picocli.CommandLine.Option;

/** The options that show what single objects and processes do. */
final class TraceOptions {
  private static final String FROM = "timeline-from";

  @Option(
      names = "--trace",
      paramLabel = "GLOB",
      description = "Print what the objects, processes and resources that match do. Repeatable.")
  private List<String> trace = new ArrayList<>();

  @Option(
      names = "--timeline",
      paramLabel = "GLOB",
      description = "Draw the same in the report, and write it for Perfetto. Repeatable.")
  private List<String> timeline = new ArrayList<>();

  @Option(
      names = "--" + FROM,
      paramLabel = "T",
      description = "The timeline starts at this time. Default: 0.")
  private @Nullable String from;

  private double start;

  /** Refuses what cannot be recorded, before any directory is made. */
  void check(Scenario scenario, boolean hasOut) {
    if (!timeline.isEmpty() && !hasOut) {
      throw new InputException("--timeline: needs --out DIR, for timeline.json and the report");
    }
    if (!trace.isEmpty() || !timeline.isEmpty()) {
      String option = trace.isEmpty() ? "--timeline" : "--trace";
      if (scenario.replications() > 1) {
        throw new InputException(option + ": needs a single run; add --replications 1");
      }
      if (scenario.nodes().checkpoints() != null) {
        throw new InputException(option + ": cannot be resumed, so leave out --checkpoint");
      }
    }
    start = readStart(scenario);
  }

  Recording open(@Nullable OutDirectory directory, Console console) {
    return new Recording(trace, timeline, start, directory, console.beside(), console.err());
  }

  private double readStart(Scenario scenario) {
    if (from == null) {
      return 0;
    } else if (timeline.isEmpty()) {
      throw new InputException("--" + FROM + ": needs --timeline GLOB");
    }
    Parameters flags = Parameters.of(Map.of("--" + FROM, from));
    double time =
        ScenarioOptions.readerOf(scenario.simulation(), flags, FROM)
            .map(reader -> reader.time(flags, FROM))
            .orElseGet(() -> flags.nonNegative(FROM));
    double end = scenario.simulation().until();
    if (time >= end) {
      throw flags.error(FROM, "must be before the end of the run, " + Text.exact(end));
    }
    return time;
  }
}
