package org.rivalsim.cli.internal.report;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.BranchPoint;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cli.internal.scenario.WarmupChoice;
import org.rivalsim.experiment.Comparison;
import org.rivalsim.experiment.Selection;
import org.rivalsim.internal.experiment.BestOf;
import org.rivalsim.internal.experiment.ExperimentRun;
import org.rivalsim.internal.experiment.ResultNames;
import org.rivalsim.internal.stats.Aggregate;
import org.rivalsim.internal.stats.PathMap;
import org.rivalsim.stats.Interval;

/** What an experiment came to: for scripts, for the terminal, and for its report. */
public final class ExperimentSummary {
  private static final int USUAL_SHOWN = 4;
  private static final int MAX_SHOWN = 24;
  private static final int MOST_NAMED = 4;
  private static final MathContext BOUND = new MathContext(2, RoundingMode.HALF_UP);

  private static final String NO_OBJECTIVE =
      "Name a result with --minimize or --maximize to have the best scenario tested and marked.";

  final Comparison comparison;
  final List<Aggregate> aggregates;

  /** For each scenario, its results by path. */
  final List<PathMap<Estimate>> estimates;

  /** The paths of the results to show, the objective first. */
  final List<String> shown;

  /** Empty without an objective, or without a value for it. */
  final Optional<Selection> selection;

  private final Scenario first;
  private final Goal goal;
  private final WarmupChoice warmup;
  private final @Nullable BranchPoint branch;
  private final List<String> misnamed = new ArrayList<>();

  public ExperimentSummary(
      Scenario first,
      ExperimentRun.Findings findings,
      Goal goal,
      WarmupChoice warmup,
      @Nullable BranchPoint branch) {
    this.branch = branch;
    this.warmup = warmup;
    this.first = first;
    this.goal = goal;
    comparison = findings.comparison();
    aggregates = findings.aggregates();
    estimates =
        comparison.scenarios().stream()
            .map(one -> Estimate.all(one.results(), one.intervals()))
            .toList();
    String objective = goal.objective() == null ? null : onlyMatch(goal.objective());
    selection =
        Optional.ofNullable(objective)
            .flatMap(path -> BestOf.select(path, goal.maximizes(), aggregates));
    List<String> chosen = goal.results().stream().flatMap(glob -> matches(glob).stream()).toList();
    shown =
        Stream.concat(Stream.ofNullable(objective), chosen.isEmpty() ? usual() : chosen.stream())
            .distinct()
            .limit(chosen.isEmpty() ? USUAL_SHOWN : MAX_SHOWN)
            .toList();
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

  /**
   * The model's own results come before what facilities record, and a statistic's mean or total
   * before its other figures. Then come the results that clearly differ, and means.
   */
  private Stream<String> usual() {
    var statistics =
        new StatisticResults(comparison.scenarios().get(0).results(), estimates.get(0));
    return ResultNames.overall(aggregates).stream()
        .sorted(
            Comparator.comparing(statistics::isDetail)
                .thenComparing(statistics::isAutomatic)
                .thenComparing(path -> !differs(path))
                .thenComparing(
                    path -> !path.substring(path.lastIndexOf('.') + 1).startsWith("mean")));
  }

  private boolean differs(String path) {
    return comparison.scenarios().stream()
        .filter(one -> one.differences().containsKey(path))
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
    return "%s of %s%s%s; seed %d"
        .formatted(
            Text.count(size(), "scenario"),
            Text.count(comparison.replications(), "replication"),
            branch == null ? "" : ", branching at " + Text.exact(branch.time()),
            warmup.equals(WarmupChoice.GIVEN) ? "" : warmup.describe(warmup.time()),
            first.simulation().seed());
  }

  /** What the scenarios share, if they branch. */
  Optional<String> branching() {
    return Optional.ofNullable(branch).map(BranchPoint::describe);
  }

  /** The scenario with the best mean of the objective. */
  Optional<Integer> best() {
    return selection.map(Selection::best);
  }

  private static String some(List<String> labels) {
    return String.join("; ", labels.subList(0, Math.min(labels.size(), MOST_NAMED)))
        + (labels.size() > MOST_NAMED ? " and " + (labels.size() - MOST_NAMED) + " more" : "");
  }

  /** Sentences that name the best scenario, and say whether the runs show that it is. */
  List<String> verdict() {
    if (size() == 1 || selection.isEmpty()) {
      return range().stream().flatMap(range -> Stream.of(range, NO_OBJECTIVE)).toList();
    }
    Selection found = selection.orElseThrow();
    String path = found.result();
    int best = found.best();
    List<String> close =
        found.contenders().stream().filter(at -> at != best).map(this::label).toList();

    var lines =
        new ArrayList<>(
            List.of(
                "Best: %s. Its %s is the %s: %s."
                    .formatted(
                        label(best),
                        Labels.phrase(path),
                        goal.maximizes() ? "greatest" : "least",
                        Rounding.brief(estimate(best, path))),
                close.isEmpty()
                    ? "These runs rule out every other scenario, with 95% confidence for the whole set."
                    : "These runs cannot tell it from " + some(close) + "."));
    List<String> undefined =
        IntStream.range(0, size())
            .filter(at -> Double.isNaN(estimate(at, path).number()))
            .mapToObj(this::label)
            .toList();
    if (!undefined.isEmpty()) {
      lines.add("Not compared, since no run has a %s: %s.".formatted(path, some(undefined)));
    }
    double shortfall = found.shortfalls().get(best);
    if (!close.isEmpty() && Double.isFinite(shortfall)) {
      lines.add(
          "With 95%% confidence for the whole set, the true best is one of these %d, and better than it by at most %s."
              .formatted(
                  close.size() + 1, Text.of(new BigDecimal(shortfall, BOUND).doubleValue())));
    }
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

  /** Without an objective: between which scenarios the first result ranges. */
  private Optional<String> range() {
    if (size() == 1 || shown.isEmpty()) {
      return Optional.empty();
    }
    String path = shown.get(0);
    List<Integer> order =
        IntStream.range(0, size())
            .boxed()
            .filter(at -> !Double.isNaN(estimate(at, path).number()))
            .sorted(Comparator.comparingDouble(at -> estimate(at, path).number()))
            .toList();
    if (order.size() < 2) {
      return Optional.empty();
    }
    int least = order.get(0);
    int most = order.get(order.size() - 1);
    return Optional.of(
        "Across the scenarios, %s ranges from %s, with %s, to %s, with %s."
            .formatted(
                Labels.phrase(path),
                Rounding.brief(estimate(least, path)),
                label(least),
                Rounding.brief(estimate(most, path)),
                label(most)));
  }

  /** For each scenario one result and its difference from the first, with the best row marked. */
  Table table(String path, String title) {
    String heading = comparison.replications() > 1 ? "mean of the runs" : "value";
    var rows = new ArrayList<List<String>>();
    boolean compared = size() > 1 && comparison.replications() > 1;
    rows.add(new ArrayList<>(factors().stream().map(this::shortName).toList()));
    rows.get(0).addAll(compared ? List.of(heading, "against the first") : List.of(heading));
    Set<Integer> contenders =
        selection
            .filter(found -> compared && found.result().equals(path))
            .map(found -> Set.copyOf(found.contenders()))
            .orElse(Set.of());
    if (!contenders.isEmpty()) {
      rows.get(0).add("may be best");
    }
    for (int at = 0; at < size(); at++) {
      var row = new ArrayList<>(parameters(at).values());
      row.add(Rounding.brief(estimate(at, path)));
      Interval difference =
          comparison.scenarios().get(at).differences().getOrDefault(path, Estimate.NONE);
      if (compared) {
        row.add(difference.equals(Estimate.NONE) ? "" : Rounding.difference(difference));
      }
      if (!contenders.isEmpty()) {
        row.add(contenders.contains(at) ? "yes" : "no");
      }
      rows.add(row);
    }
    int marked =
        selection
            .filter(found -> size() > 1 && found.result().equals(path))
            .map(found -> found.best() + 1)
            .orElse(0);
    return new Table(title, rows, factors().size(), marked);
  }

  /** A warning that all scenarios share is given once. */
  List<String> warnings() {
    var sources = new LinkedHashMap<String, List<Integer>>();
    for (int at = 0; at < size(); at++) {
      for (String warning : comparison.scenarios().get(at).warnings()) {
        sources.computeIfAbsent(warning, unused -> new ArrayList<>()).add(at);
      }
    }
    var warnings = new ArrayList<>(warmup.warnings());
    warnings.addAll(comparison.warnings());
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
    if (!warmup.reason().isEmpty()) {
      map.put("warmup", warmup.time());
      map.put("warmupChoice", warmup.reason());
    }
    if (branch != null) {
      map.put("branchAt", branch.time());
    }
    map.put("scenarios", comparison.scenarios());
    selection.ifPresent(
        found -> {
          map.put("best", parameters(found.best()));
          map.put("contenders", found.contenders().stream().map(this::parameters).toList());
        });
    map.put("warnings", warnings());
    return map;
  }

  public void print(PrintWriter out) {
    out.println(
        Text.printable(model() + ": " + setup() + "; 95% intervals, paired for differences"));
    branching().ifPresent(text -> out.println(Text.printable(text)));
    shown.forEach(path -> table(path, Labels.withPath(path)).print(out));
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
