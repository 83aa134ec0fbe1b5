package org.rivalsim.parallel.internal.metaobject;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.object.Effects;
import org.rivalsim.internal.object.Snapshot;
import org.rivalsim.internal.rollback.History;
import org.rivalsim.internal.rollback.LazyCancellation;
import org.rivalsim.internal.rollback.ProcessedEvent;
import org.rivalsim.parallel.Protocol;
import org.rivalsim.parallel.internal.protocol.Behaviour;

/**
 * Decides when one object handles its requests, and undoes what it handled too soon (McAffer 1990,
 * 4.4.5). Its lane hands it each request when that is the lane's earliest.
 *
 * <p>Both windows start at EGVT, the safe horizon. A request before it is <i>safe</i>: it needs no
 * snapshot, and its messages leave at once. Later requests wait in the requestQ until the receive
 * window reaches them, and their messages in the outQ until the send window does.
 *
 * <p>Invariant: every request that the lane or the requestQ holds for the object is later than all
 * in its history. It has no thread or clock, and one thread calls it at a time.
 */
public final class MetaObject {
  /** The status of a cancelled request that still marks a place for lazy cancellation. */
  private static final byte MARKER = 1;

  public final Address<?> address;
  public final int group;

  /** For the lane: how many samples in a row were long, or that the user has named a hosting. */
  public byte longRequests;

  @SuppressWarnings("NullAway.Init") // Set by the handle, before any call.
  ObjectHandle object;

  private LaneContext lane;
  private Behaviour behaviour;
  private boolean delaysSafeRequests;

  // Each is null until it is needed, and most objects need few of them.
  private @Nullable PriorityQueue<Request> requestQ;
  private @Nullable OutQueue outQ;
  private @Nullable History history;
  private @Nullable LazyCancellation lazy;
  private @Nullable NullMessageChannels channels;
  private LaneContext.@Nullable Deadlines deadlines;
  private long @Nullable [] counts;

  /** A request has thrown, so nothing more runs unless that is undone. */
  private boolean failed;

  /** Whether it has had a request since fossils were last collected. */
  private boolean active;

  public MetaObject(
      Address<?> address, int group, LaneContext lane, Tuning tuning, @Nullable String obstacle) {
    this.address = address;
    this.group = group;
    this.lane = lane;
    behaviour = lane.behaviours().of(tuning, obstacle);
    adopt(behaviour);
  }

  /** The way to this pair. */
  public ObjectHandle handle() {
    return object;
  }

  public LaneContext lane() {
    return lane;
  }

  // The way of a request.

  /** Runs the earliest request if the receive window allows it, and else keeps it. */
  public void handle(Request request) {
    if (keepsNothing() && request.status != MARKER && lane.isBeforeHorizon(request)) {
      object.executeWithoutReply(request);
    } else {
      decide(request);
    }
  }

  private boolean keepsNothing() {
    return isSettled() && channels == null && !delaysSafeRequests;
  }

  private void decide(Request request) {
    if (request.status == MARKER) {
      expireThrough(request);
      return;
    }
    Moment egvt = egvt();
    boolean safe = request.isBefore(egvt.time(), egvt.depth());
    if (failed || isBehindOthers(request) || !isInReceiveWindow(request, safe, egvt)) {
      keep(request);
    } else {
      object.execute(request, safe, !safe && (history == null || history.isSnapshotDue()));
    }
  }

  /** Takes what the object has done. */
  public void completed(Request request, boolean safe, @Nullable Snapshot before, Effects effects) {
    if (lazy != null) {
      lazy.compare(
          effects, lane.plan().run().data().isConstant, this::sendAntiMessage, message -> message);
      expireThrough(effects.failure == null ? request : null);
    }
    if (safe) {
      commit(request, effects);
    } else {
      speculate(request, before, effects);
    }
    if (effects.tuning != null) {
      retuneItself(effects.tuning);
    }
    if (channels != null) {
      lane.promisesChanged(this);
    } else if (effects.vacant && !address.isDeclared() && isSettled()) {
      lane.retire(this);
    }
  }

  private void commit(Request request, Effects effects) {
    lane.commit(group, effects);
    lane.committedThrough(request.arrival);
    ProcessedEvent.Output output = ProcessedEvent.Output.of(effects);
    if (output != null) {
      failed = effects.failure != null;
      publish(request, output);
    }
    // Going on with a history that has a recent snapshot is cheaper than taking another.
    if (history != null && history.isSnapshotDue()) {
      history.clear();
    } else if (history != null) {
      history.add(request, effects);
    }
  }

  private void publish(Request request, ProcessedEvent.Output output) {
    if (output.cancelledTimers() != null) {
      expireThrough(null); // The lane may drop a timer's request, which messages stand on.
    }
    lane.publish(request, output);
  }

  private void speculate(Request request, @Nullable Snapshot before, Effects effects) {
    ProcessedEvent event = log(request, before, effects);
    boolean waits = event.output != null;
    for (Request message = effects.sent; message != null; message = message.sibling) {
      if (message.isToSelf()) {
        lane.schedule(message);
      } else if (!message.speculative) { // Else lazy cancellation has left it standing.
        waits |= !sendOrWithhold(message, event);
      }
    }
    if (event.output != null) {
      failed = event.hasFailed();
      outQ().add(event);
    }
    if (waits) {
      advance();
    }
  }

  private boolean sendOrWithhold(Request message, ProcessedEvent parent) {
    if (withheld() == 0 && egvtToSend(message) <= egvt().time()) {
      sendSpeculatively(message);
      return true;
    }
    outQ().add(message, parent, lane.plan().run());
    return false;
  }

  private OutQueue outQ() {
    if (outQ == null) {
      outQ = new OutQueue();
    }
    return outQ;
  }

  private ProcessedEvent log(Request request, @Nullable Snapshot before, Effects effects) {
    if (history == null) {
      history = new History();
      lane.keepsHistory(this);
    }
    Protocol protocol = ownProtocol();
    ProcessedEvent event;
    if (before == null) {
      event = history.add(request, effects);
    } else {
      float cost = (float) before.nanos() / lane.nanosPerRequest();
      event = history.add(request, effects, before, cost);
      protocol.saved(cost);
    }
    active = true;
    protocol.speculated();
    lane.speculated(this, event);
    return event;
  }

  private Protocol ownProtocol() {
    if (behaviour.isBorrowed()) {
      behaviour = lane.behaviours().own(behaviour);
    }
    return behaviour.protocol();
  }

  private void keep(Request request) {
    if (requestQ == null) {
      requestQ = new PriorityQueue<>(2);
    }
    requestQ.add(request);
    if (requestQ.peek() == request) {
      ownProtocol().blocked();
      advance();
    }
  }

  /** Moves both windows up to EGVT, and tells the lane when they next have to move. */
  public void advance() {
    Moment egvt = egvt();
    Moment wake = Moment.NEVER;
    Moment due = Moment.NEVER;
    if (channels != null && history != null && !history.isEmpty()) {
      // Promises commit events beyond the lane's horizon, and no fence may be set before those.
      lane.committedThrough(Math.min(history.latestArrival(), egvt.time()));
    }
    if (outQ != null) {
      outQ.release(egvt, this::egvtToSend, this::sendSpeculatively, lane::send, this::publish);
      wake = outQ.wake(this::egvtToSend);
      due = outQ.due();
      outQ = outQ.isEmpty() ? null : outQ;
    }
    Request next = releaseRequests(egvt);
    if (next != null) {
      wake = wake.min(wakeFor(next));
      due = due.min(next.moment());
    }
    if (deadlines != null || wake.isBefore(Moment.NEVER)) {
      deadlines = lane.await(this, deadlines, wake, due);
    }
    if (channels != null) {
      lane.promisesChanged(this);
    }
  }

  /** Returns the first request that still has to wait, unless it waits behind a failure. */
  private @Nullable Request releaseRequests(Moment egvt) {
    while (requestQ != null && !failed) {
      Request first = requestQ.peek();
      if (first == null) {
        requestQ = null;
      } else if (first.cancelled
          || isInReceiveWindow(first, first.isBefore(egvt.time(), egvt.depth()), egvt)) {
        lane.schedule(requestQ.remove());
      } else {
        return first;
      }
    }
    return null;
  }

  // The windows.

  public Moment egvt() {
    return channels == null ? lane.horizon() : channels.egvt(lane);
  }

  private boolean isBehindOthers(Request request) {
    return requestQ != null && !requestQ.isEmpty() && requestQ.element().compareTo(request) < 0;
  }

  private boolean isInReceiveWindow(Request request, boolean safe, Moment egvt) {
    if (safe ? !delaysSafeRequests : behaviour.protocol().aggressiveness() == 0) {
      return safe;
    }
    return egvtToProcess(request) <= egvt.time();
  }

  /**
   * The wait is capped at arrival + lookahead, and at the fence. EGVT cannot pass those while this
   * request is pending, so waiting longer would deadlock.
   */
  private long egvtToProcess(Request request) {
    long reachable = Math.min(lane.fence(), request.arrival + lane.plan().run().lookahead());
    return Math.min(behaviour.protocol().egvtToProcess(request.arrival), reachable);
  }

  private Moment wakeFor(Request request) {
    long egvt = egvtToProcess(request);
    return behaviour.protocol().aggressiveness() == 0 && egvt <= request.arrival
        ? request.moment()
        : Moment.justBefore(egvt);
  }

  /** A gateway, like a risk of 0, lets only committed messages through. */
  private long egvtToSend(Request message) {
    Protocol protocol = behaviour.protocol();
    return protocol.risk() == 0 || lane.isBeyondGateway(message.target)
        ? Ticks.NEVER
        : protocol.egvtToSend(message.sendTime);
  }

  private void sendSpeculatively(Request message) {
    message.speculative = true;
    lane.send(message);
  }

  // Rollback.

  /** Takes a request that may be a straggler, an anti-message, a null message or a demand. */
  public void receive(Signal signal) {
    if (signal instanceof Request request) {
      rollBack(request, behaviour.isLazy());
      lane.schedule(request);
    } else if (signal instanceof AntiMessage anti) {
      cancel(anti.request);
    } else {
      channels().accept(signal);
      advance();
    }
  }

  private void cancel(Request request) {
    rollBack(request, behaviour.isLazy());
    discard(request);
    if (requestQ != null) {
      advance();
    }
  }

  private void discard(Request request) {
    if (lazy == null) {
      lane.annihilate(request);
    } else {
      request.status = MARKER;
    }
  }

  /** Undoes every event from a request on, if the object has come so far. */
  private void rollBack(Request first, boolean lazily) {
    if (history == null || !history.hasReached(first)) {
      return;
    }
    List<ProcessedEvent> undone = new ArrayList<>();
    object.restore(Objects.requireNonNull(history.undoFrom(first, undone::add)));
    lazy = lazily && lazy == null ? new LazyCancellation() : lazy;
    undone.forEach(event -> undo(event, lazily));
    failed = false;
    ownProtocol().rolledBack(undone.size());
    if (requestQ != null || outQ != null || channels != null) {
      advance();
    }
  }

  private void undo(ProcessedEvent event, boolean lazily) {
    lane.undone(this, event);
    if (event.counted) {
      count(LaneContext.Count.ROLLED_BACK);
    }
    if (outQ != null) {
      outQ.discard(event);
    }
    for (Request message = event.sent; message != null; message = message.sibling) {
      if (message.isToSelf()) {
        discard(message); // It is later than its parent, so it has been undone already.
      } else if (message.speculative && !lazily) {
        sendAntiMessage(message);
      }
    }
    if (lazy != null && lazily) {
      lazy.add(event, message -> message.speculative);
    }
    lane.schedule(event.request);
  }

  private void expireThrough(@Nullable Request passed) {
    if (lazy != null) {
      lazy.expire(parent -> passed == null || parent.compareTo(passed) <= 0, this::sendAntiMessage);
      lazy = lazy.isEmpty() ? null : lazy;
    }
  }

  private void sendAntiMessage(Request message) {
    count(LaneContext.Count.ANTI_MESSAGES);
    lane.send(new AntiMessage(message));
  }

  /** Undoes all that is not committed. Safe only in answer to a poll, before the lane reports. */
  public void rewind() {
    List<ProcessedEvent> uncommitted = uncommitted();
    if (!uncommitted.isEmpty()) {
      rollBack(uncommitted.get(uncommitted.size() - 1).request, false);
    }
    expireThrough(null);
  }

  /** Returns whether any history is left. An idle object gives up even its last snapshot. */
  public boolean collectFossils() {
    if (history != null && !active && lazy == null && history.endsBefore(lane.horizon())) {
      history = null;
    } else if (history != null) {
      history.collectFossils(lane.horizon());
    }
    active = false;
    return history != null;
  }

  /** Whether it keeps nothing for its object. */
  public boolean isSettled() {
    return history == null && requestQ == null && outQ == null && lazy == null && !failed;
  }

  // Null messages.

  /** Answers demands, and makes its own. Returns whether it should be asked again soon. */
  public boolean exchangePromises() {
    if (channels == null || failed) {
      return false;
    }
    Request waiting = requestQ == null ? null : requestQ.peek();
    return channels.exchange(waiting, behaviour.protocol().usesNullMessages(), lane, this::count);
  }

  /** Whether it advances on its senders' promises, for which it has to see all its requests. */
  public boolean runsOnPromises() {
    return address.inputs() != null && behaviour.protocol().usesNullMessages();
  }

  private NullMessageChannels channels() {
    if (channels == null) {
      channels = new NullMessageChannels(lane.plan(), address);
    }
    return channels;
  }

  // Retuning and moving.

  public Behaviour behaviour() {
    return behaviour;
  }

  /** Swaps the behaviour. If a window narrows, what was done beyond EGVT is undone first. */
  public void retune(Tuning tuning) {
    Behaviour next = behaviourFor(tuning);
    if (next.isNarrowerThan(behaviour)) {
      rewind();
    }
    adopt(next);
    advance();
  }

  /** The object could not be saved before a request, and so never speculates again. */
  public void cannotSave(Request request, String reason) {
    lane.warn(this, "runs conservatively: " + reason);
    adopt(lane.behaviours().of(behaviour.tuning(), reason));
    lane.schedule(request);
    advance();
  }

  /** A tuning never changes the answer, so a wrong one from the model is ignored, not fatal. */
  private void retuneItself(Tuning change) {
    Behaviour next = behaviour;
    try {
      next = lane.behaviours().after(behaviour, change);
    } catch (InputException wrong) {
      lane.warn(this, "cannot retune itself: " + wrong.getMessage());
    }
    if (next != behaviour) {
      adopt(next);
      advance();
    }
  }

  private Behaviour behaviourFor(Tuning tuning) {
    return lane.behaviours().of(tuning, behaviour.obstacle());
  }

  private void adopt(Behaviour next) {
    behaviour = next;
    delaysSafeRequests = next.delaysSafeRequests();
    if (next.protocol().usesNullMessages() && lane.plan().topology().isLinked(address)) {
      channels();
    }
    lane.retuned(this);
  }

  /** Returns the requestQ to the lane. The run must be quiet at a fence. */
  public void vacateQueues() {
    while (requestQ != null && !requestQ.isEmpty()) {
      lane.schedule(requestQ.remove());
    }
    history = null;
    advance();
  }

  /** Goes on in another lane or zone, after {@link #vacateQueues}. */
  public void moveTo(LaneContext other) {
    lane = other;
    adopt(behaviourFor(behaviour.tuning()));
    advance();
  }

  // What it says of itself.

  public Collection<Request> requestQ() {
    return requestQ == null ? List.of() : requestQ;
  }

  public List<ProcessedEvent> uncommitted() {
    return history == null ? List.of() : history.since(egvt());
  }

  public int withheld() {
    return outQ == null ? 0 : outQ.messages();
  }

  @SuppressWarnings("EnumOrdinal")
  public long countOf(LaneContext.Count what) {
    return counts == null ? 0 : counts[what.ordinal()];
  }

  @SuppressWarnings("EnumOrdinal")
  private void count(LaneContext.Count what) {
    counts = counts != null ? counts : new long[LaneContext.Count.values().length];
    counts[what.ordinal()]++;
    lane.count(this, what);
  }

  int touch() {
    return group
        + (channels == null && counts == null ? 0 : 1)
        + (history == null || history.isEmpty() ? 0 : 1);
  }
}
