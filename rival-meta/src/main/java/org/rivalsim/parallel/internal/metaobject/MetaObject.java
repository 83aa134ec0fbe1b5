package org.rivalsim.parallel.internal.metaobject;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.InputException;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.object.Copyability;
import org.rivalsim.internal.object.Effects;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.object.Snapshot;
import org.rivalsim.internal.rollback.History;
import org.rivalsim.internal.rollback.LazyCancellation;
import org.rivalsim.internal.rollback.ProcessedEvent;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.Protocol;
import org.rivalsim.parallel.internal.protocol.Behaviour;

/**
 * Decides when one object handles its requests, and undoes what it handled too soon (McAffer 1990,
 * 4.4.5). Its lane deals it all its requests of one window at once, as a {@link Turn}.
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

  /** An adaptive object abstains from speculating if a snapshot costs more requests than this. */
  private static final int DEAREST_SNAPSHOT = 64;

  /** What a lane tells a MetaObject, besides giving it a turn. */
  public sealed interface Command {}

  /** A request that may be a straggler, an anti-message, a null message or a demand. */
  public record Receive(Signal signal) implements Command {}

  /** Swap the behaviour. If a window narrows, what was done beyond EGVT is undone first. */
  public record Retune(Tuning tuning) implements Command {}

  /** The commands without arguments. */
  public enum Step implements Command {
    /** Move both windows up to EGVT. */
    ADVANCE,
    /** Undo all that is not committed. Safe only in answer to a poll, before the lane reports. */
    REWIND,
    COLLECT_FOSSILS,
    /** Answer the demands for null messages, and make its own. */
    EXCHANGE_PROMISES,
    /** Give the requestQ back to the lane, and keep nothing. The run must be quiet at a fence. */
    VACATE
  }

  public final Address<?> address;
  public final int group;

  // The lane's notes on the object, which lie here since the lane has this in its cache anyway.

  /** The last of its requests in the window, from 1; 0 if it has none there. */
  public int dealt;

  /** Its requests since the balancer last asked. */
  public float requests;

  /** What one of its requests costs, beside the lane's average. */
  public float cost = 1;

  /** As the user has named it, or else AUTO. */
  public Hosting namedHosting = Hosting.AUTO;

  private final ObjectState state;
  private final LaneContext lane;
  private Pairing pairing = Pairing.FUSED;
  private Behaviour behaviour;
  private boolean delaysSafeRequests;

  /** Whether anyone has looked for an obstacle to its snapshots. */
  private boolean examined;

  /** How often it is yet to wait, before it tries another dear snapshot. */
  private int abstentions;

  // Each is null until it is needed, and most objects need few of them.
  private @Nullable PriorityQueue<Request> requestQ;
  private @Nullable OutQueue outQ;
  private @Nullable History history;
  private @Nullable LazyCancellation lazy;
  private @Nullable NullMessageChannels channels;
  private LaneContext.@Nullable Deadlines deadlines;
  private long @Nullable [] counts;

  /** Its next request has to be safe: that creates too much, or the lane's heap is short. */
  private boolean awaitsSafety;

  /** The size of its latest snapshot; 0 if its history has none. */
  private int savedBytes;

  /** A request has thrown, so nothing more runs unless that is undone. */
  private boolean failed;

  /** Whether it has had a request since fossils were last collected. */
  private boolean active;

  public MetaObject(ObjectState state, int group, LaneContext lane, Tuning tuning) {
    this.state = state;
    this.group = group;
    this.lane = lane;
    address = state.address();
    behaviour = lane.behaviours().of(tuning, null);
    adopt(behaviour);
    if (state.isIrreversible()) {
      examine();
    }
  }

  // The ways in, which the pairing turns into calls of handle and onCommand.

  public void deliver(Turn turn) {
    pairing.toMetaObject(this, turn);
  }

  public void tell(Command command) {
    pairing.toMetaObject(this, command);
  }

  /** Changes the hosting. History and requests stay as they are. */
  public void pair(Pairing other) {
    pairing.release();
    pairing = other;
  }

  public void onCommand(Command command) {
    if (command instanceof Receive receive) {
      receive(receive.signal);
    } else if (command instanceof Retune retune) {
      retune(retune.tuning);
    } else if (command instanceof Step step) {
      switch (step) {
        case ADVANCE -> advance();
        case REWIND -> rewind();
        case COLLECT_FOSSILS -> collectFossils();
        case EXCHANGE_PROMISES -> exchangePromises();
        case VACATE -> vacate();
      }
    }
  }

  // The way of a request.

  /**
   * Has the object run the turn's first request if the receive window allows that, and else keeps
   * the request. If nothing has to be remembered of it, all safe requests behind it run too.
   */
  public void handle(Turn turn) {
    Request request = turn.first();
    Moment egvt = egvt();
    boolean safe = request.isBefore(egvt.time(), egvt.depth());
    if (request.status == MARKER) {
      expireThrough(turn.take());
    } else if (failed || isBehindOthers(request) || !mayProcess(request, safe, egvt)) {
      keep(turn.take());
    } else {
      awaitsSafety = false;
      boolean remembers = history != null && !history.isEmpty();
      if (safe && !remembers && lazy == null && requestQ == null && !delaysSafeRequests) {
        turn.askForAllBefore(egvt);
      } else {
        boolean startsAfresh = history == null || history.isSnapshotDue();
        turn.askForOne(!safe && startsAfresh, certainty(safe && startsAfresh));
      }
      pairing.toObject(this, turn);
    }
  }

  private Effects.Certainty certainty(boolean isFinal) {
    if (!isFinal) {
      return Effects.Certainty.LOGGED;
    }
    return lazy == null ? Effects.Certainty.FINAL : Effects.Certainty.COMPARED;
  }

  private boolean mayProcess(Request request, boolean safe, Moment egvt) {
    if (!safe && !examined && receiveWindow() > 0) {
      examine();
    }
    if (!safe && savedBytes == 0) {
      awaitsSafety |= receiveWindow() > 0 && !lane.hasRoomForSnapshots();
    } else if (safe && savedBytes > 0 && !lane.hasRoomForSnapshots()) {
      Objects.requireNonNull(history).clear();
      holdSnapshot(0);
    }
    return isInReceiveWindow(request, safe, egvt);
  }

  /** Takes what the object has done. */
  public void completed(Turn turn) {
    Effects effects = turn.effects;
    if (!turn.isCommitted() && turn.obstacle != null) {
      refuseOptimism(turn.obstacle); // The request is still in the turn.
      advance();
      return;
    }
    Request request = Objects.requireNonNull(turn.current());
    if (effects.createsTooMuchToLog()) {
      retryWhenFinal(request, turn);
      return;
    }
    if (turn.isCommitted() || conclude(request, turn)) {
      lane.committedThrough(request.arrival);
      if (effects.failure != null) {
        failed = true;
        lane.publish(request, new ProcessedEvent.Output(null, effects.failure, null));
      }
    }
    if (effects.tuning != null) {
      retuneItself(effects.tuning);
    }
    if (channels != null) {
      lane.promisesChanged(this);
    }
  }

  /** Undoes a request that has sent nothing. When it is safe, its births can leave one by one. */
  private void retryWhenFinal(Request request, Turn turn) {
    turn.effects.sent = null; // The model may have caught what was to end the request.
    log(request, turn.before, turn.effects);
    rollBack(request, false);
    expireThrough(null);
    awaitsSafety = true;
    advance();
  }

  /** Commits a single request, or else logs it. Returns whether it was safe. */
  private boolean conclude(Request request, Turn turn) {
    Effects effects = turn.effects;
    if (lazy != null) {
      lazy.compare(
          effects, lane.plan().run().data().isConstant, this::sendAntiMessage, message -> message);
      expireThrough(effects.failure == null ? request : null);
    }
    Moment egvt = egvt();
    if (!request.isBefore(egvt.time(), egvt.depth())) {
      speculate(request, turn.before, effects);
      return false;
    }
    turn.commit();
    if (effects.cancelledTimers != null) {
      expireThrough(null); // The cancelled timer may be the parent of messages that still stand.
    }
    // Going on with a history that has a recent snapshot is cheaper than taking another.
    if (history != null && history.isSnapshotDue()) {
      history.clear();
      holdSnapshot(0);
    } else if (history != null) {
      history.add(request, effects);
    }
    return true;
  }

  private void publish(Request request, ProcessedEvent.Output output) {
    if (output.cancelledTimers() != null) {
      expireThrough(null); // As in conclude.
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
    Protocol protocol = behaviour.protocol();
    ProcessedEvent event;
    if (before == null) {
      event = history.add(request, effects);
    } else {
      float price = (float) before.nanos() / lane.nanosPerRequest();
      event = history.add(request, effects, before, price);
      protocol.saved(price);
      // The snapshot before a birth is empty, but the request keeps the object as it was created.
      boolean isBirth =
          request.message instanceof Payload.Parcel parcel
              && parcel.content instanceof Payload.Birth;
      holdSnapshot(before.bytes() + (isBirth ? state.bytes() : 0));
      abstentions = price > DEAREST_SNAPSHOT ? (int) (price * DEAREST_SNAPSHOT) : 0;
    }
    active = true;
    protocol.speculated();
    lane.speculated(this, event);
    return event;
  }

  private void holdSnapshot(long bytes) {
    int held = (int) Math.min(Integer.MAX_VALUE, bytes);
    lane.holdsSnapshots(held - savedBytes);
    savedBytes = held;
  }

  private void keep(Request request) {
    if (requestQ == null) {
      requestQ = new PriorityQueue<>(2);
    }
    requestQ.add(request);
    if (requestQ.peek() == request) {
      abstentions = Math.max(0, abstentions - 1);
      behaviour.protocol().blocked();
      advance();
    }
  }

  /** Moves both windows up to EGVT, and tells the lane when they next have to move. */
  private void advance() {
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

  /** The receive window in force: the least of the protocol's and the lane's. */
  public long receiveWindow() {
    return awaitsSafety || (behaviour.isAdaptive() && (abstentions > 0 || !lane.needsSpeculation()))
        ? 0
        : Math.min(behaviour.protocol().aggressiveness(), lane.window());
  }

  private boolean isBehindOthers(Request request) {
    return requestQ != null && !requestQ.isEmpty() && requestQ.element().compareTo(request) < 0;
  }

  private boolean isInReceiveWindow(Request request, boolean safe, Moment egvt) {
    if (safe ? !delaysSafeRequests : receiveWindow() == 0) {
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
    long ruled = behaviour.protocol().egvtToProcess(request.arrival);
    return Math.min(Math.max(ruled, request.arrival - receiveWindow()), reachable);
  }

  private Moment wakeFor(Request request) {
    long egvt = egvtToProcess(request);
    return receiveWindow() == 0 && egvt <= request.arrival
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

  private void receive(Signal signal) {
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
    pairing.toObject(this, Objects.requireNonNull(history.undoFrom(first, undone::add)));
    lazy = lazily && lazy == null ? new LazyCancellation() : lazy;
    undone.forEach(event -> undo(event, lazily));
    failed = false;
    behaviour.protocol().rolledBack(undone.size());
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

  private void rewind() {
    List<ProcessedEvent> uncommitted = uncommitted();
    if (!uncommitted.isEmpty()) {
      rollBack(uncommitted.get(uncommitted.size() - 1).request, false);
    }
    expireThrough(null);
  }

  /** An idle object gives up even its last snapshot. */
  private void collectFossils() {
    if (history != null && !active && lazy == null && history.endsBefore(lane.horizon())) {
      history = null;
      holdSnapshot(0);
    } else if (history != null) {
      history.collectFossils(lane.horizon());
      lane.keepsHistory(this);
    }
    active = false;
  }

  /** Whether it keeps nothing for its object. */
  public boolean isSettled() {
    return history == null && requestQ == null && outQ == null && lazy == null && !failed;
  }

  // Null messages.

  private void exchangePromises() {
    Request waiting = requestQ == null ? null : requestQ.peek();
    if (channels != null
        && !failed
        && channels.exchange(waiting, behaviour.protocol().usesNullMessages(), lane, this::count)) {
      lane.promisesChanged(this);
    }
  }

  /** Whether it has traded promises with its neighbours, or may. */
  public boolean hasChannels() {
    return channels != null;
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

  // Retuning.

  public Behaviour behaviour() {
    return behaviour;
  }

  private void retune(Tuning tuning) {
    Behaviour next = behaviourFor(tuning);
    if (next.isNarrowerThan(behaviour)) {
      rewind();
    }
    adopt(next);
    advance();
  }

  /** Why the object may never speculate; null if it may. */
  public @Nullable String obstacle() {
    return examined ? behaviour.obstacle() : Copyability.obstacle(state).orElse(null);
  }

  /** Makes the object conservative if it cannot be copied. At the latest, speculating does this. */
  public void examine() {
    String obstacle = obstacle();
    examined = true;
    if (obstacle != null) {
      refuseOptimism(obstacle);
    }
  }

  private void refuseOptimism(String obstacle) {
    if (!state.isIrreversible()) {
      lane.warn(this, "runs conservatively: " + obstacle);
    }
    adopt(lane.behaviours().of(behaviour.tuning(), obstacle));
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

  private void vacate() {
    while (requestQ != null && !requestQ.isEmpty()) {
      lane.schedule(requestQ.remove());
    }
    history = null;
    holdSnapshot(0);
    advance();
  }

  // What it says of itself.

  /** The object. Its lane may read it between two turns. */
  public ObjectState state() {
    return state;
  }

  public Hosting hosting() {
    return pairing.hosting();
  }

  public Collection<Request> requestQ() {
    return requestQ == null ? List.of() : requestQ;
  }

  public List<ProcessedEvent> uncommitted() {
    return history == null ? List.of() : history.since(egvt());
  }

  public int withheld() {
    return outQ == null ? 0 : outQ.messages();
  }

  /** What it has counted. The committed requests are not among that: its object counts those. */
  public EventCounts overhead() {
    return counts == null
        ? EventCounts.NONE
        : new EventCounts(0, counts[0], counts[1], counts[2], counts[3]);
  }

  /** Goes on from the counts of the object's former MetaObject. */
  public void inherit(EventCounts former) {
    long[] all = {
      former.rolledBack(), former.antiMessages(), former.nullMessages(), former.closingMessages()
    };
    counts = (all[0] | all[1] | all[2] | all[3]) == 0 ? null : all;
  }

  @SuppressWarnings("EnumOrdinal")
  private void count(LaneContext.Count what) {
    counts = counts != null ? counts : new long[LaneContext.Count.values().length];
    counts[what.ordinal()]++;
    lane.count(this, what);
  }

  /** Reads what the next turn will need, to bring it into the cache. The value means nothing. */
  public int touch() {
    return dealt
        + state.touch()
        + (counts == null ? 0 : 1)
        + (history == null || history.isEmpty() ? 0 : 1);
  }
}
