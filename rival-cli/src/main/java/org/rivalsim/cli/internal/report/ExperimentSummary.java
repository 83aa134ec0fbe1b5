package org.rivalsim.cli.internal.report;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.experiment.Comparison;
import org.rivalsim.internal.experiment.ExperimentRun;
import org.rivalsim.internal.experiment.ResultNames;
import org.rivalsim.internal.stats.Aggregate;
import org.rivalsim.stats.Interval;

/** What an experiment came to: for scripts, for the terminal, and for its report. */
public final class ExperimentSummary {
  private static final int USUAL_SHOWN = 4;
  private static final int MAX_SHOWN = 24;
  private static final int MAX_PRINTED_ROWS = 60;
  private static final int MOST_NAMED = 4;

  final Comparison comparison;
  final List<Aggregate> aggregates;

  /** For each scenario, its results by path. */
  final List<Map<String, Estimate>> estimates;

  /** The paths of the results to show, the objective first. */
  final List<String> shown;

  private final Scenario first;
  private final Goal goal;
  private final @Nullable String objective;
  private final List<String> misnamed = new ArrayList<>();

  public ExperimentSummary(Scenario first, ExperimentRun.Findings findings, Goal goal) {
    this.first = first;
    this.goal = goal;
    comparison = findings.comparison();
    aggregates = findings.aggregates();
    estimates =
        comparison.scenarios().stream()
            .map(one -> Estimate.all(one.results(), one.intervals()))
            .toList();
    objective = goal.objective() == null ? null : onlyMatch(goal.objective());
    List<String> chosen = goal.results().stream().flatMap(glob -> matches(glob).stream()).toList();
    shown =
        Stream.concat(Stream.ofNullable(objective), chosen.isEmpty() ? usual() : chosen.stream())
            .distinct()
            .limit(chosen.isEmpty() ? USUAL_SHOWN : MAX_SHOWN)
            .toList();
  }

  /**
   * Tries the goal's names on one run, and returns what is wrong with those that it lacks. That is
   * no error yet, since another scenario or a rare event may bring them.
   *
   * @throws InputException if the objective names several results
   */
  public static List<String> checkNames(Goal goal, Map<String, Object> results) {
    List<Aggregate> run = List.of(new Aggregate(List.of(results)));
    List<String> lacking = new ArrayList<>();
    for (String glob :
        Stream.concat(Stream.ofNullable(goal.objective()), goal.results().stream())
            .distinct()
            .toList()) {
      List<String> paths;
      try {
        paths = ResultNames.matching(glob, run);
      } catch (InputException none) {
        lacking.add(none.getMessage());
        continue;
      }
      if (glob.equals(goal.objective())) {
        ResultNames.single(glob, paths);
      }
    }
    return lacking;
  }

  /** Fails if the user named a result that there is not. The rest can be shown all the same. */
  public void requireNamedResults() {
    if (!misnamed.isEmpty()) {
      throw new InputException(misnamed.get(0));
    }
  }

  private List<String> matches(String glob) {
    try {
      return ResultNames.matching(glob, aggregates);
    } catch (InputException none) {
      misnamed.add(none.getMessage());
      return List.of();
    }
  }

  private @Nullable String onlyMatch(String glob) {
    try {
      return ResultNames.single(glob, ResultNames.matching(glob, aggregates));
    } catch (InputException notOne) {
      misnamed.add(notOne.getMessage());
      return null;
    }
  }

  /** The results that clearly differ come first, and means before other figures. */
  private Stream<String> usual() {
    return ResultNames.overall(aggregates).stream()
        .sorted(
            Comparator.comparing((String path) -> !differs(path))
                .thenComparing(
                    path -> !path.substring(path.lastIndexOf('.') + 1).startsWith("mean")));
  }

  private boolean differs(String path) {
    return comparison.scenarios().stream()
        .map(one -> one.differences().get(path))
        .anyMatch(difference -> difference != null && !difference.contains(0));
  }

  int size() {
    return estimates.size();
  }

  Estimate estimate(int scenario, String path) {
    return estimates.get(scenario).getOrDefault(path, Estimate.MISSING);
  }

  /** The names of what varied. */
  List<String> factors() {
    return List.copyOf(parameters(0).keySet());
  }

  Map<String, String> parameters(int scenario) {
    return comparison.scenarios().get(scenario).parameters();
  }

  String label(int scenario) {
    return label(parameters(scenario));
  }

  /** Values in few words. A file goes by its name alone. */
  String label(Map<String, String> values) {
    return values.entrySet().stream()
        .map(
            one ->
                (one.getKey().equals("scenario") ? "" : shortName(one.getKey()) + "=")
                    + one.getValue())
        .collect(Collectors.joining(", "));
  }

  /** The shortest end of a factor's dotted name that no other factor has. */
  String shortName(String factor) {
    for (int dot = factor.lastIndexOf('.'); dot > 0; dot = factor.lastIndexOf('.', dot - 1)) {
      String end = factor.substring(dot);
      if (factors().stream().filter(other -> ("." + other).endsWith(end)).count() == 1) {
        return end.substring(1);
      }
    }
    return factor;
  }

  String model() {
    return first.model();
  }

  String setup() {
    return "%s of %s, seed %d"
        .formatted(
            Text.count(size(), "scenario"),
            Text.count(comparison.replications(), "replication"),
            first.simulation().seed());
  }

  /** The scenario with the best mean of the objective. */
  Optional<Integer> best() {
    String path = objective;
    if (path == null) {
      return Optional.empty();
    }
    return IntStream.range(0, size())
        .boxed()
        .filter(at -> !Double.isNaN(estimate(at, path).number()))
        .min(
            Comparator.comparingDouble(
                at -> (goal.maximizes() ? -1 : 1) * estimate(at, path).number()));
  }

  /** Sentences that name the best scenario, and say whether the runs show that it is. */
  List<String> verdict() {
    String path = objective;
    if (path == null || size() == 1 || best().isEmpty()) {
      return List.of();
    }
    int best = best().orElseThrow();
    List<String> close =
        IntStream.range(0, size())
            .filter(at -> at != best)
            .filter(
                at ->
                    aggregates
                        .get(at)
                        .differenceFrom(aggregates.get(best), path)
                        .map(d -> d.contains(0))
                        .orElse(true))
            .mapToObj(this::label)
            .toList();
    String others =
        String.join("; ", close.subList(0, Math.min(close.size(), MOST_NAMED)))
            + (close.size() > MOST_NAMED ? " and " + (close.size() - MOST_NAMED) + " more" : "");
    var lines =
        new ArrayList<>(
            List.of(
                "Best: %s. Its %s is the %s: %s."
                    .formatted(
                        label(best),
                        path,
                        goal.maximizes() ? "greatest" : "least",
                        Rounding.brief(estimate(best, path))),
                close.isEmpty()
                    ? "The paired 95% interval of its difference from each other scenario excludes 0."
                    : "These runs cannot tell it from " + others + "."));
    // A design may win only since its figure leaves something out, such as jobs that still wait.
    comparison.scenarios().get(best).warnings().stream()
        .filter(
            warning ->
                !comparison.scenarios().stream()
                    .allMatch(other -> other.warnings().contains(warning)))
        .findFirst()
        .ifPresent(warning -> lines.add("But it has a warning that others lack: " + warning));
    return lines;
  }

  /** A heading, and for each scenario one result and its difference from the first. */
  List<List<String>> rows(String path, String heading) {
    var rows = new ArrayList<List<String>>();
    boolean compared = size() > 1 && comparison.replications() > 1;
    rows.add(new ArrayList<>(factors().stream().map(this::shortName).toList()));
    rows.get(0).addAll(compared ? List.of(heading, "against the first") : List.of(heading));
    for (int at = 0; at < size(); at++) {
      var row = new ArrayList<>(parameters(at).values());
      row.add(Rounding.brief(estimate(at, path)));
      Interval difference = comparison.scenarios().get(at).differences().get(path);
      if (compared) {
        row.add(difference == null ? "" : Rounding.difference(difference));
      }
      rows.add(row);
    }
    return rows;
  }

  /** A warning that all scenarios share is given once. */
  List<String> warnings() {
    var sources = new LinkedHashMap<String, List<Integer>>();
    for (int at = 0; at < size(); at++) {
      for (String warning : comparison.scenarios().get(at).warnings()) {
        sources.computeIfAbsent(warning, unused -> new ArrayList<>()).add(at);
      }
    }
    var warnings = new ArrayList<>(comparison.warnings());
    sources.forEach(
        (warning, from) -> {
          String named =
              from.stream().limit(MOST_NAMED).map(this::label).collect(Collectors.joining("; "));
          String more =
              from.size() > MOST_NAMED ? " and " + (from.size() - MOST_NAMED) + " more" : "";
          warnings.add(from.size() == size() ? warning : named + more + ": " + warning);
        });
    return warnings;
  }

  public Map<String, Object> toMap() {
    var map = new LinkedHashMap<String, Object>();
    map.put("model", first.model());
    map.put("seed", first.simulation().seed());
    map.put("replications", comparison.replications());
    map.put("scenarios", comparison.scenarios());
    best().ifPresent(at -> map.put("best", parameters(at)));
    map.put("warnings", warnings());
    return map;
  }

  public void print(PrintWriter out) {
    out.println(
        Text.printable(model() + ": " + setup() + "; 95% intervals, paired for differences"));
    for (String path : shown) {
      List<List<String>> rows = rows(path, path);
      out.println();
      Text.table(
          out, factors().size(), rows.subList(0, Math.min(rows.size(), MAX_PRINTED_ROWS + 1)));
      if (size() > MAX_PRINTED_ROWS) {
        out.println("  ... and " + (size() - MAX_PRINTED_ROWS) + " more, under --json or --out");
      }
    }
    int others = ResultNames.overall(aggregates).size() - shown.size();
    if (others > 0) {
      out.println(
          "\n  --result chooses among "
              + Text.count(others, "more result")
              + "; --json and --out give all.");
    }
    if (!verdict().isEmpty()) {
      out.println("\n" + Text.printableLines(String.join("\n", verdict())));
    }
    warnings().forEach(warning -> out.println("\nWarning: " + Text.printable(warning)));
  }
}
