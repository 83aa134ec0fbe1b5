package org.rivalsim.internal.object;

import java.util.function.Supplier;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.model.Blueprint;

/**
 * Puts an object's state into a form that holds in another JVM or another run, and back. What the
 * object knows of the instances that have passed through it goes by identity, and has to be
 * translated.
 */
public final class StoredState {
  private StoredState() {}

  /** Has a writer store a state in that form. The state itself is left as it was. */
  public static <T> T write(ObjectState state, Supplier<T> writer) {
    Extras live = state.extras;
    if (state.object == null
        || (state.run.data().captured().isEmpty() && (live == null || live.known == null))) {
      return writer.get();
    }
    try {
      Extras stored = live == null ? new Extras() : live.copy();
      state.extras = stored;
      state.handover().prepareForStoring();
      stored.known().translateBaselines(true);
      stored.known = stored.known().isBlank() ? null : stored.known;
      return writer.get();
    } finally {
      state.extras = live;
    }
  }

  /** Makes a state that has been read or copied fit to run. */
  public static void afterReading(ObjectState state) {
    if (state.extras != null && state.extras.known != null) {
      state.extras.known.translateBaselines(false);
    }
  }

  /** A vacant twin in another run, whose messages are still to be copied. */
  static ObjectState twin(ObjectState state, Blueprint other) {
    Address<?> address = state.address();
    ObjectState twin =
        new ObjectState(other, address.isDeclared() ? other.address(address.home) : address);
    twin.extras = write(state, () -> state.extras == null ? null : state.extras.copy());
    twin.lvt = state.lvt;
    twin.sendsAtLvt = state.sendsAtLvt;
    twin.digest = state.digest;
    twin.events = state.events;
    twin.smallestDelay = state.smallestDelay;
    twin.cutShort = state.cutShort;
    return twin;
  }
}
