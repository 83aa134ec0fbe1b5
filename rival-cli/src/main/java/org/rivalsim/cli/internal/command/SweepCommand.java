package org.rivalsim.cli.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.SimulationException;
import org.rivalsim.Tuning;
import org.rivalsim.cli.internal.output.CsvFile;
import org.rivalsim.cli.internal.output.OutDirectory;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.report.Sweep;
import org.rivalsim.cli.internal.scenario.Engines;
import org.rivalsim.cli.internal.scenario.RunListener;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.spi.Parameters;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sweep",
    description = {
      "Time a model over a grid of risk and aggressiveness.",
      "Give each as a list, such as --risk 0,5,20,inf, which is the default."
          + " A scenario's groups and retunes are left out."
    })
public final class SweepCommand implements Callable<Integer> {
  private static final String DEFAULT_WINDOWS = "0,5,20,inf";
  private static final Tuning SEQUENTIAL = Tuning.unchanged().protocol(Engines.SEQUENTIAL);

  private record Timing(double seconds, EventCounts events) {}

  @Mixin private ScenarioOptions options = new ScenarioOptions();

  @Option(names = "--repeats", paramLabel = "N", description = "Runs of each cell. Default: 3.")
  private int repeats = 3;

  @Option(names = "--out", paramLabel = "DIR", description = "Write sweep.csv and a heat map.")
  private @Nullable Path out;

  @Mixin private Console console = new Console();

  /** Every setting to time, with its timings so far. */
  private final Map<Tuning, List<Timing>> timings = new LinkedHashMap<>();

  @Override
  public Integer call() {
    Map<String, @Nullable String> flags = options.flags();
    List<Double> risks = windows("--risk", flags.remove("--risk"));
    List<Double> receives = windows("--aggressiveness", flags.remove("--aggressiveness"));
    Scenario scenario = options.load(flags);
    if (flags.get("--protocol") != null && !scenario.sync().protocol().equals("uds")) {
      throw new InputException("--protocol: a sweep varies the windows of uds");
    }
    if (repeats < 1) {
      throw new InputException("--repeats: must be at least 1, not " + repeats);
    }
    try (OutDirectory directory = out == null ? null : new OutDirectory(out, scenario.inputs())) {
      return sweep(options.withWarmup(scenario, console.err()), risks, receives, directory);
    }
  }

  private int sweep(
      Scenario scenario,
      List<Double> risks,
      List<Double> receives,
      @Nullable OutDirectory directory) {
    var grid = new ArrayList<Tuning>();
    Tuning base = scenario.sync().tuning();
    risks.forEach(risk -> receives.forEach(a -> grid.add(base.then(Tuning.uds(risk, a)))));
    timings.put(SEQUENTIAL, new ArrayList<>());
    timings.put(Tuning.adaptive(), new ArrayList<>());
    grid.forEach(tuning -> timings.put(tuning, new ArrayList<>()));
    String digest = measure(scenario);

    var sweep =
        new Sweep(
            scenario.model(),
            scenario.simulation().seed(),
            digest,
            repeats,
            cell(SEQUENTIAL).wallSeconds(),
            cell(Tuning.adaptive()).wallSeconds(),
            risks,
            receives,
            grid.stream().map(this::cell).toList());
    console.answer(sweep, sweep::print);
    if (directory != null) {
      try (CsvFile csv = directory.csv("sweep.csv")) {
        sweep.write(csv);
      }
      Path page = directory.write("sweep.html", sweep.heatMap(Text.command(console.words())));
      console.err().println("Heat map: " + page);
    }
    return ExitStatus.DONE;
  }

  /** Goes round the whole grid for each repeat, so that a drift in speed favours no cell. */
  private String measure(Scenario scenario) {
    console.err().println("Warming up");
    String digest = run(scenario, SEQUENTIAL).digest();
    run(scenario, Tuning.adaptive());
    int done = 0;
    for (int round = 0; round < repeats; round++) {
      for (Map.Entry<Tuning, List<Timing>> setting : timings.entrySet()) {
        console.err().println(++done + "/" + repeats * timings.size() + "  " + setting.getKey());
        System.gc();
        Result result = run(scenario, setting.getKey());
        if (!result.digest().equals(digest)) {
          throw new SimulationException(
              setting.getKey() + " did not give the sequential digest. 'rival verify' says why.");
        }
        setting.getValue().add(new Timing(result.wallSeconds(), result.events()));
      }
    }
    return digest;
  }

  private static Result run(Scenario scenario, Tuning tuning) {
    Scenario uniform = scenario.with(scenario.sync().uniform(tuning));
    return scenario.simulation().run(Engines.choose(uniform, RunListener.NONE));
  }

  private Sweep.Cell cell(Tuning tuning) {
    List<Timing> sorted =
        Objects.requireNonNull(timings.get(tuning)).stream()
            .sorted(Comparator.comparingDouble(Timing::seconds))
            .toList();
    Timing median = sorted.get(repeats / 2);
    return new Sweep.Cell(
        tuning.risk().orElse(Double.NaN),
        tuning.aggressiveness().orElse(Double.NaN),
        median.seconds(),
        sorted.get(0).seconds(),
        sorted.get(repeats - 1).seconds(),
        median.events());
  }

  private static List<Double> windows(String flag, @Nullable String list) {
    List<String> items = List.of((list == null ? DEFAULT_WINDOWS : list).split(",", -1));
    return Parameters.of(Map.of(flag, items))
        .list(flag, (from, item) -> from.number(item, 0, Double.POSITIVE_INFINITY))
        .stream()
        .distinct()
        .toList();
  }
}
