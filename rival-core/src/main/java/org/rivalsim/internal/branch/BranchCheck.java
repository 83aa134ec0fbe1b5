package org.rivalsim.internal.branch;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Simulation;
import org.rivalsim.internal.experiment.Grid;

/** Refuses, before anything runs, a scenario that cannot take over from the base. */
public final class BranchCheck {
  private final Function<Map<String, String>, Simulation> design;
  private final Map<String, String> baseValues;
  private final Simulation base;
  private final double time;
  private final Review review = new Review();
  private @Nullable Trunk unstarted;

  /**
   * Checks the time.
   *
   * @param design makes a simulation from some values, to find the one that is to blame
   * @param baseValues those from which it made the base
   */
  public BranchCheck(
      Function<Map<String, String>, Simulation> design,
      Map<String, String> baseValues,
      Simulation base,
      double time) {
    this.design = design;
    this.baseValues = baseValues;
    this.base = base;
    this.time = Branches.rounded(time, base);
    if (!(time > 0 && this.time > 0 && this.time < base.until())) {
      throw new InputException(
          "the branch must lie after 0 and before the end of the run, %s, not at %s"
              .formatted(text(base.until()), text(time)));
    }
  }

  /**
   * The values that a design needs to make the base: none, if it has defaults for all that varies,
   * and else those of the first scenario for which it has none.
   */
  public static Map<String, String> baseValues(
      Function<Map<String, String>, ?> design, Map<String, String> firstScenario) {
    if (accepts(design, Map.of())) {
      return Map.of();
    }
    Map<String, String> needed = new LinkedHashMap<>(firstScenario);
    for (String name : firstScenario.keySet()) {
      Map<String, String> without = new LinkedHashMap<>(needed);
      without.remove(name);
      needed = accepts(design, without) ? without : needed;
    }
    return needed;
  }

  /** Builds a model and its objects, which may ask a design for its values only then. */
  public static Simulation built(Simulation simulation) {
    return Build.of(simulation, false, true).run().simulation();
  }

  private static boolean accepts(
      Function<Map<String, String>, ?> design, Map<String, String> values) {
    try {
      var unused = design.apply(values);
      return true;
    } catch (InputException incomplete) {
      return false;
    }
  }

  /**
   * Checks one scenario.
   *
   * @param values those that set it apart
   * @throws InputException with the name of the value that cannot take effect, and why
   */
  public void check(Map<String, String> values, Simulation scenario) {
    Refusal whole = refusalOf(scenario);
    if (whole == null) {
      return;
    }
    for (Map.Entry<String, String> value : values.entrySet()) {
      Map<String, String> alone = new LinkedHashMap<>(baseValues);
      alone.put(value.getKey(), value.getValue());
      Refusal own =
          values.size() > 1 && accepts(design, alone) ? refusalOf(design.apply(alone)) : null;
      if (own != null) {
        throw new InputException(words(Grid.describe(Map.ofEntries(value)), time, own), own);
      }
    }
    throw new InputException(words(Grid.describe(values), time, whole), whole);
  }

  static String words(String change, double time, Refusal refusal) {
    return "%s cannot take effect at %s: %s.\nCompare whole runs instead, or let the model take the change as a message: see Branchable in the manual's page on experiments."
        .formatted(change, text(time), refusal.getMessage());
  }

  private @Nullable Refusal refusalOf(Simulation scenario) {
    try {
      Takeover takeover = new Takeover(base, scenario, time);
      if (!takeover.isReplaced && !takeover.changesNothing) {
        unstarted =
            unstarted != null ? unstarted : new Trunk(base, Engine.sequential(), null, true);
        unstarted.check(takeover, review);
      }
      return null;
    } catch (Refusal refusal) {
      return refusal;
    }
  }

  private static String text(double time) {
    return Double.isFinite(time)
        ? BigDecimal.valueOf(time).stripTrailingZeros().toPlainString()
        : String.valueOf(time);
  }
}
