package org.rivalsim.internal.object;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.Emission;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.state.DeepCopy;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.state.Values;

/**
 * One object with all the state that rolls back with it, and how a request reaches it. Every engine
 * runs requests through here, and decides only when.
 *
 * <p>It is vacant before a created object's birth and after an object's end, and then drops what it
 * is sent. One thread uses it at a time.
 */
public final class ObjectState {
  private static final Hooks.Calls CALLS = Hooks.calls();

  final Blueprint run;
  private Address<?> address;
  @Nullable SimulationObject<Object> object;
  @Nullable Extras extras;
  long lvt;
  int sendsAtLvt;
  long digest;
  long events;
  long smallestDelay = Ticks.NEVER;
  boolean cutShort;
  private transient @Nullable Effects effects;

  /** That of the last occupant, which is nearly always right for the next request. */
  private transient @Nullable ObjectClass lastClass;

  /** A vacant one. */
  public ObjectState(Blueprint run, Address<?> address) {
    this.run = run;
    this.address = address;
  }

  @SuppressWarnings("unchecked") // Typed references guard the messages.
  public void occupy(SimulationObject<?> occupant) {
    object = (SimulationObject<Object>) occupant;
    CALLS.attach(occupant, this);
  }

  // What engines call.

  public Address<?> address() {
    return address;
  }

  public long lvt() {
    return lvt;
  }

  public long events() {
    return events;
  }

  /** The model's object; null if vacant. */
  public @Nullable SimulationObject<?> object() {
    return object;
  }

  /** Reads what the next request will need, to bring it into the cache. The value means nothing. */
  public int touch() {
    int ends = sendsAtLvt + (effects == null ? 0 : 1) + (extras == null ? 0 : extras.touch());

    return ends + (object == null || CALLS.stateOf(object) == this ? 0 : 1);
  }

  public boolean hasCreated() {
    return extras != null && extras.creations > 0;
  }

  public boolean isIrreversible() {
    return object != null && CALLS.irreversible(object);
  }

  /** Whether a request is that of a timer which will never fire. */
  public boolean isDeadTimer(Request request) {
    return request.message instanceof Payload.Held held
        && held.isTimer
        && (object == null || !extras().timers().contains(held.serial));
  }

  /** Handles a request. What the model throws becomes {@link Effects#failure}. */
  public void execute(Request request, Effects out) {
    execute(request, out, false);
  }

  /** The same for a request that is never handled again, which then gives up its message. */
  public void executeOnce(Request request, Effects out) {
    execute(request, out, true);
  }

  private void execute(Request request, Effects out, boolean once) {
    out.begin(this, request);
    out.once = once;
    out.createsTooMuch = false;
    if (effects != out) {
      effects = out;
    }
    try {
      if (request.message instanceof Payload payload) {
        open(request, payload, out);
      } else {
        deliver(request, request.message, true, out);
      }
      if (out.usesParcels) {
        sealParcels(out);
      }
      if (Audit.isDue(events)) {
        Audit.ofTables(this);
      }
      if (out.ending) {
        vacate(out);
      }
    } catch (OutOfMemoryError fatal) {
      throw fatal; // It says nothing about this request, so it cannot wait for commit.
    } catch (Throwable thrown) {
      out.begin(this, request);
      out.failure = new Failure(request, Failure.describe(address, run.ticks().text(lvt), thrown));
    }
    out.vacant = object == null;
  }

  /**
   * Lets the object finish at the end of the run.
   *
   * @throws SimulationException if it throws
   */
  public void finish(long endTime, Effects out) {
    out.begin(this, null);
    effects = out;
    if (object == null) {
      return;
    }
    out.finishing = true;
    lvt = Math.min(Math.max(finiteLvt(), endTime), run.until());
    try {
      Audit.ofTables(this);
      Audit.ofForks(this);
      CALLS.finish(object);
    } catch (RuntimeException | AssertionError | StackOverflowError thrown) {
      throw Failure.describe(address, run.ticks().text(lvt), thrown);
    }
  }

  public ObjectReport report() {
    Extras more = extras;
    boolean finished = effects != null && effects.cause == null;
    return new ObjectReport(
        address,
        digest,
        events,
        finiteLvt(),
        cutShort || (more != null && more.hasTimerPastTheEnd()),
        smallestDelay,
        more == null ? null : more.recorder,
        more == null ? null : more.warning,
        more == null ? null : more.warningIfDrained,
        finished && address.isDeclared() && run.simulation().keepsObjects() ? object : null,
        more == null ? null : more.suspicions);
  }

  /** Throws whatever copying the object throws; {@link Copyability} can then say why. */
  public Snapshot snapshot() {
    return new Snapshot(this);
  }

  public void restore(Snapshot snapshot) {
    snapshot.restore(this);
  }

  /** Adds the object and the messages that it holds to a graph. */
  public Graph explore(Graph graph) {
    graph.explore(object);
    if (extras != null) {
      extras.anyMessage(message -> graph.explore(message) == null);
    }
    return graph;
  }

  /** About what the object and the messages that it holds occupy, without their statistics. */
  public long bytes() {
    return explore(Graph.without(run.data().isOutsideState)).bytes();
  }

  /** Lets the collector have an object that has finished and given its report. */
  public void discard() {
    object = null;
    extras = null;
  }

  /** For a copy that is only read: its methods may ask the time and record, to no effect. */
  void standStill(long now) {
    advanceTo(now);
    effects = new Effects();
    effects.begin(this, null);
  }

  private void open(Request request, Payload payload, Effects out) {
    if (payload instanceof Payload.Held held) {
      Object message =
          object == null
              ? null
              : (held.isTimer ? extras().timers() : extras().ownMessages()).take(held.serial);
      if (message != null) {
        deliver(request, message, !held.isTimer, out);
      }
    } else if (payload instanceof Payload.Parcel parcel) {
      open(request, parcel, out);
    } else if (payload instanceof Payload.Suspect suspect) {
      if (suspect.message instanceof Payload inner) {
        open(request, inner, out);
      } else {
        deliver(request, suspect.message, true, out);
      }
    } else if (payload instanceof Payload.Change change) {
      react(request, change, out);
    } else {
      start(request, payload instanceof Payload.Birth birth ? Births.newborn(birth) : null);
    }
  }

  private void open(Request request, Payload.Parcel parcel, Effects out) {
    out.usesParcels = true;
    if (parcel.content instanceof Payload.Birth) {
      start(request, ((Payload.Birth) handover().open(parcel, out.once)).prototype);
    } else if (object != null && lvt < run.until()) {
      advanceTo(request.arrival);
      try {
        deliver(request, handover().open(parcel, out.once), true, out);
      } catch (NullPointerException thrown) {
        throw Handover.explain(thrown, parcel, address.id);
      }
    }
  }

  /** Whether a message or a process waits for a test that the model's constants may decide. */
  public boolean waitsOnATest() {
    return (object instanceof Layered layered && Layered.layerOf(layered).waitsOnATest())
        || (extras != null && extras.setAside != null && !extras.setAside.isEmpty());
  }

  private void react(Request request, Payload.Change change, Effects out) {
    advanceTo(request.arrival);
    if (object instanceof Layered layered) {
      Layered.layerOf(layered).change(change.action);
    }
    if (object != null && extras != null && extras.setAside != null) {
      offerAgain(object, extras.setAside, out);
    }
  }

  private void start(Request request, @Nullable SimulationObject<?> newborn) {
    if (newborn != null) {
      address = request.target; // An undone creation may have had another time of birth.
      occupy(newborn);
      advanceTo(request.arrival);
    }
    digest = StableHash.combine(StableHash.of(address.name()), request.arrival);
    CALLS.start(Objects.requireNonNull(object));
  }

  private void deliver(Request request, Object message, boolean refusable, Effects out) {
    SimulationObject<Object> receiver = object;
    if (receiver == null || lvt >= run.until()) {
      return;
    }
    advanceTo(request.arrival);
    out.counted = true;
    events++;
    long place = StableHash.combine(request.arrival, request.sendTime);
    long rank = ((long) request.depth << 48) ^ ((long) request.priority << 24) ^ request.n;
    long origin = StableHash.combine(request.sender.id, rank);
    digest =
        StableHash.combine(
            StableHash.combine(digest + place, origin), out.shapeOf(message).hashOf(message));
    Object traced = run.traced() ? Tracer.before(this, request, message, out) : null;
    if (refusable && !CALLS.accepts(receiver, message)) {
      extras().setAside(message);
    } else {
      CALLS.receive(receiver, message);
      if (extras != null && extras.setAside != null) {
        offerAgain(receiver, extras.setAside, out);
      }
    }
    if (traced != null) {
      Tracer.after(this, request, traced, out);
    }
  }

  private void offerAgain(SimulationObject<Object> receiver, List<Object> waiting, Effects out) {
    int next = 0;
    while (next < waiting.size() && !out.ending && lvt < run.until()) {
      if (CALLS.accepts(receiver, waiting.get(next))) {
        Tracer.accepts(this, waiting.get(next));
        CALLS.receive(receiver, waiting.remove(next));
        next = 0;
      } else {
        next++;
      }
    }
  }

  /** A value as it stands now, for a sink that sees it later. */
  Object detached(Object value) {
    return Values.isValue(value, constants())
        ? value
        : DeepCopy.of(value, constants().or(ObjectState::isBeyondCopying));
  }

  private static boolean isBeyondCopying(Object part) {
    return part instanceof SimulationObject || Shape.of(part.getClass()).kind == Shape.Kind.UNKNOWN;
  }

  private void vacate(Effects out) {
    if (run.isExtensible()) {
      PastTheEnd.end(this, out);
    }
    out.finishing = true;
    lvt = Math.min(cutShort && run.until() != Ticks.NEVER ? lvt : finiteLvt(), run.until());
    Audit.ofForks(this);
    CALLS.finish(Objects.requireNonNull(object));
    if (out.placement != null && !address.isDeclared()) {
      out.placement.ending(this, Objects.requireNonNull(object));
    }
    object = null;
    if (extras != null) {
      cutShort |= extras.hasTimerPastTheEnd();
      extras.dropMessages();
    }
    if (!address.isDeclared()) {
      // Its share of the result leaves in order with the output, so that it can be forgotten.
      publish(report(), out);
      extras = null;
      digest = 0;
      events = 0;
    }
  }

  ObjectClass objectClass(SimulationObject<?> occupant) {
    ObjectClass type = lastClass;
    if (type == null || type.type != occupant.getClass()) {
      type = ObjectClass.of(occupant.getClass());
      lastClass = type;
    }
    return type;
  }

  Handover handover() {
    return new Handover(this, run.data(), extras().known());
  }

  private void sealParcels(Effects out) {
    extras().known().strengthenAll();
    if (out.unsealed != null) {
      for (int at = 0; at < out.unsealed.size(); at++) {
        handover().seal(out.unsealed.get(at));
      }
      if (out.unsealed.size() > 1) {
        Forks.markTwins(out.sent);
      }
    }
    if (out.emissions != null && run.isExtensible()) {
      PastTheEnd.sealParcels(this, out.emissions);
    }
    if (extras().known().isCrowded()) {
      handover().forgetWhatIsNotHeld();
    }
  }

  long finiteLvt() {
    return lvt == Ticks.NEVER ? extras().heldForEverAt : lvt;
  }

  void advanceTo(long time) {
    if (time > lvt) {
      lvt = time;
      sendsAtLvt = 0;
    }
  }

  // What models call, through SimulationObject.

  /** What the object can do during the request at hand. */
  public Actions actions() {
    return effects().actions;
  }

  Effects effects() {
    return Objects.requireNonNull(effects);
  }

  public double now() {
    return run.ticks().units(lvt);
  }

  public double warmup() {
    return run.simulation().warmup();
  }

  public Predicate<Object> constants() {
    return run.data().isConstant;
  }

  /** A warning for the result. An object keeps only its first. */
  public void warn(String text) {
    if (extras().warning == null) {
      extras().warning = text;
    }
  }

  /** From {@code finish()}: a warning for the result, if the run ends with nothing left to do. */
  public void warnIfDrained(String text) {
    String before = extras().warningIfDrained;
    extras().warningIfDrained = before == null ? text : before + "\n" + text;
  }

  public long nextRandom(String purpose) {
    return extras().nextRandom(purpose, run.seed(), address);
  }

  void publish(Object value, Effects out) {
    Request cause = out.cause;
    int depth = cause == null ? Integer.MAX_VALUE : cause.arrival == lvt ? cause.depth + 1 : 0;
    out.add(new Emission(lvt, depth, address.id, extras().emissions++, value));
  }

  Extras extras() {
    if (extras == null) {
      extras = new Extras();
    }
    return extras;
  }
}
