package org.rivalsim.cli.internal.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Simulation;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.ClusterSettings;
import org.rivalsim.cli.internal.scenario.Engines;
import org.rivalsim.cli.internal.scenario.ModelCatalog;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cli.internal.scenario.SyncSettings;
import org.rivalsim.cli.internal.scenario.Variant;
import org.rivalsim.cli.internal.scenario.WarmupChoice;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameters;
import org.rivalsim.spi.Spelling;
import org.rivalsim.spi.TimeReader;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what to simulate and how, and their merging with the scenario file. */
final class ScenarioOptions {
  private static final int MAX_REPLICATIONS = 100_000;
  private static final String TICKS = "ticks-per-unit";
  private static final Pattern MODEL_TIME =
      Pattern.compile("(?i)[-+]?([\\d.,]+(e[-+]?\\d+)?|inf.*|∞)");
  private static final List<String> KEYS =
      List.of(
          "until",
          "seed",
          "warmup",
          "replications",
          TICKS,
          "series",
          "series-of",
          "model",
          "sync",
          "groups",
          "retunes");

  @CommandLine.Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A name from 'rival models', a Java source file, or a class on --classpath.")
  private String model = "";

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Scenario in HOCON or JSON. Flags override it.")
  private @Nullable Path config;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "A model parameter. Repeatable.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--until",
      paramLabel = "T",
      description = "End of the run, in model units. With a time unit also 17:00 or '2 days'.")
  private @Nullable String until;

  @Option(names = "--seed", paramLabel = "N", description = "Seed of all streams. Default: 1.")
  private @Nullable String seed;

  @Option(
      names = "--warmup",
      paramLabel = "T",
      description = "Statistics start at this time. 'auto' chooses it from a pilot run.")
  private @Nullable String warmup;

  @Option(
      names = "--replications",
      paramLabel = "N",
      description = "Independent runs, for 95%% intervals.")
  private @Nullable String replications;

  @Option(
      names = "--ticks-per-unit",
      paramLabel = "N",
      description = "The resolution of time. Default: 1e9, which lets a run last 4.6e9 units.")
  private @Nullable String ticksPerUnit;

  @Option(
      names = "--series",
      paramLabel = "T",
      description = "Also give levels, counters and tallies over time, in steps of T.")
  private @Nullable String series;

  @Option(
      names = "--series-of",
      paramLabel = "GLOB",
      description = "The statistics that --series follows. Repeatable. Default: all.")
  private List<String> seriesOf = new ArrayList<>();

  @Mixin private TuningOptions tuning = new TuningOptions();

  @Option(names = "--hosting", paramLabel = "H", description = "auto (default), actors or fused.")
  private @Nullable String hosting;

  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "Lanes per node. Default: the cores.")
  private @Nullable String workers;

  @Option(
      names = "--regions",
      paramLabel = "N",
      description = "Space-time regions in each interval. Default: the workers.")
  private @Nullable String regions;

  @Option(
      names = "--grouping",
      paramLabel = "G",
      description = "How objects form space-time regions: blocks (default), hash or shifting.")
  private @Nullable String grouping;

  @Mixin private NodeOptions nodeOptions = new NodeOptions();

  @Option(
      names = "--classpath",
      paramLabel = "PATH",
      description = "Jars and directories with your own models.")
  private List<String> classpath = new ArrayList<>();

  private @Nullable ModelCatalog catalog;

  /** Whether a scenario that was loaded leaves its warm-up to {@link #chooseWarmup}. */
  private boolean autoWarmup;

  /** Loads the scenario as it is written. An automatic warm-up is still 0. */
  Scenario load() {
    return load(flags());
  }

  /** Makes the pilot runs, if the warm-up is automatic. */
  WarmupChoice chooseWarmup(List<Scenario> loaded, IntFunction<String> label, PrintWriter err) {
    return autoWarmup ? WarmupChoice.of(loaded, label, err) : WarmupChoice.GIVEN;
  }

  /** For a command whose answer has no place for warnings: they go to {@code err}. */
  Scenario withWarmup(Scenario loaded, PrintWriter err) {
    WarmupChoice choice = chooseWarmup(List.of(loaded), at -> "", err);
    choice.warnings().forEach(warning -> err.println("Warning: " + Text.printable(warning)));
    return choice.applyTo(loaded);
  }

  boolean hasAutoWarmup() {
    return autoWarmup;
  }

  /** Loads the scenario under {@link #flags()} that a subcommand has altered. */
  Scenario load(Map<String, @Nullable String> given) {
    return load(given, Variant.NONE, false);
  }

  /**
   * Loads one variant of the scenario.
   *
   * @param inExperiment each run then takes place in one JVM, and is one of many side by side
   */
  Scenario load(Map<String, @Nullable String> given, Variant variant, boolean inExperiment) {
    if (catalog == null) {
      catalog = ModelCatalog.including(model, classpath);
    }
    ModelProvider provider = catalog.find(model);
    Parameters file = config == null ? Parameters.of(Map.of()) : Parameters.read(config);
    if (variant.file() != null) {
      file = Parameters.read(variant.file()).over(file);
    }
    file.allowOnly(KEYS);
    file =
        file.withDefault("until", Text.exact(provider.defaultUntil()))
            .withDefault("seed", "1")
            .withDefault("warmup", "0")
            .withDefault("replications", inExperiment ? "10" : "1");
    Parameters flags = Parameters.of(given);

    long seedValue =
        (flags.has("seed") ? flags : file).longInteger("seed", Long.MIN_VALUE, Long.MAX_VALUE);
    int runs =
        (flags.has("replications") ? flags : file).integer("replications", 1, MAX_REPLICATIONS);
    // Independent runs side by side need no synchronising, and so beat any protocol.
    ClusterSettings nodes = nodeOptions.read();
    boolean sideBySide =
        (inExperiment || (runs > 1 && nodes.count() == 1))
            && !file.has("groups")
            && !file.has("retunes");
    SyncSettings sync =
        SyncSettings.read(
            file, flags, sideBySide ? Engines.SEQUENTIAL : "adaptive", nodes.usualWorkers());

    Parameters parameters = parameters(provider, file.section("model"), variant.settings());
    Model created = provider.create(parameters);
    var simulation = withSpan(Simulation.of(created).seed(seedValue), flags, file);
    simulation = withSeries(withTicks(simulation, flags, file), flags, file);
    var inputs = new ArrayList<>(parameters.inputFiles());
    if (config != null) {
      inputs.add(config);
    }
    if (variant.file() != null) {
      inputs.add(variant.file());
    }
    String name = catalog.all().contains(provider) ? provider.name() : catalog.nameOf(model);
    return new Scenario(
        name, parameters, simulation, runs, sync, nodes, catalog.classpath(), inputs);
  }

  private Simulation withSpan(Simulation simulation, Parameters flags, Parameters file) {
    double end = endOf(simulation, flags.has("until") ? flags : file);
    Parameters warmupFrom = flags.has("warmup") ? flags : file;
    if (Spelling.same(warmupFrom.string("warmup").strip(), "auto")) {
      autoWarmup = true;
      return simulation.until(end);
    }
    if (Spelling.isNear(warmupFrom.string("warmup"), List.of("auto", "automatic"))) {
      throw warmupFrom.error("warmup", "must be a time, or 'auto'");
    }
    double start =
        readerOf(simulation, warmupFrom, "warmup")
            .map(reader -> reader.time(warmupFrom, "warmup"))
            .orElseGet(() -> warmupFrom.nonNegative("warmup"));
    if (start > 0 && start >= end) {
      throw warmupFrom.error("warmup", "must be before the end of the run, " + Text.exact(end));
    }
    return simulation.until(end).warmup(start);
  }

  static double endOf(Simulation simulation, Parameters from) {
    return readerOf(simulation, from, "until")
        .map(reader -> reader.time(from, "until"))
        .orElseGet(() -> from.number("until", 0, Double.POSITIVE_INFINITY));
  }

  /** The model, if the value has a clock time, a date or a unit, and the model can read those. */
  static Optional<TimeReader> readerOf(Simulation simulation, Parameters from, String key) {
    return simulation.model() instanceof TimeReader reader
            && !MODEL_TIME.matcher(from.string(key)).matches()
        ? Optional.of(reader)
        : Optional.empty();
  }

  private static Simulation withTicks(Simulation simulation, Parameters flags, Parameters file) {
    Parameters from = flags.has(TICKS) ? flags : file;
    return from.has(TICKS)
        ? simulation.ticksPerUnit(from.longInteger(TICKS, 1, Long.MAX_VALUE))
        : simulation;
  }

  private Simulation withSeries(Simulation simulation, Parameters flags, Parameters file) {
    Parameters from = flags.has("series") ? flags : file;
    List<String> names = seriesOf.isEmpty() ? file.list("series-of", Parameters::string) : seriesOf;
    if (from.has("series")) {
      double step =
          readerOf(simulation, from, "series")
              .map(reader -> reader.duration(from, "series"))
              .orElseGet(() -> from.positive("series"));
      return simulation.series(step, names.toArray(String[]::new));
    }
    if (!names.isEmpty()) {
      throw new InputException("--series-of: needs --series T, the length of a step");
    }
    return simulation;
  }

  /** Defaults go in first, so that {@code --set} can change one value inside a default section. */
  private Parameters parameters(
      ModelProvider provider, Parameters fromFile, Map<String, String> varied) {
    Parameters parameters = fromFile.withDefaults(provider.parameters());
    for (String setting : settings) {
      int equals = setting.indexOf('=');
      if (equals < 1) {
        throw new InputException("--set: expected NAME=VALUE, not '" + setting + "'");
      }
      parameters =
          parameters.with(setting.substring(0, equals).strip(), setting.substring(equals + 1));
    }
    for (Map.Entry<String, String> value : varied.entrySet()) {
      parameters = parameters.with(value.getKey(), value.getValue());
    }
    return parameters.withDefaults(provider.parameters());
  }

  /** The flags that override the file, by name, null where not given. */
  Map<String, @Nullable String> flags() {
    var flags = new LinkedHashMap<String, @Nullable String>(tuning.flags());
    flags.put("--until", until);
    flags.put("--seed", seed);
    flags.put("--warmup", warmup);
    flags.put("--replications", replications);
    flags.put("--" + TICKS, ticksPerUnit);
    flags.put("--series", series);
    flags.put("--hosting", hosting);
    flags.put("--workers", workers);
    flags.put("--regions", regions);
    flags.put("--grouping", grouping);
    return flags;
  }
}
