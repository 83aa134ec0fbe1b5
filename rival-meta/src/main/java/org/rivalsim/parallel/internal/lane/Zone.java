package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.PendingEventSet;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.object.Effects;
import org.rivalsim.internal.rollback.ProcessedEvent;
import org.rivalsim.parallel.internal.metaobject.LaneContext;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.protocol.Behaviour;
import org.rivalsim.parallel.internal.protocol.Behaviours;
import org.rivalsim.parallel.internal.protocol.Throttle;

/**
 * A lane's objects that share one safe horizon: all of them, unless the run has Local Time Warp
 * clusters. It keeps their requests in one pending-event set, and hands each to its MetaObject in
 * order.
 *
 * <p>Invariant: all unfinished work is in the pending set or has a due deadline. So the lane
 * answers a poll without visiting its objects.
 */
final class Zone implements LaneContext {
  private record Waiting(Deadline wake, Deadline due) implements Deadlines {}

  /** The collector moves the scratch next to other lanes' data, so it is made anew this often. */
  private static final int RUNS_PER_SCRATCH = 1024;

  final PendingEventSet pending;
  private final Lane lane;
  private final int number;
  private final RunPlan plan;
  private final Directory directory;
  private final Router router;
  private final Accounts accounts;
  private final DeadlineHeap wakes = new DeadlineHeap();
  private final DeadlineHeap dues = new DeadlineHeap();
  private Effects scratch = new Effects();
  private int runs;
  private Moment horizon = Moment.at(0);

  /** Nothing from another lane or zone can arrive before this. The horizon is no later. */
  private Moment input = horizon;

  /** No request later than this has been handed out, so none after it can be a straggler. */
  private long latestHandedOut;

  // How far past the horizon some object would take a request. Others beyond that are not offered.
  private long reach;
  private boolean throttled;
  private boolean runsOnPromises;

  Zone(Lane lane, int number) {
    this.lane = lane;
    this.number = number;
    plan = lane.plan;
    directory = lane.directory;
    router = lane.router;
    accounts = lane.accounts;
    pending = new PendingEventSet(directory::touch);
  }

  /** Hands out up to so many requests that lie before a limit, and returns how many. */
  int run(Moment limit, int most) {
    if (++runs % RUNS_PER_SCRATCH == 0) {
      scratch = new Effects();
    }
    long time = limit.time();
    int depth = limit.depth();
    int handled = 0;
    for (Request request;
        handled < most && (request = pending.pollBefore(time, depth)) != null;
        handled++) {
      latestHandedOut = Math.max(latestHandedOut, request.arrival);
      lane.active = request;
      directory.find(request.target).deliver(request);
      router.deliverSignals();
      if (accounts.failure != null) {
        most = 0; // The lane now lowers the limit.
      }
    }
    lane.active = null;
    return handled;
  }

  boolean hasRequestBefore(Moment limit) {
    long arrival = pending.earliestLiveArrival();
    return arrival < limit.time()
        || (arrival == limit.time()
            && arrival != Ticks.NEVER
            && pending.earliest().depth < limit.depth());
  }

  /** The end of the widest receive window. */
  Moment limit(Throttle throttle, boolean seeksPromises) {
    long window = throttled ? Math.max(reach, throttle.reach()) : reach;
    if (runsOnPromises && seeksPromises) {
      return Moment.NEVER;
    }
    return window == 0 ? horizon : Moment.at(Ticks.plus(Ticks.plus(horizon.time(), window), 1));
  }

  /** After a rewind. Objects that were ahead on promises have committed nothing beyond it. */
  void undidAllBeyondFence() {
    latestHandedOut = Math.min(latestHandedOut, lane.fence - 1);
  }

  long latestHandedOut() {
    return latestHandedOut;
  }

  boolean mayBeStraggler(Request request) {
    return request.arrival <= latestHandedOut;
  }

  /**
   * Learns from a poll before when nothing can come in, and moves the horizon.
   *
   * @param all whether to advance the MetaObjects that wait for a later horizon too
   */
  void advance(Moment earliestInput, boolean all) {
    horizon = horizon.min(Moment.at(lane.fence));
    input = earliestInput.max(horizon);
    moveHorizon();
    if (all) {
      List.copyOf(wakes.all()).forEach(meta -> meta.handle().withMetaObject(MetaObject::advance));
    }
  }

  /** Learns the same from the promises of other lanes, and returns whether the horizon moved. */
  boolean advance(long promised) {
    if (promised > input.time()) {
      input = Moment.at(Math.min(promised, lane.fence));
    }
    Moment before = horizon;
    if (horizon.isBefore(input)) {
      moveHorizon();
    }
    return horizon != before;
  }

  /**
   * Requests that are handed out in order need no lookahead from each other. But once some lie
   * ahead of unfinished work, that work could still send into their past.
   */
  private void moveHorizon() {
    Moment floor = floor();
    boolean inOrder = floor.time() > latestHandedOut && !dues.earliest().isBefore(Moment.NEVER);
    horizon = horizon.max(inOrder ? input : input.min(floor.after(plan.run().lookahead())));
    if (!wakes.earliest().isBefore(horizon)) {
      return;
    }
    List<MetaObject> woken = new ArrayList<>();
    while (wakes.earliest().isBefore(horizon)) {
      woken.add(wakes.first().meta);
      wakes.set(wakes.first(), Moment.NEVER);
    }
    for (MetaObject meta : woken) {
      meta.handle().withMetaObject(MetaObject::advance);
    }
  }

  /** No request that this zone has yet to send or cancel arrives before this tick. */
  long earliestOutput() {
    return Ticks.plus(Math.min(floor().time(), horizon.time()), plan.run().lookahead());
  }

  /** Before {@link #retuned} is called again for every object. */
  void forgetReach() {
    reach = 0;
    throttled = false;
    runsOnPromises = false;
  }

  /** The earliest unfinished work. */
  Moment floor() {
    return dues.earliest().min(earliestPending());
  }

  /** No later than any request whose messages or output are held back. */
  Moment holding() {
    return wakes.earliest();
  }

  /** The object with the earliest unfinished work. Call it only if there is any. */
  Address<?> holder() {
    return dues.earliest().isBefore(earliestPending())
        ? dues.first().meta.address
        : pending.earliest().target;
  }

  /** No request after this tick is beyond undoing merely by lying before the horizon. */
  long latestBehindHorizon() {
    return Math.min(latestHandedOut, horizon.depth() > 0 ? horizon.time() : horizon.time() - 1);
  }

  @Override
  public RunPlan plan() {
    return plan;
  }

  @Override
  public Effects scratch() {
    return scratch;
  }

  @Override
  public Effects giveAwayScratch() {
    Effects given = scratch;
    scratch = new Effects();
    return given;
  }

  @Override
  public Moment horizon() {
    return horizon;
  }

  @Override
  public boolean isBeforeHorizon(Request request) {
    return request.isBefore(horizon.time(), horizon.depth());
  }

  @Override
  public long fence() {
    return lane.fence;
  }

  @Override
  public Moment earliestPending() {
    return pending.earliestLiveArrival() == Ticks.NEVER
        ? Moment.NEVER
        : pending.earliest().moment();
  }

  @Override
  public float nanosPerRequest() {
    return lane.sizer.nanosPerRequest();
  }

  @Override
  public Behaviours behaviours() {
    return lane.behaviours;
  }

  @Override
  public boolean isBeyondGateway(Address<?> target) {
    return router.zones.of(target) != number;
  }

  @Override
  public void schedule(Request request) {
    pending.add(request);
  }

  @Override
  public void annihilate(Request request) {
    pending.cancel(request);
  }

  @Override
  public void send(Signal signal) {
    router.send(signal);
  }

  @Override
  public void commit(int group, Effects effects) {
    for (Request message = effects.sent, next; message != null; message = next) {
      next = message.sibling;
      message.sibling = null; // Else one that waits long would keep the others from the collector.
      if (message.isToSelf()) {
        pending.add(message);
      } else if (!message.speculative) { // Else lazy cancellation has left it standing.
        router.send(message);
      }
    }
    accounts.committed(group, effects.counted);
  }

  @Override
  public void publish(Request request, ProcessedEvent.Output output) {
    accounts.publish(request, output);
    if (output.cancelledTimers() != null) {
      pending.discard(output.cancelledTimers());
    }
  }

  @Override
  public void committedThrough(long time) {
    accounts.committedThrough(time);
  }

  @Override
  public void speculated(MetaObject meta, ProcessedEvent event) {
    accounts.speculated(meta.group, event);
  }

  @Override
  public void undone(MetaObject meta, ProcessedEvent event) {
    accounts.undone(event);
  }

  @Override
  public void count(MetaObject meta, Count what) {
    accounts.count(meta.group, what);
  }

  @Override
  public @Nullable Deadlines await(
      MetaObject meta, @Nullable Deadlines before, Moment wake, Moment due) {
    Waiting waiting =
        before != null ? (Waiting) before : new Waiting(new Deadline(meta), new Deadline(meta));
    wakes.set(waiting.wake, wake);
    dues.set(waiting.due, due);
    return wake.isBefore(Moment.NEVER) ? waiting : null;
  }

  @Override
  public void keepsHistory(MetaObject meta) {
    lane.fossils.add(meta);
  }

  @Override
  public void promisesChanged(MetaObject meta) {
    lane.promising.add(meta);
  }

  @Override
  public void retuned(MetaObject meta) {
    Behaviour behaviour = meta.behaviour();
    throttled |= behaviour.isThrottled();
    reach = Math.max(reach, behaviour.isThrottled() ? 0 : behaviour.protocol().aggressiveness());
    runsOnPromises |= meta.runsOnPromises();
  }

  @Override
  public void retire(MetaObject meta) {
    directory.retire(meta);
  }

  @Override
  public void warn(MetaObject meta, String deed) {
    accounts.warn(meta.address, deed);
  }
}
