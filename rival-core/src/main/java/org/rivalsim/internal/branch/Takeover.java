package org.rivalsim.internal.branch;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.experiment.Branch;
import org.rivalsim.experiment.Branchable;
import org.rivalsim.internal.state.Modules;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.Slot;

/** How one scenario goes on from the base, as far as its model has a say in that. */
final class Takeover implements Branch {
  record Message(String object, Object content) {}

  final Simulation base;
  final Simulation scenario;
  final List<Message> messages = new ArrayList<>();

  /** Whether the scenario is the base once more. */
  final boolean changesNothing;

  Model trunk;
  double until;
  Model rest;

  /** Whether the model has taken the whole change upon itself. */
  boolean isReplaced;

  private final double time;
  private final Set<String> taken = new LinkedHashSet<>();

  /**
   * Asks the scenario's model.
   *
   * @throws Refusal if the model refuses, or the two simulations differ in more than their models
   */
  Takeover(Simulation base, Simulation scenario, double time) {
    this.base = base;
    this.scenario = scenario;
    this.time = time;
    trunk = base.model();
    until = time;
    rest = scenario.model();
    requireSame("seed", Simulation::seed);
    requireSame("until", Simulation::until);
    requireSame("warmup", Simulation::warmup);
    requireSame("ticks-per-unit", Simulation::ticksPerUnit);
    requireSame("series", Simulation::series);
    requireSame("inputs", Simulation::inputs);
    changesNothing =
        Pairing.same(
            trunk.getClass(),
            List.of(trunk, base.stopCondition()),
            List.of(rest, scenario.stopCondition()));
    if (rest instanceof Branchable own) {
      try {
        own.takeOver(trunk, this);
      } catch (InputException refused) {
        throw new Refusal(String.valueOf(refused.getMessage()));
      }
    }
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public void send(String object, Object message) {
    messages.add(new Message(object, message));
  }

  @Override
  public void taken(String component) {
    Class<?> type = scenario.model().getClass();
    if (!type.isRecord() || Shape.of(type).slot(component) == null) {
      throw new SimulationException(
          "takeOver says that '%s' is taken, but %s is no record with that component"
              .formatted(component, type.getName()));
    }
    taken.add(component);
  }

  @Override
  public void replace(Model trunk, double until, Model rest) {
    if (!(until >= 0 && until <= time)) {
      throw new SimulationException(
          "takeOver must end the trunk between 0 and " + time + ", not at " + until);
    }
    this.trunk = trunk;
    this.until = until;
    this.rest = rest;
    isReplaced = true;
  }

  /** The scenario's model without the changes that it has taken; empty if it has taken none. */
  Optional<Model> untaken() {
    Class<?> type = rest.getClass();
    if (taken.isEmpty() || trunk.getClass() != type) {
      return Optional.empty();
    }
    List<Slot> components = Shape.of(type).fields;
    try {
      Constructor<?> canonical =
          type.getDeclaredConstructor(components.stream().map(Slot::type).toArray(Class<?>[]::new));
      Modules.setAccessible(canonical);
      return Optional.of(
          (Model)
              canonical.newInstance(
                  components.stream()
                      .map(one -> one.get(taken.contains(one.name()) ? trunk : rest))
                      .toArray()));
    } catch (InvocationTargetException refused) {
      throw new Refusal(
          "the model refuses the other values without the change of "
              + taken
              + ": "
              + refused.getCause());
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError(type.getName(), impossible);
    }
  }

  private void requireSame(String name, Function<Simulation, Object> setting) {
    if (!setting.apply(base).equals(setting.apply(scenario))) {
      throw new Refusal(
          "it changes '" + name + "', which all scenarios must share with the run before");
    }
  }
}
