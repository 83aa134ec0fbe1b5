package org.rivalsim.internal.object;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.state.Amendment;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.UncopyableException;
import org.rivalsim.internal.state.WholeCopy;

/**
 * Objects and their requests, copied so that they can run beside their originals. All are copied as
 * one value, since the objects of a sequential run may share what they like.
 */
public record StateCopy(List<ObjectState> states, List<Request> pending) {
  /**
   * Copies all that a run has at a fence, for another run.
   *
   * @param amendment null for a run of the same build; else it moves the copy onto the other build
   * @throws InputException if an object cannot be copied
   */
  public static StateCopy ofRun(
      List<ObjectState> states,
      List<Request> pending,
      Blueprint run,
      @Nullable Amendment amendment) {
    for (ObjectState state : states) {
      if (state.isIrreversible()) {
        throw refusal(state, "it is irreversible, and both runs would do what it does");
      }
    }
    try {
      return of(
          states,
          pending,
          run,
          amendment == null ? run.data().isOutsideState : none -> false,
          amendment);
    } catch (UncopyableException refused) {
      for (ObjectState state : states) {
        Copyability.obstacle(state)
            .ifPresent(
                obstacle -> {
                  throw refusal(state, obstacle);
                });
      }
      throw new InputException("The run cannot be forked: " + refused.getMessage());
    }
  }

  /** An object whose {@code now()} is a tick or later. It shares only what cannot be copied. */
  public static SimulationObject<?> toRead(ObjectState state, long now) {
    Predicate<Object> shared =
        state
            .run
            .data()
            .isOutsideState
            .or(part -> Shape.of(part.getClass()).kind == Shape.Kind.UNKNOWN);
    ObjectState copy = of(List.of(state), List.of(), state.run, shared, null).states.get(0);
    copy.standStill(now);
    return Objects.requireNonNull(copy.object);
  }

  private static StateCopy of(
      List<ObjectState> states,
      List<Request> pending,
      Blueprint run,
      Predicate<Object> constant,
      @Nullable Amendment amendment) {
    var twins = new IdentityHashMap<Object, ObjectState>();
    List<ObjectState> copies = new ArrayList<>(states.size());
    List<@Nullable Object> parts = new ArrayList<>();
    for (ObjectState state : states) {
      ObjectState twin = StoredState.twin(state, run);
      twins.put(state, twin);
      copies.add(twin);
      SimulationObject<?> own =
          amendment == null ? Copyability.ownCopyIfUsed(state).orElse(null) : null;
      parts.add(own == null ? state.object : null);
      parts.add(twin.extras == null ? null : twin.extras.messages());

      if (own != null) {
        twin.occupy(own);
      }
    }
    for (Request request : pending) {
      if (amendment != null || mayChange(request)) {
        parts.add(request.carrying(request.message));
      }
    }

    @Nullable Object[] copied =
        new WholeCopy(
                constant.or(part -> part instanceof World || part instanceof ObjectState),
                run.data()::isForeign,
                amendment)
            .of(parts.toArray(), part -> part instanceof ObjectState ? twins.get(part) : part);

    int at = 0;
    for (ObjectState twin : copies) {
      if (copied[at++] instanceof SimulationObject<?> object) {
        twin.occupy(object);
      }
      if (copied[at++] instanceof Extras.Messages messages) {
        twin.extras().take(messages);
      }
      StoredState.afterReading(twin);
    }
    List<Request> requests = new ArrayList<>(pending.size());
    for (Request request : pending) {
      requests.add(
          amendment != null || mayChange(request)
              ? (Request) Objects.requireNonNull(copied[at++])
              : request.carrying(request.message));
    }
    return new StateCopy(copies, requests);
  }

  /** A receiver may take the content of a parcel as its own. Other messages are values. */
  private static boolean mayChange(Request request) {
    return request.message instanceof Payload.Parcel || request.message instanceof Payload.Suspect;
  }

  private static InputException refusal(ObjectState state, String obstacle) {
    return new InputException(
        "The run cannot be forked, since '%s' cannot be copied: %s"
            .formatted(state.address().name(), obstacle));
  }
}
