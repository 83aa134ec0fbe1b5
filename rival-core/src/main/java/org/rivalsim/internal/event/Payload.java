package org.rivalsim.internal.event;

import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationObject;
import org.rivalsim.Timer;
import org.rivalsim.internal.state.Immutable;
import org.rivalsim.internal.state.Since;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.state.StablyHashed;

/** What a request carries when it is more than a model's plain message. */
public abstract sealed class Payload {
  // A class, since testing for an interface is slow when it fails, as here it nearly always does.

  /** Starts a declared object. */
  public static final class Start extends Payload {
    public static final Start START = new Start();

    private Start() {}

    @Override
    public String toString() {
      return "start";
    }
  }

  /**
   * Has an object react to constants that an experiment has changed at its branch. It is no event.
   */
  public static final class Change extends Payload {
    /** What to do to the parts of a layered object. */
    public final Runnable action;

    public Change(Runnable action) {
      this.action = action;
    }

    @Override
    public String toString() {
      return "change";
    }
  }

  /** Brings a created object to life. It is copied for each delivery, and itself never runs. */
  public static final class Birth extends Payload {
    public final SimulationObject<?> prototype;

    public Birth(SimulationObject<?> prototype) {
      this.prototype = prototype;
    }

    @Override
    public String toString() {
      return "birth";
    }
  }

  /**
   * Stands for a message that an object has sent itself. The message stays in the object's state,
   * so that it keeps its identity and rolls back with the fields.
   */
  public static final class Held extends Payload {
    public final long serial;
    public final boolean isTimer;

    public Held(long serial, boolean isTimer) {
      this.serial = serial;
      this.isTimer = isTimer;
    }

    @Override
    public String toString() {
      return (isTimer ? "timer " : "own message ") + serial;
    }
  }

  /**
   * A message that is no mere value, on its way to another object. The sender seals it with a copy
   * as its request ends; from then on it never changes, and each delivery makes another copy.
   */
  public static final class Parcel extends Payload {
    public Object content;

    /** The parts of the content that have an identity, and what each is known by. */
    public Object[] instances = {};

    public Identity[] identities = {};

    /** For each of those, the complement of the id of another object that got it too; else 0. */
    @Since(3)
    public long @Nullable [] twins;

    public Parcel(Object content) {
      this.content = content;
    }

    @Override
    public String toString() {
      return content.toString();
    }
  }

  /**
   * What an instance is known by in every object that it has been handed to.
   *
   * @param version counts the times that it was changed and passed on
   * @param author the id of the object that made this version
   * @param outer the id of the object that it is an inner instance or a lambda of; else -1
   * @param authors a byte for the author of each of the last versions, the newest lowest; 0 for
   *     none
   */
  public record Identity(long id, int version, long author, long outer, @Since(3) long authors) {
    public static final long NOBODY = -1;

    /** That of an instance which has not been passed on before. */
    public static Identity first(long id, long outer) {
      return new Identity(id, 0, NOBODY, outer, 0);
    }

    public Identity changedBy(long object) {
      long mark = 1 + Long.remainderUnsigned(object, 255);
      return new Identity(id, version + 1, object, outer, authors << 8 | mark);
    }

    /** Whether each of two versions has a change that the other lacks, as far as that shows. */
    public boolean hasPartedFrom(Identity other) {
      int ahead = version - other.version;
      if (ahead < 0) {
        return other.hasPartedFrom(this);
      }
      boolean parted = ahead == 0 && author != other.author;
      for (int back = 0; back + ahead < Long.BYTES; back++) {
        long own = (authors >>> (8 * (back + ahead))) & 0xFF;
        long others = (other.authors >>> (8 * back)) & 0xFF;
        parted |= own != 0 && others != 0 && own != others;
      }
      return parted;
    }
  }

  /** A message near the end of a chain that takes no time, with the objects it has passed. */
  public static final class Suspect extends Payload {
    public final String[] trail;
    public final Object message;

    public Suspect(String[] trail, Object message) {
      this.trail = trail;
      this.message = message;
    }

    @Override
    public String toString() {
      return message.toString();
    }
  }

  /** What a model holds of a timer. */
  @Immutable
  public record TimerHandle(long owner, long serial) implements Timer, StablyHashed {
    @Override
    public long stableHash() {
      return StableHash.combine(owner, serial);
    }
  }
}
