package org.rivalsim;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.object.Hooks;
import org.rivalsim.internal.object.Layered;
import org.rivalsim.internal.object.ObjectState;

/** Lets the engine call an object's protected methods without making them public. */
final class EngineHooks implements Hooks.Calls {
  @Override
  public void attach(SimulationObject<?> object, @Nullable ObjectState state) {
    object.cell = state;
  }

  @Override
  public @Nullable ObjectState stateOf(SimulationObject<?> object) {
    return object.cell;
  }

  @Override
  public void start(SimulationObject<?> object) {
    if (object instanceof Layered layered) {
      Layered.layerOf(layered).start();
    } else {
      object.start();
    }
  }

  @Override
  public void receive(SimulationObject<Object> object, Object message) {
    if (object instanceof Layered layered) {
      Layered.layerOf(layered).receive(message);
    } else {
      object.receive(message);
    }
  }

  @Override
  public boolean accepts(SimulationObject<Object> object, Object message) {
    return object instanceof Layered layered
        ? Layered.layerOf(layered).accepts(message)
        : object.accepts(message);
  }

  @Override
  public void finish(SimulationObject<?> object) {
    if (object instanceof Layered layered) {
      Layered.layerOf(layered).finish();
    } else {
      object.finish();
    }
  }

  @Override
  public boolean irreversible(SimulationObject<?> object) {
    return object.irreversible();
  }

  @Override
  public Simulation withModel(Simulation simulation, Model model) {
    return simulation.copyWith(model);
  }

  @Override
  public Simulation withOnlySink(Simulation simulation, @Nullable Consumer<Output> sink) {
    return simulation.withOnlySink(sink);
  }

  @Override
  public <M> SimulationObject<M> copy(SimulationObject<M> object) {
    return object.copy();
  }

  @Override
  public <M> SimulationObject<M> shallowCopy(SimulationObject<M> object) {
    return object.shallowCopy();
  }
}
