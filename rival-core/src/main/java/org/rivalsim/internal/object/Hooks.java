package org.rivalsim.internal.object;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Model;
import org.rivalsim.Output;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;

/** The engine's way into the protected methods of {@link SimulationObject}. */
public final class Hooks {
  /** Implemented in the API package, which has access. */
  public interface Calls {
    void attach(SimulationObject<?> object, @Nullable ObjectState state);

    @Nullable ObjectState stateOf(SimulationObject<?> object);

    void start(SimulationObject<?> object);

    void receive(SimulationObject<Object> object, Object message);

    boolean accepts(SimulationObject<Object> object, Object message);

    void finish(SimulationObject<?> object);

    boolean irreversible(SimulationObject<?> object);

    Simulation withModel(Simulation simulation, Model model);

    Simulation withOnlySink(Simulation simulation, @Nullable Consumer<Output> sink);

    <M> SimulationObject<M> copy(SimulationObject<M> object);

    <M> SimulationObject<M> shallowCopy(SimulationObject<M> object);
  }

  private static volatile @Nullable Calls installed;

  private Hooks() {}

  /** Called once, while {@link SimulationObject} is initialised. */
  public static void install(Calls calls) {
    installed = calls;
  }

  /** The calls. Keep them in a static final field, where the compiler inlines them. */
  public static Calls calls() {
    try {
      MethodHandles.lookup().ensureInitialized(SimulationObject.class);
    } catch (IllegalAccessException impossible) {
      throw new AssertionError(impossible);
    }
    return Objects.requireNonNull(installed);
  }
}
