package org.rivalsim.parallel.internal.metaobject;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.object.BirthPlacement;
import org.rivalsim.internal.object.Copyability;
import org.rivalsim.internal.object.Effects;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.object.Snapshot;
import org.rivalsim.internal.output.Emission;
import org.rivalsim.internal.state.UncopyableException;

/**
 * One object's share of a window: its requests in order, and what came of them. The turn is the
 * message that goes from the lane to the MetaObject, on to the object, and back. One of the three
 * has it at a time, and the lane uses it again for the next object.
 *
 * <p>No other object can send into the window, so a request that the object sends itself for a time
 * inside the window joins the turn.
 */
public final class Turn {
  private final RequestQueue requests = new RequestQueue();

  // The end of the window, and how many more requests the window may have.
  private long endTime = Long.MIN_VALUE;
  private int endDepth;
  private int allowance;

  /** If the window was full before its end: the first request that it has left out. */
  private @Nullable Request leftOut;

  // What the MetaObject asks of the object.
  private boolean isWhole;
  private long safeTime;
  private int safeDepth;
  private boolean saveFirst;

  // What the last request did.
  final Effects effects = new Effects();
  @Nullable Snapshot before;
  @Nullable String obstacle;

  // What has committed, until the lane takes it.
  private Request[] sent = new Request[16];
  private int sends;
  private int committed;
  private final List<Emission> emissions = new ArrayList<>();
  private final List<Payload.TimerHandle> cancelledTimers = new ArrayList<>();

  /** The request at hand. Other threads read it, and get a recent answer. */
  private @Nullable Request current;

  private final Overrun overrun;

  public Turn(@Nullable BirthPlacement births, Overrun overrun) {
    this.overrun = overrun;
    effects.placement = births;
  }

  // For the lane.

  /** Begins a window that may have so many requests in all. */
  public void open(long time, int depth, int most) {
    endTime = time;
    endDepth = depth;
    allowance = most;
  }

  /** Has the window end before a request that found no room in it. */
  public void endBefore(Request request) {
    leftOut = request;
  }

  /** Ends the window: no request is in it any more. */
  public void close() {
    open(Long.MIN_VALUE, 0, 0);
    leftOut = null;

    current = null;
  }

  public boolean isInWindow(Request request) {
    return request.isBefore(endTime, endDepth)
        && (leftOut == null || request.compareTo(leftOut) < 0);
  }

  public void add(Request request) {
    requests.add(request);
  }

  public boolean isEmpty() {
    return requests.isEmpty();
  }

  /** Whether the window may have another request. Its first one is always handled. */
  public boolean hasRoom() {
    return allowance > 0 && (current == null || !overrun.isOver());
  }

  /** How many more requests the window may have. */
  public int allowance() {
    return allowance;
  }

  public Request removeFirst() {
    return requests.removeFirst();
  }

  public void forEach(Consumer<Request> visitor) {
    requests.forEach(visitor);
  }

  public @Nullable Request current() {
    return current;
  }

  /** That of the request at hand; 0 if the window has had none. */
  public long currentArrival() {
    return current == null ? 0 : current.arrival;
  }

  /** Whether the last request that ran has left no object. */
  public boolean hasLeftVacant() {
    return effects.vacant;
  }

  /** The messages that have committed. The array holds {@link #sends} of them. */
  public Request[] sent() {
    return sent;
  }

  public int sends() {
    return sends;
  }

  /** Forgets the messages, and returns how many events have committed. */
  public int takeCommitted() {
    int taken = committed;
    committed = 0;
    sends = 0;
    return taken;
  }

  /** The output that has committed in this window. The lane empties the list. */
  public List<Emission> emissions() {
    return emissions;
  }

  /** Likewise the timers that were cancelled. */
  public List<Payload.TimerHandle> cancelledTimers() {
    return cancelledTimers;
  }

  // For the MetaObject.

  public Request first() {
    return requests.first();
  }

  Request take() {
    allowance--;
    Request request = requests.removeFirst();
    current = request;

    return request;
  }

  /** Asks for all requests before a moment, which are never handled again. */
  void askForAllBefore(Moment egvt) {
    isWhole = true;
    effects.certainty = Effects.Certainty.FINAL;
    safeTime = egvt.time();
    safeDepth = egvt.depth();
    saveFirst = false;
  }

  /** Asks for the first request alone, since the MetaObject has to see what it does. */
  void askForOne(boolean snapshot, Effects.Certainty certainty) {
    effects.certainty = certainty;
    isWhole = false;
    saveFirst = snapshot;
  }

  /** Whether the object has committed its requests itself. */
  boolean isCommitted() {
    return isWhole;
  }

  /** Commits what the last request did. */
  void commit() {
    for (Request message = effects.sent, next; message != null; message = next) {
      next = message.sibling;
      message.sibling = null; // Else one that waits long would keep the others from the collector.
      if (isInWindow(message) && message.isToSelf()) {
        requests.add(message);
      } else if (!message.speculative) { // Else lazy cancellation has left it standing.
        sent = sends < sent.length ? sent : Arrays.copyOf(sent, 2 * sends);
        sent[sends++] = message;
      }
    }
    committed += effects.counted ? 1 : 0;
    if (effects.emissions != null) {
      emissions.addAll(effects.emissions);
    }
    for (int at = 0; effects.cancelledTimers != null && at < effects.cancelledTimers.size(); at++) {
      cancelledTimers.add(effects.cancelledTimers.get(at));
    }
  }

  // For the object.

  /** Has the object do what its MetaObject has asked. */
  public void runOn(ObjectState state) {
    if (!isWhole) {
      if (effects.certainty == Effects.Certainty.FINAL) {
        before = null;
        obstacle = null;
        state.executeOnce(take(), effects);
      } else if (save(state)) {
        state.execute(take(), effects);
      }
      return;
    }
    do {
      state.executeOnce(take(), effects);
      commit();
    } while (!requests.isEmpty() && mayGoOn());
  }

  private boolean mayGoOn() {
    Request next = requests.first();
    return hasRoom()
        && effects.failure == null
        && effects.tuning == null
        && next.status == 0
        && next.isBefore(safeTime, safeDepth);
  }

  private boolean save(ObjectState state) {
    before = null;
    obstacle = null;
    try {
      before = saveFirst ? state.snapshot() : null;
    } catch (RuntimeException thrown) {
      obstacle =
          Copyability.obstacle(state)
              .orElse(
                  thrown instanceof UncopyableException
                      ? String.valueOf(thrown.getMessage())
                      : thrown.toString());
    }
    return obstacle == null;
  }
}
