package org.rivalsim.cli.internal.timeline;

import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Simulation;
import org.rivalsim.cli.internal.output.OutDirectory;
import org.rivalsim.cli.internal.output.Text;

/** The trace and the timeline of one run, either of which may not be wanted. */
public final class Recording implements AutoCloseable {
  private static final String FILE = "timeline.json";

  /** Few enough for a browser to draw at once. */
  private static final int MOST_SLICES = 100_000;

  private final @Nullable TracePrinter printer;
  private final @Nullable OutDirectory directory;
  private final PrintWriter err;

  /** Null once the timeline is written. */
  private @Nullable TimelineBuilder builder;

  /** Takes the globs of each, of which there may be none. A timeline needs a directory. */
  public Recording(
      List<String> trace,
      List<String> timeline,
      double from,
      @Nullable OutDirectory directory,
      PrintWriter out,
      PrintWriter err) {
    printer = trace.isEmpty() ? null : new TracePrinter(trace, out);
    if (!timeline.isEmpty()) {
      Objects.requireNonNull(directory).file(FILE); // Refuses an input now, not after the run.
      builder = new TimelineBuilder(timeline, from, MOST_SLICES);
    }
    this.directory = directory;
    this.err = err;
  }

  /** The simulation, reporting to this recording. */
  public Simulation of(Simulation simulation) {
    List<Step.Reader> readers =
        Stream.<Step.Reader>of(printer, builder).filter(Objects::nonNull).toList();
    return readers.isEmpty() ? simulation : simulation.trace(new Roster(readers));
  }

  /** Writes the timeline of a run that has ended, and says what is missing from it or the trace. */
  public Timeline finish(double endTime) {
    if (printer != null && !printer.matchedAny()) {
      sayNothingMatched("--trace", printer.globs());
    }
    if (builder == null) {
      return Timeline.NONE;
    }
    Timeline timeline = builder.finish(endTime);
    if (timeline.from() > endTime) {
      err.println("--timeline-from: the run ended before that, at " + Text.of(endTime));
    } else if (timeline.groups().isEmpty()) {
      sayNothingMatched("--timeline", builder.globs());
    }
    write(timeline);
    return timeline;
  }

  /** If the run has failed, writes the timeline up to there, which is when it is wanted most. */
  @Override
  public void close() {
    Timeline timeline = builder == null ? Timeline.NONE : builder.finishEarly();
    if (!timeline.groups().isEmpty()) {
      write(timeline);
    }
  }

  private void write(Timeline timeline) {
    builder = null;
    if (timeline.cutShort()) {
      err.println(
          "--timeline: full at time %s, with %s slices. Choose fewer names, or a later --timeline-from."
              .formatted(Text.of(timeline.to()), Text.of(MOST_SLICES)));
    }
    err.println(
        "Timeline: " + Objects.requireNonNull(directory).write(FILE, TraceEvents.of(timeline)));
  }

  private void sayNothingMatched(String option, List<String> globs) {
    err.println(
        "%s: no object that matches '%s' did anything, nor any such process or resource"
            .formatted(option, Text.printable(String.join("' or '", globs))));
  }
}
