package org.rivalsim;

import java.util.function.Supplier;

/** Where a {@link Model} declares its objects. Only Rival implements this interface. */
public interface World {
  /**
   * Declares an object under a unique name. The factory runs after the model is built, and only on
   * the node that hosts the object, so it may use references that are declared later.
   */
  <M> Ref<M> add(String name, Supplier<? extends SimulationObject<M>> factory);

  /** Refers to an object by name, before or after it is added. It must be added in the end. */
  <M> Ref<M> ref(String name);

  /** Marks data as read-only, so that objects and messages can hold it without copying it. */
  <T> Shared<T> share(T data);

  /**
   * Promises that whatever an object sends to <em>another</em> arrives at least this long after the
   * request it is handling arrived; holds count. Objects run side by side within this window with
   * no speculation. The default is 0. A send that breaks the promise fails the run.
   */
  void lookahead(double time);

  /**
   * Declares that one object sends to another, with a lookahead for that link. An object with a
   * declared incoming link hears <em>only</em> from its declared senders and itself, so under
   * Chandy-Misra it advances on their null messages without waiting for the rest of the model.
   */
  void link(Ref<?> from, Ref<?> to, double lookahead);

  /** Declares that no other object sends to this one, as {@link #link} does for the rest. */
  void source(Ref<?> object);

  /**
   * Advises where an object runs, as a position in [0, 1): workers take equal slices of that range.
   * Put objects that talk to each other close together, and spread the work evenly.
   */
  void place(Ref<?> object, double position);

  /** The run's seed. */
  long seed();

  /**
   * The end of the run, which may be infinite. A model that asks for it is built from it, so its
   * checkpoints cannot be resumed to a later end.
   */
  double until();

  /**
   * The end for now, which resuming a checkpoint may move later. Use it only to refuse settings, to
   * warn, and through {@link #share shared data} in a {@code finish()} at the end of the run. Any
   * other use makes a run that was resumed to a later end differ from one that always had that end.
   */
  default double provisionalUntil() {
    return until();
  }

  /** The time at which statistics begin. */
  double warmup();

  /** The number of ticks to one unit of model time. Each delay is rounded to a tick. */
  long ticksPerUnit();

  /** A stream for building the model, such as a random map. It ends when the build does. */
  RandomStream random(String purpose);

  /** Adds a warning to the run's {@link Result#warnings}, and logs it now. */
  void warn(String message);
}
