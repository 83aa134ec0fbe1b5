package org.rivalsim.internal.object;

import org.rivalsim.SimulationObject;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;

/** An engine's say in where created objects live. It is called in the middle of a request. */
public interface BirthPlacement {
  /**
   * The {@link Address#bucket} of a new object.
   *
   * @param n how many objects the creator has made before
   */
  int bucketOf(ObjectState creator, long n, Class<?> child, Payload birth);

  /**
   * Offers a birth that is certain, so that one request can create more than a heap holds. Returns
   * whether the birth has been sent, which may take a while.
   */
  boolean sendAtOnce(Request birth, long bytes);

  /** Hears of a created object that is about to end. */
  void ending(ObjectState state, SimulationObject<?> object);
}
