package org.rivalsim.internal.object;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Event;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.output.Activity;
import org.rivalsim.internal.output.Activity.Kind;
import org.rivalsim.internal.output.ActivitySink;
import org.rivalsim.internal.output.Emission;
import org.rivalsim.internal.output.MessageText;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.stats.Glob;

/** Turns what a request does into emissions for the trace sink: an event, or else activities. */
public final class Tracer {
  /** Room for the activities of one request within a serial number. */
  private static final int BITS_PER_REQUEST = 28;

  private Tracer() {}

  /** Before a message is received. Returns what to pass to {@link #after}, if anything. */
  static @Nullable Object before(ObjectState state, Request request, Object message, Effects out) {
    boolean plain = state.run.activitySink() == null;
    if (!plain && !isChosen(state)) {
      return null;
    }
    Object shown =
        state.object instanceof Layered layered ? Layered.layerOf(layered).shown(message) : message;
    if (plain) {
      return state.detached(shown);
    }
    Kind kind = shown == message ? Kind.REQUEST : Kind.SITE_REQUEST;
    Activity activity = ofObject(state, kind, 0, textOf(state, shown));
    emit(state, request.arrival, request.depth, eventOf(state, request, activity), out);
    return null;
  }

  static void after(ObjectState state, Request request, Object shown, Effects out) {
    Event event = eventOf(state, request, shown);
    long id = state.address().id;
    out.add(new Emission(request.arrival, request.depth, id, state.extras().emissions++, event));
  }

  static void accepts(ObjectState state, Object message) {
    if (isChosen(state)) {
      record(state, ofObject(state, Kind.ACCEPT, 0, textOf(state, message)));
    }
  }

  static void holds(ObjectState state, long end, Effects out) {
    if (isChosen(state)) {
      record(state, ofObject(state, Kind.HOLD, state.run.ticks().units(end), messageAtHand(out)));
    }
  }

  /** Whether activities are wanted. Nothing but the making of them may depend on the answer. */
  public static boolean isRecording(ObjectState state) {
    ActivitySink sink = state.run.activitySink();
    return sink != null && !sink.isFull();
  }

  /** Records an activity at the object's present time. */
  public static void record(ObjectState state, Activity activity) {
    Effects out = state.effects();
    Request cause = out.cause;
    int depth = cause == null ? Integer.MAX_VALUE : cause.arrival == state.lvt ? cause.depth : 0;
    String name = state.address().name();
    emit(
        state, state.lvt, depth, new Event(state.now(), name, name, state.now(), activity, 0), out);
  }

  /** A number for the message that the object has just sent. */
  public static long keyOfLastSend(ObjectState state) {
    return key(state.address().id, state.lvt, state.sendsAtLvt - 1);
  }

  /** The same number, as the receiver finds it for the request at hand. */
  public static long keyOfRequest(ObjectState state) {
    Request request = Objects.requireNonNull(state.effects().cause);
    return key(request.sender.id, request.sendTime, request.n);
  }

  private static long key(long sender, long sendTime, int n) {
    return StableHash.combine(StableHash.combine(StableHash.mix(sender), sendTime), n);
  }

  private static boolean isChosen(ObjectState state) {
    ActivitySink sink = state.run.activitySink();
    return sink != null && !sink.isFull() && Glob.anyMatches(sink.globs(), state.address().name());
  }

  /** Of a copy, in case the message's {@code toString} changes it. */
  private static String textOf(ObjectState state, Object message) {
    return MessageText.of(state.detached(message));
  }

  private static String messageAtHand(Effects out) {
    for (int at = out.emissions == null ? -1 : out.emissions.size() - 1; at >= 0; at--) {
      if (Objects.requireNonNull(out.emissions).get(at).value() instanceof Event event) {
        return ((Activity) event.message()).subject();
      }
    }
    return "start";
  }

  private static Activity ofObject(ObjectState state, Kind kind, double amount, String message) {
    return new Activity(
        kind, state.address().id, Activity.NOBODY, 0, amount, message, "", List.of());
  }

  private static Event eventOf(ObjectState state, Request request, Object message) {
    return new Event(
        state.run.ticks().units(request.arrival),
        state.address().name(),
        request.sender.name(),
        state.run.ticks().units(request.sendTime),
        message,
        state.digest);
  }

  /** The object's count of emissions is left alone: a replay may find that the sink is full. */
  private static void emit(ObjectState state, long time, int depth, Event event, Effects out) {
    long serial =
        (state.events << BITS_PER_REQUEST) + (out.emissions == null ? 0 : out.emissions.size());
    out.add(new Emission(time, depth, state.address().id, serial, event));
  }
}
