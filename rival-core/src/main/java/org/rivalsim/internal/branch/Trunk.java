package org.rivalsim.internal.branch;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.World;
import org.rivalsim.internal.model.BuildData;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.internal.object.Hooks;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.sequential.SequentialRun;
import org.rivalsim.internal.state.Amendment;
import org.rivalsim.internal.state.DeepCopy;
import org.rivalsim.internal.state.ModelClasses;
import org.rivalsim.internal.state.UncopyableException;
import org.rivalsim.internal.state.WholeCopy;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.internal.stepping.Steps;

/** The part of a replication that its scenarios share. Once it has run, any thread may fork it. */
final class Trunk {
  private final Engine engine;

  /** Some run on the parallel engine, from which others take their settings; null if sequential. */
  private final @Nullable Steps stepper;

  private final SequentialRun built;

  /** A copy of the objects as they began. */
  private final Build first;

  /** The instances of the run, by those of {@link #first} that are copies. */
  private final IdentityHashMap<Object, Object> live = new IdentityHashMap<>();

  private Cut cut;

  /** Null unless a stop condition has ended the run before the branch. */
  private @Nullable Result ended;

  private boolean drained;

  /**
   * Builds the model. Without {@code withObjects}, only a model that is replaced can go on from it.
   *
   * @param stepper null for the sequential engine
   */
  Trunk(Simulation simulation, Engine engine, @Nullable Steps stepper, boolean withObjects) {
    this.engine = engine;
    this.stepper = stepper;
    built = new SequentialRun(Hooks.calls().withModel(simulation, equipped(simulation.model())));
    cut = built.cut();
    first = new Build(cut.run(), withObjects ? copyOfObjects(cut) : List.of());
  }

  /** Call it at most once. */
  Trunk runUntil(double time) {
    Cut start = built.started().cut();
    if (stepper != null) {
      var watch = new SharedStateWatch(start.run().data(), start.states(), false);
      start =
          new Cut(
              start.run(), start.time(), start.states(), start.pending(), start.outcome(), watch);
    }
    try (Steps run = goOnFrom(start)) {
      run.runUntil(time);
      if (run.hasEnded()) {
        ended = run.finish();
      } else {
        cut = run.cut();
        drained =
            cut.pending().isEmpty()
                && cut.states().stream().noneMatch(state -> state.report().cutShort());
      }
    }
    return this;
  }

  /**
   * Checks a scenario, as far as that can be done without running it.
   *
   * @throws Refusal if its change cannot take effect
   */
  void check(Takeover takeover, Review review) {
    Map<Field, Long> statics = first.hashesOfStatics();
    fork(takeover, takeover.scenario.seed(), review, new ArrayList<>());
    first
        .hashesOfStatics()
        .forEach(
            (field, hash) -> {
              if (!hash.equals(statics.get(field))) {
                throw new Refusal(
                    "the build changes the static field %s, which all scenarios share"
                        .formatted(ModelClasses.nameOf(field)));
              }
            });
  }

  /** Runs a scenario to its end, and adds to the warnings. */
  Result finish(Takeover takeover, long seed, Review review, List<String> warnings) {
    if (ended != null || drained) {
      warnings.add(
          "The run had " + (drained ? "nothing left to do" : "stopped") + " before the branch.");
    }
    if (ended != null) {
      return ended;
    }
    try (Steps rest = goOnFrom(fork(takeover, seed, review, warnings))) {
      if (!takeover.changesNothing) {
        takeover.messages.forEach(
            one -> rest.send(new Input(takeover.time(), one.object(), one.content())));
      }
      return rest.finish();
    }
  }

  private Cut fork(Takeover takeover, long seed, Review review, List<String> warnings) {
    Simulation scenario = takeover.scenario.seed(seed);
    if (takeover.changesNothing) {
      synchronized (this) {
        return cut.copy(scenario.output().orElse(null));
      }
    }
    Change change = changeTo(scenario, takeover.rest, !takeover.isReplaced);
    Graft graft;
    if (takeover.isReplaced) {
      graft = new Graft(change, List.of(), this::live, false);
    } else {
      Optional<Change> untaken = takeover.untaken().map(model -> changeTo(scenario, model, true));
      review
          .check(untaken.orElse(change))
          .forEach(caveat -> warnings.add("After the branch, " + caveat + "."));
      graft =
          new Graft(
              change,
              untaken.isEmpty() ? change.differences() : review.portable(change),
              this::live,
              untaken.isEmpty());
      if (scenario.warmup() < takeover.time() && review.showsInResults(change)) {
        warnings.add(
            "results() or finish() reads a parameter that changes at the branch, and gets its new value, though the statistics also cover the time before. With a warm-up as long as the time to the branch, they do not.");
      }
    }
    synchronized (this) {
      return graft.applyTo(cut, cut.run().ticks().of(takeover.time()), stepper != null);
    }
  }

  private Change changeTo(Simulation scenario, Model model, boolean withObjects) {
    Simulation other = Hooks.calls().withModel(scenario, equipped(model));
    return Change.between(first, Build.of(other, stepper != null, withObjects));
  }

  private Model equipped(Model model) {
    return model.withTrialEngine(engine.forTrials());
  }

  private Steps goOnFrom(Cut from) {
    return stepper != null ? stepper.goOnFrom(from) : new Steps(new SequentialRun(from));
  }

  private Object live(Object instance) {
    return live.getOrDefault(instance, instance);
  }

  private List<Object> copyOfObjects(Cut start) {
    BuildData data = start.run().data();
    Amendment noting =
        new Amendment() {
          @Override
          public boolean isClosed(Object instance) {
            return data.isConstant.test(instance);
          }

          @Override
          public void prepare(DeepCopy copy) {}

          @Override
          public void complete(DeepCopy copy) {
            for (int node = 0; node < copy.graph().size(); node++) {
              live.put(copy.image(node), copy.graph().node(node));
            }
          }
        };
    try {
      return List.of(
          new WholeCopy(
                  part -> part instanceof World || part instanceof ObjectState,
                  data::isForeign,
                  noting)
              .of(
                  Build.objectsOf(start.states()).toArray(),
                  part -> part instanceof ObjectState ? null : part));
    } catch (UncopyableException refused) {
      start.copy(null); // Says which object it is.
      throw new InputException("The run cannot branch: " + refused.getMessage(), refused);
    }
  }
}
