package org.rivalsim.internal.branch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Simulation;
import org.rivalsim.SteppedRun;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.experiment.Observation;
import org.rivalsim.internal.experiment.Task;
import org.rivalsim.internal.object.Hooks;
import org.rivalsim.internal.stepping.Steps;

/**
 * The scenarios of an experiment that branches, and the trunks that this JVM has of them.
 * Thread-safe.
 */
public final class Branches implements Task.Runner {
  /** What scenarios run up to the branch. Most experiments have one. */
  private static final class Stem {
    final Model model;
    final boolean isReplaced;
    double until;
    boolean needsObjects;

    Stem(Takeover first) {
      model = first.trunk;
      isReplaced = first.isReplaced;
      until = first.until;
    }
  }

  /** The trunks of one replication, each made by the first runner that needs it. */
  private final class Replication {
    private final Map<Stem, Trunk> trunks = new HashMap<>();
    int runners;

    synchronized Trunk trunk(Stem stem, long seed) {
      return trunks.computeIfAbsent(
          stem,
          unused ->
              new Trunk(baseAs(stem.model).seed(seed), engine, stepper, stem.needsObjects)
                  .runUntil(stem.until));
    }
  }

  private final Simulation base;
  private final double time;
  private final Engine engine;
  private final @Nullable Steps stepper;
  private final List<Takeover> takeovers = new ArrayList<>();
  private final List<Stem> stems = new ArrayList<>();
  private final Review review = new Review();

  /** A replication lives for as long as it is the latest of some runner. */
  private final Map<Integer, Replication> replications = new HashMap<>();

  /** Takes scenarios that have passed a {@link BranchCheck}. */
  public Branches(Simulation base, List<Simulation> scenarios, double time, Engine engine) {
    this.base = base;
    this.time = rounded(time, base);
    this.engine = engine;
    stepper = engine.equals(Engine.sequential()) ? null : stepperOf(engine, base);
    List<Stem> distinct = new ArrayList<>();
    for (Simulation scenario : scenarios) {
      Takeover takeover = new Takeover(base, scenario, this.time);
      Stem stem =
          distinct.stream()
              .filter(one -> one.isReplaced == takeover.isReplaced)
              .filter(one -> Pairing.same(one.model.getClass(), one.model, takeover.trunk))
              .findFirst()
              .orElseGet(() -> new Stem(takeover));
      if (!distinct.contains(stem)) {
        distinct.add(stem);
      }
      stem.until = Math.min(stem.until, takeover.until);
      stem.needsObjects |= !takeover.isReplaced && !takeover.changesNothing;
      takeovers.add(takeover);
      stems.add(stem);
    }
  }

  @Override
  public Observation run(Task task) {
    return run(task, moveOn(task));
  }

  private synchronized Replication moveOn(Task task) {
    Replication next =
        replications.computeIfAbsent(task.replication(), unused -> new Replication());
    next.runners++;
    Replication left = replications.get(task.previous());
    if (left != null && --left.runners == 0) {
      replications.remove(task.previous());
    }
    return next;
  }

  private Observation run(Task task, Replication replication) {
    Takeover takeover = takeovers.get(task.scenario());
    List<String> warnings = new ArrayList<>();
    try {
      return task.observe(
          base.seed(),
          takeover.rest,
          seed ->
              replication
                  .trunk(stems.get(task.scenario()), seed)
                  .finish(takeover, seed, review, warnings),
          warnings);
    } catch (Refusal refusal) {
      throw new InputException(BranchCheck.words("the change", time, refusal), refusal);
    }
  }

  /** Only a run that an engine has opened can have that engine go on from a cut. */
  private static Steps stepperOf(Engine engine, Simulation base) {
    try (SteppedRun opened = Hooks.calls().withOnlySink(base, null).open(engine)) {
      return (Steps) opened;
    }
  }

  private Simulation baseAs(Model model) {
    return Hooks.calls().withModel(base, model);
  }

  static double rounded(double time, Simulation base) {
    Ticks ticks = new Ticks(base.ticksPerUnit());
    return ticks.units(ticks.of(time));
  }
}
