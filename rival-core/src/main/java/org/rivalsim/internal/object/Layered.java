package org.rivalsim.internal.object;

import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.debug.Coroutines;
import org.rivalsim.internal.event.Ticks;

/**
 * An object with a library between it and the engine, as a site has its processes. The engine calls
 * the layer, which decides what the model's own methods see.
 */
public abstract class Layered extends SimulationObject<Object> {
  /** Stands in for the methods of the same names. It is part of the object's state. */
  public interface Layer {
    void start();

    void receive(Object message);

    boolean accepts(Object message);

    void finish();

    /** Whether something waits for a test that constants of the model may decide. */
    boolean waitsOnATest();

    /** Makes a change as a request would, and runs whatever can then go on. */
    void change(Runnable change);

    /** What a trace shows for a message that is about to be received. It must change nothing. */
    Object shown(Object message);

    /** For a layer that keeps times of its own, which must round as the engine's do. */
    static Ticks ticksOf(ObjectState state) {
      return state.run.ticks();
    }

    /** Null unless the run is being debugged. */
    static @Nullable Coroutines threadsOf(ObjectState state) {
      return state.run.processThreads();
    }
  }

  /**
   * A message of the layer's own, which the model never sees, around one thing that travels. If
   * that is a lambda, the model never sees the lambda either.
   */
  public interface Envelope {}

  /** A part of a layered object whose size an experiment can change at its branch. */
  public interface Resizable {
    int capacity();

    void setCapacity(int units);
  }

  private final Layer layer;

  protected Layered(Layer layer) {
    this.layer = layer;
  }

  /** Static, so that it takes no name from the model's subclass. */
  public static Layer layerOf(Layered object) {
    return object.layer;
  }
}
