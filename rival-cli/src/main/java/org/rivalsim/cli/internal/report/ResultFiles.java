package org.rivalsim.cli.internal.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Result;
import org.rivalsim.cli.internal.input.InputFile;
import org.rivalsim.cli.internal.output.ChannelFiles;
import org.rivalsim.cli.internal.output.CsvFile;
import org.rivalsim.cli.internal.output.OutDirectory;
import org.rivalsim.internal.stats.Values;

/** The files that a finished run leaves under {@code --out}. */
public final class ResultFiles {
  private static final String SUMMARY = "summary.json";
  private static final String RESULTS = "results.csv";
  private static final String STATISTICS = "statistics.csv";
  private static final String REPLICATIONS = "replications.csv";
  private static final String REPORT = "report.html";

  private final OutDirectory directory;
  private final InputFile inputs;
  private volatile @Nullable ChannelFiles channels;

  /** Checks now that none of the files is an input, rather than after a long run. */
  public ResultFiles(OutDirectory directory, List<String> command) {
    inputs = new InputFile(directory, command);
    this.directory = directory;
    List.of(SUMMARY, RESULTS, STATISTICS, REPLICATIONS, REPORT).forEach(directory::file);
  }

  public InputFile inputs() {
    return inputs;
  }

  public ChannelFiles channels(String suffix) {
    var opened = new ChannelFiles(directory, suffix);
    channels = opened;
    return opened;
  }

  /** Returns the report's path. */
  public Path write(RunSummary summary, Report report) {
    directory.writeJson(SUMMARY, summary.toMap());
    writeResults(summary);
    writeStatistics(summary.runs());
    if (summary.runs().size() > 1) {
      writeReplications(summary.resultsByRun());
    }
    writePeriods(PeriodResults.in(summary.results(), summary.figures()));
    var objects = new ObjectFigures(summary.runs());
    if (objects.areSeveral()) {
      try (CsvFile csv = besideChannels("objects")) {
        objects.write(csv);
      }
    }
    return directory.write(REPORT, report.html(CongestionMap.write(summary, directory), objects));
  }

  private void writeResults(RunSummary summary) {
    try (CsvFile csv = directory.csv(RESULTS)) {
      csv.row("result", "value", "low95", "high95");
      summary
          .figures()
          .forEach(
              (path, figure) ->
                  csv.row(path, figure.value(), figure.interval().low(), figure.interval().high()));
    }
  }

  private void writePeriods(List<PeriodResults> lists) {
    if (lists.isEmpty()) {
      return;
    }
    try (CsvFile csv = besideChannels("periods")) {
      csv.row(PeriodResults.COLUMNS);
      lists.forEach(list -> list.write(csv, List.of()));
    }
  }

  /** A channel of the same name keeps its file, and this one gets a number. */
  private CsvFile besideChannels(String base) {
    ChannelFiles emitted = channels;
    String name = base;
    for (int n = 2; emitted != null && emitted.wrote(name); n++) {
      name = base + "-" + n;
    }
    return directory.csv(name + ".csv");
  }

  private void writeReplications(List<Map<String, Object>> runs) {
    try (CsvFile csv = directory.csv(REPLICATIONS)) {
      csv.row("replication", "result", "value");
      for (int i = 0; i < runs.size(); i++) {
        int number = i + 1;
        Values.flatten(runs.get(i)).forEach((path, value) -> csv.row(number, path, value));
      }
    }
  }

  private void writeStatistics(List<Result> runs) {
    try (CsvFile csv = directory.csv(STATISTICS)) {
      csv.row("replication", "name", "figure", "value");
      for (int i = 0; i < runs.size(); i++) {
        int number = i + 1;
        runs.get(i)
            .statistics()
            .toMap()
            .forEach(
                (name, figures) ->
                    Values.flatten(figures)
                        .forEach((figure, value) -> csv.row(number, name, figure, value)));
      }
    }
  }
}
