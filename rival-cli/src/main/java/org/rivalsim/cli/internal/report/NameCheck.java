package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.rivalsim.InputException;
import org.rivalsim.internal.experiment.Observation;
import org.rivalsim.internal.experiment.ResultNames;
import org.rivalsim.internal.stats.Aggregate;
import org.rivalsim.spi.Spelling;

/**
 * Tells early of a result's name that looks mistyped. One scenario may have results that another
 * lacks, so each gets a run first; and a name that is near no other may be that of a rare event.
 */
public final class NameCheck {
  private final Goal goal;
  private final int scenarios;
  private final List<String> lacking;
  private final BitSet seen = new BitSet();
  private final Set<String> known = new LinkedHashSet<>();

  public NameCheck(Goal goal, int scenarios) {
    this.goal = goal;
    this.scenarios = scenarios;
    lacking = new ArrayList<>(goal.named());
  }

  /**
   * Takes a finished run, and returns the warnings that are due now.
   *
   * @throws InputException if the objective names several results
   */
  public List<String> add(Observation run) {
    if (lacking.isEmpty() || seen.cardinality() == scenarios) {
      return List.of();
    }
    seen.set(run.scenario());
    List<Aggregate> results = List.of(new Aggregate(List.of(run.results())));
    known.addAll(ResultNames.overall(results));
    lacking.removeIf(name -> isAmong(name, results));
    return seen.cardinality() < scenarios
        ? List.of()
        : lacking.stream()
            .filter(name -> Spelling.isNear(name, endings()))
            .map(
                name ->
                    "Each scenario has had a run, and none has a result named '%s'. %s"
                        .formatted(name, Spelling.suggest(name, known)))
            .toList();
  }

  private boolean isAmong(String name, List<Aggregate> results) {
    List<String> paths;
    try {
      paths = ResultNames.matching(name, results);
    } catch (InputException none) {
      return false;
    }
    if (name.equals(goal.objective())) {
      ResultNames.single(name, paths);
    }
    return true;
  }

  /** A result goes by its path, or by any end of that. */
  private Set<String> endings() {
    var endings = new LinkedHashSet<>(known);
    for (String path : known) {
      for (int dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
        endings.add(path.substring(dot + 1));
      }
    }
    return endings;
  }
}
