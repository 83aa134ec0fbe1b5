package org.rivalsim.experiment;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Simulation;
import org.rivalsim.internal.branch.BranchCheck;
import org.rivalsim.internal.branch.Branches;
import org.rivalsim.internal.experiment.BestOf;
import org.rivalsim.internal.experiment.ExperimentRun;
import org.rivalsim.internal.experiment.Grid;
import org.rivalsim.internal.experiment.Precision;
import org.rivalsim.internal.experiment.ResultNames;
import org.rivalsim.internal.experiment.Task;
import org.rivalsim.spi.Parameters;

/**
 * Runs a simulation for each combination of some values, with replications, and compares the
 * results. Replication n of every scenario has the same seed, so their differences have little
 * noise. Immutable: each setter returns a new experiment.
 *
 * <pre>{@code
 * Comparison tellers =
 *     Experiment.of(p -> Simulation.of(new Bank(p.integer("tellers", 1, 99))).until(1000))
 *         .vary("tellers", 2, 3, 4)
 *         .replications(20)
 *         .run();
 * }</pre>
 */
public final class Experiment {
  private final Function<Parameters, Simulation> design;
  private final Map<String, List<String>> factors = new LinkedHashMap<>();
  private final List<Precision> precisions = new ArrayList<>();
  private int replications = 10;
  private int maxReplications = ExperimentRun.USUAL_MAX_REPLICATIONS;
  private int threads = Runtime.getRuntime().availableProcessors();
  private Engine engine = Engine.sequential();
  private @Nullable String objective;
  private boolean maximizes;
  private OptionalDouble branchTime = OptionalDouble.empty();
  private @Nullable Map<String, String> baseValues;

  private Experiment(Function<Parameters, Simulation> design) {
    this.design = design;
  }

  /** An experiment of 10 replications. The function makes a simulation from a scenario's values. */
  public static Experiment of(Function<Parameters, Simulation> design) {
    return new Experiment(design);
  }

  /**
   * Adds a dimension to the grid. The values reach the function as text; the last varies fastest.
   */
  public Experiment vary(String name, Object... values) {
    List<String> texts = Stream.of(values).map(String::valueOf).toList();
    return with(copy -> Grid.addFactor(copy.factors, name, texts));
  }

  /** Sets the number of runs of each scenario, or with a {@link #precision} the least. */
  public Experiment replications(int count) {
    return with(copy -> copy.replications = positive("replications", count));
  }

  /**
   * Adds replications until, in each scenario, half the interval of a result is at most this share
   * of its mean. A result that is the same in all runs needs 3 / share of them.
   *
   * @param result a dotted path, as in {@code wait.mean}, or a glob on them
   * @param share as 0.02 for 2%
   */
  public Experiment precision(String result, double share) {
    return with(copy -> copy.precisions.add(new Precision(result, share)));
  }

  /**
   * Asks which scenarios may have the least mean of a result, for {@link Comparison#selection}.
   *
   * @param result a dotted path, as in {@code wait.mean}, or the end of one
   */
  public Experiment minimize(String result) {
    return withObjective(result, false);
  }

  /** The same for the greatest mean. */
  public Experiment maximize(String result) {
    return withObjective(result, true);
  }

  private Experiment withObjective(String result, boolean greatest) {
    return with(
        copy -> {
          copy.objective = result;
          copy.maximizes = greatest;
        });
  }

  /** Sets where a {@link #precision} gives up, with a warning. The default is 1,000. */
  public Experiment maxReplications(int count) {
    return with(copy -> copy.maxReplications = positive("maxReplications", count));
  }

  /**
   * Runs each replication once up to a time, and each scenario from there: what if its values held
   * from then on? Until then the function gets no values, or the first of each that it cannot do
   * without. Statistics cover the whole run after the warm-up. {@link #run} refuses a value that
   * cannot take effect in mid-run, unless the model is {@link Branchable} and sees to it.
   */
  public Experiment branchAt(double time) {
    return withBranch(time, null);
  }

  /** The same, with the values that hold until that time. */
  public Experiment branchAt(double time, Map<String, ?> before) {
    Map<String, String> texts = new LinkedHashMap<>();
    before.forEach((name, value) -> texts.put(name, String.valueOf(value)));
    return withBranch(time, texts);
  }

  private Experiment withBranch(double time, @Nullable Map<String, String> before) {
    return with(
        copy -> {
          copy.branchTime = OptionalDouble.of(time);
          copy.baseValues = before;
        });
  }

  /** Runs on this engine, so many at a time. The default is sequential, with one on each core. */
  public Experiment engine(Engine engine, int threads) {
    return with(
        copy -> {
          copy.engine = engine;
          copy.threads = positive("threads", threads);
        });
  }

  /** Runs all scenarios. A sink that their simulations share must be safe for several threads. */
  public Comparison run() {
    List<Map<String, String>> scenarios = Grid.of(factors);
    List<Simulation> simulations = scenarios.stream().map(this::simulation).toList();
    Task.Runner runner =
        branchTime.isPresent()
            ? branches(scenarios, simulations, branchTime.getAsDouble())
            : task -> task.run(simulations.get(task.scenario()), engine);
    ExperimentRun.Findings findings =
        new ExperimentRun(
                scenarios,
                Collections.nCopies(threads, runner),
                ExperimentRun.UNHEARD,
                branchTime.isPresent())
            .run(replications, precisions, maxReplications);
    Comparison found = findings.comparison();
    if (objective == null) {
      return found;
    }
    String path =
        ResultNames.single(objective, ResultNames.matching(objective, findings.aggregates()));
    return new Comparison(
        found.replications(),
        found.scenarios(),
        found.warnings(),
        BestOf.select(path, maximizes, findings.aggregates()));
  }

  /** The values of a scenario lie over those that held before its branch. */
  private Simulation simulation(Map<String, String> values) {
    Map<String, String> all = new LinkedHashMap<>(baseValues == null ? Map.of() : baseValues);
    all.putAll(values);
    return design.apply(Parameters.of(all));
  }

  private Branches branches(
      List<Map<String, String>> scenarios, List<Simulation> simulations, double time) {
    Map<String, String> before =
        BranchCheck.baseValues(values -> BranchCheck.built(simulation(values)), scenarios.get(0));
    Simulation base = simulation(before);
    var check = new BranchCheck(this::simulation, before, base, time);
    for (int at = 0; at < scenarios.size(); at++) {
      check.check(scenarios.get(at), simulations.get(at));
    }
    return new Branches(base, simulations, time, engine);
  }

  private Experiment with(Consumer<Experiment> change) {
    Experiment copy = new Experiment(design);
    copy.factors.putAll(factors);
    copy.precisions.addAll(precisions);
    copy.replications = replications;
    copy.maxReplications = maxReplications;
    copy.threads = threads;
    copy.engine = engine;
    copy.objective = objective;
    copy.maximizes = maximizes;
    copy.branchTime = branchTime;
    copy.baseValues = baseValues;
    change.accept(copy);
    return copy;
  }

  private static int positive(String name, int count) {
    if (count < 1) {
      throw new InputException(name + " must be 1 or more, not " + count);
    }
    return count;
  }
}
