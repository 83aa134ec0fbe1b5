package org.rivalsim.internal.object;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.output.Emission;
import org.rivalsim.internal.state.Shape;

/**
 * What one request did besides changing its object. An engine reuses one of these per thread: each
 * {@link ObjectState#execute} overwrites it.
 */
public final class Effects {
  /** The first message sent, with the rest in order behind {@link Request#sibling}. */
  public @Nullable Request sent;

  public @Nullable List<Emission> emissions;
  public @Nullable Tuning tuning;

  /** Timers whose requests can be dropped once this request has committed. */
  public @Nullable List<Payload.TimerHandle> cancelledTimers;

  /** If set, nothing was sent or emitted, and the object must be restored before it runs again. */
  public @Nullable Failure failure;

  /** Whether the request was an event: not a start, a birth, a cancelled timer or undeliverable. */
  public boolean counted;

  /** Whether there is no object afterwards: it has ended, or was never born. */
  public boolean vacant;

  /** What the objects occupy that the request has created away from their creator. */
  public long bytesBornApart;

  /** Set by an engine that places created objects. Coasting forward has none. */
  public @Nullable BirthPlacement placement;

  /** Set by such an engine before each request. */
  public Certainty certainty = Certainty.FINAL;

  /** What may yet become of a request. */
  public enum Certainty {
    /** It is never undone or replayed, and all that it sends may leave at once. */
    FINAL,
    /** The same, but what it sends is first compared with what an undone request has sent. */
    COMPARED,
    /** The engine keeps it in a history, and can undo it. */
    LOGGED
  }

  /** How many objects the request has created. */
  int births;

  /** The request being handled; null while an object finishes at the end of the run. */
  @Nullable Request cause;

  /** Parcels that still hold the live message. */
  @Nullable List<Payload.Parcel> unsealed;

  /** Whether the request is certain never to be handled again. */
  boolean once;

  boolean usesParcels;
  boolean createsTooMuch;
  boolean finishing;
  boolean ending;
  final Actions actions = new Actions(this);
  private @Nullable Request lastSent;

  /** The shapes of the first classes of message, which in most models are all there are. */
  private final @Nullable Shape[] shapes = new Shape[4];

  Shape shapeOf(Object message) {
    Class<?> type = message.getClass();
    for (int at = 0; at < shapes.length; at++) {
      Shape known = shapes[at];
      if (known == null) {
        known = Shape.of(type);
        shapes[at] = known;
      }
      if (known.type == type) {
        return known;
      }
    }
    return Shape.of(type);
  }

  void begin(ObjectState state, @Nullable Request request) {
    actions.state = state;
    usesParcels = false;
    births = 0;
    bytesBornApart = 0;
    cause = request;
    sent = null;
    emissions = null;
    tuning = null;
    cancelledTimers = null;
    unsealed = null;
    failure = null;
    counted = false;
    finishing = false;
    ending = false;
    lastSent = null;
  }

  /** Whether there is more to commit than messages. */
  public boolean hasOutput() {
    return emissions != null || failure != null || cancelledTimers != null;
  }

  /** Whether the request was given up, and has to be undone and run when it is final. */
  public boolean createsTooMuchToLog() {
    return createsTooMuch;
  }

  void add(Request request) {
    if (lastSent == null) {
      sent = request;
    } else {
      lastSent.sibling = request;
    }
    lastSent = request;
  }

  void add(Payload.Parcel parcel) {
    if (unsealed == null) {
      unsealed = new ArrayList<>(2);
    }
    unsealed.add(parcel);
    usesParcels = true;
  }

  void add(Payload.TimerHandle cancelled) {
    if (cancelledTimers == null) {
      cancelledTimers = new ArrayList<>(1);
    }
    cancelledTimers.add(cancelled);
  }

  void add(Emission emission) {
    if (emissions == null) {
      emissions = new ArrayList<>(2);
    }
    emissions.add(emission);
  }
}
