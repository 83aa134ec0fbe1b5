package org.rivalsim.internal.object;

import java.util.Arrays;
import java.util.function.Predicate;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.Slot;
import org.rivalsim.internal.state.Values;

/** How a created object travels from its creator to its birth. */
final class Births {
  /** A request that may be undone keeps its births, so it is given up when they take more. */
  private static final int MOST_LOGGED_BYTES = 8 << 10;

  /** What a request, an address and the wrapping add to each birth. */
  private static final int OWN_BYTES = 200;

  private Births() {}

  /** A parcel that is still to be sealed, unless the object holds only values or copies itself. */
  static Payload of(SimulationObject<?> child, Predicate<Object> constant) {
    if (!ObjectClass.of(child.getClass()).copiesItself) {
      for (Slot slot : Shape.of(child.getClass()).references) {
        if (!Values.isValue(slot.get(child), constant)) {
          return new Payload.Parcel(new Payload.Birth(child));
        }
      }
    }
    return new Payload.Birth(copyOf(child));
  }

  /** Asks the engine, unless the request is replayed: the answer may not be the same twice. */
  static int bucketOf(
      ObjectState creator, long n, Class<?> child, Payload birth, Request cause, Effects out) {
    int at = out.births++;
    short[] noted = cause.buckets;
    if (out.placement == null) {
      return noted == null || at >= noted.length ? Address.NO_BUCKET : noted[at];
    }
    int bucket = out.placement.bucketOf(creator, n, child, birth);
    if (out.certainty == Effects.Certainty.LOGGED
        && (noted != null || bucket != Address.NO_BUCKET)) {
      if (noted == null || at >= noted.length) {
        int had = noted == null ? 0 : noted.length;
        noted = Arrays.copyOf(noted == null ? new short[0] : noted, 2 * at + 1);
        Arrays.fill(noted, had, noted.length, (short) Address.NO_BUCKET);
        cause.buckets = noted;
      }
      noted[at] = (short) bucket;
    }
    return bucket;
  }

  /**
   * Keeps the objects that are born apart from their creator out of its heap. Returns whether the
   * birth has been sent.
   *
   * @param knownBefore how many instances the creator knew before it sealed the birth
   */
  static boolean sendAtOnce(ObjectState creator, Request birth, int knownBefore, Effects out) {
    int bucket = birth.target.bucket();
    if (out.placement == null
        || bucket == Address.NO_BUCKET
        || bucket == creator.address().bucket()) {
      return false;
    }
    Object content =
        birth.message instanceof Payload.Parcel parcel ? parcel.content : birth.message;
    long bytes = OWN_BYTES + Graph.without(creator.constants()).explore(content).bytes();
    out.bytesBornApart += bytes;
    boolean isMuch = out.bytesBornApart > MOST_LOGGED_BYTES;
    if (isMuch && out.certainty == Effects.Certainty.LOGGED) {
      out.createsTooMuch = true;
      throw new Violation("creates too much in a request that may be undone");
    } else if (birth.message instanceof Payload.Parcel) {
      KnownInstances known = creator.extras().known();
      known.countBytes(bytes);
      if (isMuch) {
        known.weakenFrom(knownBefore);
      }
    }
    return out.certainty == Effects.Certainty.FINAL && out.placement.sendAtOnce(birth, bytes);
  }

  /** The object for one delivery of a birth that came without a parcel. */
  static SimulationObject<?> newborn(Payload.Birth birth) {
    return copyOf(birth.prototype);
  }

  private static SimulationObject<?> copyOf(SimulationObject<?> object) {
    return ObjectClass.of(object.getClass()).copiesItself
        ? Copyability.ownCopyOf(object)
        : Hooks.calls().shallowCopy(object);
  }
}
