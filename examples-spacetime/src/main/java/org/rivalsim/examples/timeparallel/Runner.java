package org.rivalsim.examples.timeparallel;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cli.Json;
import org.rivalsim.timeparallel.Solution;
import org.rivalsim.timeparallel.Stretch;
import org.rivalsim.timeparallel.TimeParallel;
import org.rivalsim.timeparallel.Totals;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that the three kinds share. Runs an example as they say, and prints its answer. */
final class Runner {
  static final long MAX_ITEMS = 1_000_000_000_000L;
  private static final int MAX_WORKERS = 1024;
  private static final int MAX_REPEATS = 100;

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec spec;

  @Option(
      names = "--items",
      paramLabel = "N",
      converter = Count.class,
      description = "References, periods or jobs to generate, as in 1e8. Default: 1e6.")
  private long items = 1_000_000;

  @Option(names = "--seed", paramLabel = "N", description = "For generated input. Default: 1.")
  private long seed = 1;

  @Option(names = "--workers", paramLabel = "N", description = "Threads. Default: the cores.")
  private int workers = Math.min(MAX_WORKERS, Runtime.getRuntime().availableProcessors());

  @Option(
      names = "--segments",
      paramLabel = "N",
      description = "Pieces to cut time into. Default: up to eight for each worker.")
  private @Nullable Integer segments;

  @Option(
      names = "--compare",
      description = "Also run the plain sequential loop, check the answer and print the speed-up.")
  private boolean compare;

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "With --compare: run the two in turn N times and take medians. Default: 1.")
  private int repeats = 1;

  @Option(names = "--json", description = "Standard output is one JSON object.")
  private boolean json;

  long items() {
    Require.between("--items", items, 0, MAX_ITEMS);
    return items;
  }

  long seed() {
    return seed;
  }

  boolean compares() {
    return compare;
  }

  /** Refuses the options of generated input, which {@code source} would leave without effect. */
  void refuseBeside(String source, String... options) {
    for (String option : options) {
      if (command().getParseResult().hasMatchedOption(option)) {
        throw new InputException(option + " is for generated input; leave it out with " + source);
      }
    }
  }

  /** Returns the exit status. */
  <S, T extends Totals<T>> int run(Example<S, T> example) {
    TimeParallel plan = planFor(example);
    List<Timing<Solution<S, T>>> parallelRuns = new ArrayList<>();
    List<Timing<Stretch<S, T>>> plainRuns = new ArrayList<>();
    for (int repeat = 0; repeat < repeats; repeat++) {
      Timing<Solution<S, T>> run = Timing.of(() -> example.solve(plan));
      parallelRuns.add(run);
      if (compare) {
        Timing<Stretch<S, T>> plain = Timing.of(example::plainLoop);
        plainRuns.add(plain);
        if (!agree(example, run.answer(), plain.answer())) {
          return 1;
        }
      }
    }

    Timing<Solution<S, T>> parallel = Timing.median(parallelRuns);
    Solution<S, T> solution = parallel.answer();
    Map<String, Object> report =
        new LinkedHashMap<>(example.results(solution.end(), solution.totals()));
    report.put("workers", workers);
    report.put("segments", solution.segments());
    report.put("rounds", solution.rounds());
    report.put("revisited", solution.revisited());
    report.put("wallSeconds", parallel.wallSeconds());
    if (compare) {
      Timing<Stretch<S, T>> plain = Timing.median(plainRuns);
      report.put("cpuSeconds", parallel.cpuSeconds());
      report.put("sequentialWallSeconds", plain.wallSeconds());
      report.put("sequentialCpuSeconds", plain.cpuSeconds());
      report.put("equal", true);
      report.put("speedup", plain.wallSeconds() / parallel.wallSeconds());
    }
    print(report);
    return 0;
  }

  private TimeParallel planFor(Example<?, ?> example) {
    Require.between("--workers", workers, 1, MAX_WORKERS);
    Require.between("--repeats", repeats, 1, MAX_REPEATS);
    if (repeats > 1 && !compare) {
      throw new InputException("--repeats needs --compare");
    }
    if (segments == null) {
      return example.usualPlan(workers);
    }
    Require.atLeast("--segments", segments, 1);
    return TimeParallel.onWorkers(workers).segments(segments);
  }

  private <S, T extends Totals<T>> boolean agree(
      Example<S, T> example, Solution<S, T> parallel, Stretch<S, T> plain) {
    if (plain.equals(new Stretch<>(parallel.end(), parallel.totals()))) {
      return true;
    }
    PrintWriter err = command().getErr();
    err.println("rival: the totals or the final state differ from those of the plain loop.");
    err.println("  time-parallel: " + example.results(parallel.end(), parallel.totals()));
    err.println("  plain loop:    " + example.results(plain.end(), plain.totals()));
    return false;
  }

  private void print(Map<String, Object> report) {
    PrintWriter out = command().getOut();
    if (json) {
      out.println(Json.write(report));
      return;
    }
    int width = report.keySet().stream().mapToInt(String::length).max().orElse(0);
    report.forEach(
        (name, value) -> out.println(name + " ".repeat(width + 2 - name.length()) + shown(value)));
  }

  private static String shown(Object value) {
    if (value instanceof Double number) {
      if (!Double.isFinite(number)) {
        return "-";
      }
      return Math.abs(number) >= 1e5
          ? shown(Math.round(number))
          : new BigDecimal(number, new MathContext(6)).stripTrailingZeros().toPlainString();
    }
    return value instanceof Number whole
        ? String.format(Locale.ROOT, "%,d", whole.longValue())
        : value.toString();
  }

  private CommandLine command() {
    return Objects.requireNonNull(spec).commandLine();
  }
}
