package org.rivalsim.internal.object;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.object.HeldMessages.Beyond;
import org.rivalsim.internal.object.HeldMessages.Deferred;
import org.rivalsim.internal.output.Emission;
import org.rivalsim.internal.output.Remainder;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.internal.stats.ValueReplay;

/**
 * Keeps what an object does past the end of a run that may be given a later one. Requests go to the
 * run's {@link Remainder}. Timers, and messages that must keep their identity, stay with the object
 * as {@link Deferred}.
 *
 * <p>Keeping must never change the run at hand. Where it could, or where the end has left its mark
 * on the object, this notes a loss, and a later end goes on from an earlier checkpoint.
 */
public final class PastTheEnd {
  /** The reason of a loss that {@link #isLost} finds. */
  public static final String UNSAVED = "a message past the end could not be saved";

  private PastTheEnd() {}

  /** The arrival, or what tells a finite delay past the last tick from an infinite one. */
  static long reach(ObjectState state, long arrival, double delay) {
    return arrival == Ticks.NEVER && Double.isFinite(delay) && state.lvt != Ticks.NEVER
        ? Remainder.OVERFLOW
        : arrival;
  }

  /** Call it before the hold. What follows a hold for ever is dropped under any end. */
  static void hold(ObjectState state, long reach, Effects out) {
    if (state.lvt < state.run.until()) {
      state.publish(reach > Ticks.LAST ? new Remainder.Reach(reach) : heldAcross(state), out);
    }
  }

  /** Keeps the request that was counted last. */
  static void send(
      ObjectState state, Address<?> target, Object payload, long reach, int priority, Effects out) {
    int n = state.sendsAtLvt - 1;
    if (payload instanceof Payload.Held held) {
      HeldMessages own = state.extras().ownMessages();
      own.put(held.serial, new Deferred(reach, state.lvt, n, own.get(held.serial)));
    } else if (out.unsealed != null && isSent(payload)) {
      out.unsealed.remove(out.unsealed.size() - 1); // See sealParcels.
    }
    state.publish(
        reach > Ticks.LAST
            ? new Remainder.Reach(reach)
            : new Remainder.Message(
                target, reach, priority, state.lvt, state.address(), n, payload),
        out);
  }

  /** What stands for the message of the timer that is set next. */
  static Deferred timer(ObjectState state, Object message, long reach) {
    return new Deferred(
        reach, state.lvt, state.sendsAtLvt, reach > Ticks.LAST ? Beyond.END : message);
  }

  /** Seals the parcels that the request has sent past the end, after all its others. */
  static void sealParcels(ObjectState state, List<Emission> emissions) {
    emissions.replaceAll(
        note ->
            note.value() instanceof Remainder.Message message
                    && isSent(message.payload())
                    && !seal(state, (Payload.Parcel) message.payload())
                ? new Emission(
                    note.time(),
                    note.depth(),
                    note.object(),
                    note.serial(),
                    loss(state, "passed a mutable message on past the end"))
                : note);
  }

  /** Sealing an instance that has travelled before would give it a version that the run lacks. */
  private static boolean seal(ObjectState state, Payload.Parcel parcel) {
    Graph parts =
        Graph.without(state.constants().or(SimulationObject.class::isInstance))
            .explore(parcel.content);
    for (int node = 0; node < parts.size(); node++) {
      if (parts.canChange(node) && state.extras().known().positionOf(parts.node(node)) >= 0) {
        return false;
      }
    }
    try {
      state.handover().seal(parcel);
      return true;
    } catch (Violation refused) {
      return false; // Only a run that gets that far may fail.
    }
  }

  private static boolean isSent(Object payload) {
    return payload instanceof Payload.Parcel parcel && !(parcel.content instanceof Payload.Birth);
  }

  /** Call it before it matters whether the object holds an instance, which no kept message may. */
  static void letGoOf(Object instance, ObjectState state) {
    if (!state.run.isExtensible()) {
      return;
    }
    Graph kept = Graph.without(state.constants()).searching(instance);
    anyEntry(state, entry -> entry instanceof Deferred one && kept.explore(one.message()) == null);
    if (kept.contains(instance) && drop(state)) {
      state.publish(
          loss(state, "got back a mutable message that it had also sent itself past the end"),
          state.effects());
    }
  }

  /** Call it before an object ends. */
  static void end(ObjectState state, Effects out) {
    if (state.lvt >= state.run.until()) {
      state.publish(heldAcross(state), out);
    } else if (isLost(state)) {
      state.publish(new Remainder.Loss(UNSAVED), out);
    }
    anyEntry(
        state,
        entry -> {
          if (entry instanceof Deferred one) {
            state.publish(new Remainder.Reach(one.reach()), out);
          }
          return false;
        });
  }

  /** Drops the messages that an object keeps for a later end. Returns whether it had any. */
  public static boolean drop(ObjectState state) {
    boolean any = anyEntry(state, Deferred.class::isInstance);
    for (HeldMessages held : tablesOf(state)) {
      held.replaceAll((serial, entry) -> entry instanceof Deferred ? Beyond.END : entry);
    }
    return any;
  }

  /** Whether an object lacks a message that a later end would need. */
  public static boolean isLost(ObjectState state) {
    return state.run.isExtensible() && anyEntry(state, entry -> entry == Beyond.END);
  }

  /**
   * Fits an object that was saved under an earlier end to its run's.
   *
   * @param values what the log has of its statistics
   * @return the requests of the timers that now lie within the run
   */
  public static List<Request> extend(ObjectState state, @Nullable ValueReplay values) {
    state.cutShort = false; // The remainder knows how far the object has reached.
    List<Request> timers = new ArrayList<>();
    Extras extras = state.extras;
    if (extras == null) {
      return timers;
    }
    Address<?> self = state.address();
    if (extras.recorder != null) {
      int objects = self.isDeclared() ? state.run.size() : Integer.MAX_VALUE;
      extras.recorder =
          Objects.requireNonNullElseGet(values, () -> new ValueReplay(state.run.period(), objects))
              .replace(extras.recorder, self);
    }
    long until = state.run.until();
    for (HeldMessages held : tablesOf(state)) {
      held.replaceAll(
          (serial, entry) -> {
            if (!(entry instanceof Deferred one)) {
              return entry;
            } else if (one.reach() > Ticks.LAST && until == Ticks.NEVER) {
              return one.reach() == Ticks.NEVER ? Beyond.ALL_TIME : Beyond.END;
            } else if (one.reach() >= until) {
              return entry;
            } else if (held == extras.timers) {
              Payload timer = new Payload.Held(serial, true);
              timers.add(
                  new Request(self, one.reach(), 0, 0, one.sendTime(), self, one.n(), timer));
            }
            return one.message();
          });
    }
    return timers;
  }

  private static boolean anyEntry(ObjectState state, Predicate<Object> test) {
    return tablesOf(state).stream().anyMatch(held -> held.anyMatch(test));
  }

  private static List<HeldMessages> tablesOf(ObjectState state) {
    Extras extras = state.extras;
    return extras == null
        ? List.of()
        : Stream.of(extras.timers, extras.ownMessages).filter(Objects::nonNull).toList();
  }

  private static Remainder.Loss heldAcross(ObjectState state) {
    return loss(state, "was in a hold across the end");
  }

  private static Remainder.Loss loss(ObjectState state, String deed) {
    return new Remainder.Loss("'" + state.address().name() + "' " + deed);
  }
}
