package org.rivalsim.internal.object;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Output;
import org.rivalsim.Ref;
import org.rivalsim.SimulationObject;
import org.rivalsim.Timer;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.state.Values;
import org.rivalsim.internal.stats.LoggedRecorder;
import org.rivalsim.internal.stats.Recorder;
import org.rivalsim.stats.Bins;

/** The meaning of the model API: what an object's calls do to its state and its effects. */
public final class Actions {
  private static final Hooks.Calls CALLS = Hooks.calls();

  /** A longer span may round on its way through model units, as digests have it. */
  private static final long EXACT_TICKS = 1L << 50;

  private final Effects out;

  @SuppressWarnings("NullAway.Init") // Set as each request begins.
  ObjectState state;

  Actions(Effects out) {
    this.out = out;
  }

  public void hold(double duration) {
    cause("hold");
    long end = state.run.rules().after(state.lvt, duration);
    if (end >= state.run.until()) {
      state.cutShort |= isSomeTime(duration);
      if (state.run.isExtensible()) {
        PastTheEnd.hold(state, PastTheEnd.reach(state, end, duration), out);
      }
    }
    if (end == Ticks.NEVER) {
      state.extras().heldForEverAt = state.finiteLvt();
    }
    if (state.run.traced() && isWithinRun() && end > state.lvt) {
      Tracer.holds(state, end, out);
    }
    state.advanceTo(end);
  }

  public void send(Ref<?> to, Object message, double delay, int priority) {
    Address<?> target = Rules.addressOf(to);
    Rules.present(message);
    long arrival = Math.max(state.run.rules().after(state.lvt, delay), target.birth);
    if (arrival >= state.run.until()) {
      sendPastTheEnd(target, message, arrival, delay, priority);
    } else if (message instanceof Enum) {
      post(target, message, arrival, priority);
    } else {
      post(target, wrap(message, target), arrival, priority);
    }
  }

  private void sendPastTheEnd(
      Address<?> target, Object message, long arrival, double delay, int priority) {
    state.cutShort |= isSomeTime(delay);
    post(target, message, arrival, priority);
    if (state.run.isExtensible()) {
      boolean asItIs = message instanceof Enum || arrival == Ticks.NEVER;
      long reach = PastTheEnd.reach(state, arrival, delay);
      PastTheEnd.send(
          state, target, asItIs ? message : wrap(message, target), reach, priority, out);
    }
  }

  /** What a request carries: the message, or something in its place if it is more than a value. */
  private Object wrap(Object message, Address<?> target) {
    Shape shape = out.shapeOf(message);
    if (shape.kind == Shape.Kind.LEAF) {
      return message;
    }
    boolean value = shape.isValue || Values.isValue(message, state.constants());
    if (target.equals(state.address())) {
      return value && !state.objectClass(Objects.requireNonNull(state.object)).canKeepMessages
          ? message
          : new Payload.Held(state.extras().ownMessages().add(message), false);
    } else if (value) {
      return message;
    }
    Payload.Parcel parcel = new Payload.Parcel(message);
    out.add(parcel);
    return parcel;
  }

  public Timer schedule(Object message, double delay) {
    long arrival = state.run.rules().after(state.lvt, delay);
    Object held = Rules.present(message);
    return setTimer(arrival < state.run.until() ? held : pastTheEnd(held, arrival, delay), arrival);
  }

  private Object pastTheEnd(Object message, long arrival, double delay) {
    if (state.run.isExtensible()) {
      return PastTheEnd.timer(state, message, PastTheEnd.reach(state, arrival, delay));
    }
    return isSomeTime(delay) ? HeldMessages.Beyond.END : HeldMessages.Beyond.ALL_TIME;
  }

  /** The same for a layer, whose times are ticks already. */
  public Timer scheduleAt(Object message, long tick) {
    long span = Math.max(0, tick - state.lvt);
    if (Math.max(tick, state.lvt) < Math.min(state.run.until(), Ticks.LAST) && span < EXACT_TICKS) {
      return setTimer(message, state.lvt + span);
    }
    return schedule(
        message, tick == Ticks.NEVER ? Double.MAX_VALUE : state.run.ticks().units(span));
  }

  private Timer setTimer(Object held, long arrival) {
    long serial = state.extras().timers().add(held);
    post(state.address(), new Payload.Held(serial, true), arrival, 0);
    return new Payload.TimerHandle(state.address().id, serial);
  }

  public boolean cancel(Timer timer) {
    if (!(timer instanceof Payload.TimerHandle handle) || handle.owner() != state.address().id) {
      throw new Violation("cancelled a timer that is not its own");
    }
    Object message = state.extras().timers().take(handle.serial());
    if (message != null
        && !(message instanceof HeldMessages.Beyond || message instanceof HeldMessages.Deferred)) {
      out.add(handle);
    }
    return message != null;
  }

  public <T> Ref<T> create(String name, SimulationObject<T> child) {
    if (CALLS.stateOf(child) != null || CALLS.irreversible(child)) {
      throw new Violation("cannot create '" + name + "': it is irreversible or already running");
    }
    long birth = Ticks.plus(state.lvt, state.run.lookahead());
    state.cutShort |= birth >= state.run.until() && isSomeTime(0);
    Payload payload = Births.of(child, state.constants());
    int knownBefore = 0;
    if (payload instanceof Payload.Parcel parcel) {
      knownBefore = state.extras().known().size();
      state.handover().seal(parcel);
      out.usesParcels = true;
    }
    long n = state.extras().creations++;
    int bucket = Births.bucketOf(state, n, child.getClass(), payload, cause("send"), out);
    Address<T> born = state.address().child(n, name, birth, bucket);
    Request request = request(born, payload, birth, Integer.MIN_VALUE);
    if (request != null && !Births.sendAtOnce(state, request, knownBefore, out)) {
      out.add(request);
    }
    if (birth >= state.run.until() && state.run.isExtensible()) {
      long reach = PastTheEnd.reach(state, birth, 0);
      PastTheEnd.send(state, born, payload, reach, Integer.MIN_VALUE, out);
    }
    return born;
  }

  /** In a run without an end, what lies an infinite time ahead is simply never. */
  private boolean isSomeTime(double delay) {
    return state.run.until() != Ticks.NEVER || (Double.isFinite(delay) && state.lvt != Ticks.NEVER);
  }

  private void post(Address<?> target, Object message, long arrival, int priority) {
    Request request = request(target, message, arrival, priority);
    if (request != null) {
      out.add(request);
    }
  }

  /** Null if it would arrive after the end. */
  private @Nullable Request request(Address<?> target, Object message, long arrival, int priority) {
    Request parent = cause("send");
    if (!target.equals(state.address())) {
      long delay = arrival == Ticks.NEVER ? arrival : arrival - parent.arrival;
      state.run.rules().checkLookahead(state.address(), target, delay);
      state.smallestDelay = Math.min(state.smallestDelay, delay);
    }
    int n = Rules.countSend(state.sendsAtLvt++);
    if (arrival >= state.run.until()) {
      return null;
    }
    int depth = arrival == parent.arrival ? parent.depth + 1 : 0;
    Object carried =
        depth < ZeroDelayChain.WATCHED_DEPTH
            ? message
            : ZeroDelayChain.watch(parent, target, depth, message);
    return new Request(target, arrival, depth, priority, state.lvt, state.address(), n, carried);
  }

  public void end() {
    out.ending = true;
  }

  public void retune(Tuning tuning) {
    out.tuning = out.tuning == null ? tuning : out.tuning.then(tuning);
  }

  public void observe(String name, double value) {
    if (isWithinRun()) {
      recorder().observe(name, state.lvt, value);
    }
  }

  public void level(String name, double value) {
    if (isWithinRun()) {
      recorder().level(name, state.lvt, value);
    }
  }

  public void count(String name, long amount) {
    if (isWithinRun()) {
      recorder().count(name, state.lvt, amount);
    }
  }

  public void histogram(String name, Bins bins, double value) {
    if (isWithinRun()) {
      recorder().histogram(name, bins, state.lvt, value);
    }
  }

  public void emit(String channel, Object value) {
    if (isWithinRun()) {
      long what = StableHash.combine(StableHash.of(channel), StableHash.of(Rules.present(value)));
      state.digest = StableHash.combine(StableHash.combine(state.digest, state.lvt), what);
      if (state.run.hasOutput()) {
        state.publish(
            new Output(state.now(), state.address().name(), channel, state.detached(value)), out);
      }
    }
  }

  /** A hold can carry an object past the end of the run, where nothing it does counts. */
  private boolean isWithinRun() {
    return state.lvt < state.run.until() || out.finishing;
  }

  private Request cause(String action) {
    if (out.cause == null || out.finishing) {
      throw new Violation("cannot " + action + " in finish()");
    }
    return out.cause;
  }

  private Recorder recorder() {
    Recorder recorder = state.extras().recorder(state.run, state.address());
    if (recorder instanceof LoggedRecorder logged && logged.isFull() && !out.finishing) {
      state.publish(logged.take(state.address()), out);
    }
    return recorder;
  }
}
