package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.PendingEventSet;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.object.Failure;
import org.rivalsim.internal.rollback.ProcessedEvent;
import org.rivalsim.parallel.Protocol;
import org.rivalsim.parallel.internal.metaobject.LaneContext;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.optimism.Optimism;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.protocol.Behaviour;
import org.rivalsim.parallel.internal.protocol.Behaviours;

/**
 * A lane's objects that share one safe horizon: all of them, unless the run has Local Time Warp
 * clusters. It keeps their requests in one pending-event set, and deals them to their MetaObjects a
 * window at a time.
 *
 * <p>Invariant: between two windows, all unfinished work is in the pending set or has a due
 * deadline. So the lane answers a poll without visiting its objects.
 */
final class Zone implements LaneContext {
  private record Waiting(Deadline wake, Deadline due) implements Deadlines {}

  /** What all zones of a lane work with. */
  record Parts(
      RunPlan plan,
      Directory directory,
      Accounts accounts,
      Meter meter,
      Optimism optimism,
      HostingChooser hostings,
      Behaviours behaviours) {}

  private final int number;
  private final RunPlan plan;
  private final Directory directory;
  private final Router router;
  private final Accounts accounts;
  private final Meter meter;
  private final Optimism optimism;
  private final Parts parts;
  private final long lookahead;
  private final PendingEventSet pending;
  private final Window window;
  private final FossilCollector fossils;
  private final DeadlineHeap wakes = new DeadlineHeap();
  private final DeadlineHeap dues = new DeadlineHeap();

  /** The MetaObjects that may have a null message to offer or to demand. */
  private final Set<MetaObject> promising = new LinkedHashSet<>();

  private int workSincePromises;

  private Moment horizon = Moment.at(0);

  /** Nothing from another lane or zone can arrive before this. The horizon is no later. */
  private Moment input = horizon;

  // How far past the horizon some object would take a request. Others beyond that are not offered.
  private long reach;
  private long adaptiveReach;
  private boolean runsOnPromises;

  Zone(int number, Parts parts, Router router) {
    this.number = number;
    this.parts = parts;
    this.router = router;
    plan = parts.plan;
    directory = parts.directory;
    accounts = parts.accounts;
    meter = parts.meter;
    optimism = parts.optimism;
    lookahead = plan.run().lookahead();
    pending = new PendingEventSet(directory::touch);
    window = new Window(this, parts, router, pending);
    fossils = new FossilCollector(directory, plan.snapshotBudget());
  }

  int number() {
    return number;
  }

  /** Runs windows before a limit until they have had so many requests, and returns how many. */
  int run(Moment limit, int enough) {
    window.renewIfDue();
    Failure known = accounts.failure();
    int handled = 0;
    Request first;
    while (handled < enough
        && (handled == 0 || !meter.overrun.isOver())
        && accounts.failure() == known // Else the lane now lowers the limit.
        && (first = pending.pollBefore(limit.time(), limit.depth())) != null) {
      handled +=
          isBeforeHorizon(first)
              ? window.run(first, limit.min(horizon), meter.windowSize())
              : window.run(first, limit, enough - handled);
      router.deliverSignals();
    }
    fossils.handled(handled);
    workSincePromises += handled;
    return handled;
  }

  /** Takes a request from another object, unless its MetaObject has to see it as a straggler. */
  boolean offer(Request request) {
    boolean inOrder = window.isBefore(request);
    if (inOrder) {
      pending.add(request);
    }
    return inOrder;
  }

  /** The request at hand, if any. */
  @Nullable Request activeRequest() {
    return window.activeRequest();
  }

  /** Visits the requests that no MetaObject keeps. Some may be cancelled. */
  void forEachPending(Consumer<Request> visitor) {
    pending.forEach(visitor);
    window.forEach(visitor);
  }

  /**
   * Forgets some objects, which must keep nothing, and those of their requests that pass a test.
   */
  void remove(Set<MetaObject> leaving, Predicate<Request> requests) {
    pending.removeIf(requests);
    fossils.holders().removeIf(leaving::contains);
    promising.removeIf(leaving::contains);
  }

  void collectFossils() {
    fossils.collectIfDue();
  }

  /** A busy lane does it only as often as its work pays for. */
  void exchangePromises(boolean busy) {
    if (!promising.isEmpty() && (!busy || workSincePromises >= promising.size())) {
      workSincePromises = 0;
      List<MetaObject> asked = List.copyOf(promising);
      promising.clear();
      asked.forEach(meta -> meta.tell(MetaObject.Step.EXCHANGE_PROMISES));
    }
  }

  boolean hasRequestBefore(Moment limit) {
    return pending.hasBefore(limit.time(), limit.depth());
  }

  /** The end of the widest receive window, or of what the memory budget and the fence allow. */
  Moment limit() {
    Moment limit = Moment.NEVER;
    long last = optimism.bound(horizon.time());
    if (runsOnPromises && optimism.needsSpeculation()) {
      last = optimism.bound(Ticks.NEVER);
    } else {
      long widest = Math.min(window(), reach());
      limit = widest == 0 ? horizon : Moment.at(Ticks.plus(Ticks.plus(horizon.time(), widest), 1));
    }
    Failure failure = accounts.failure();
    last = failure == null ? last : Math.min(last, failure.request().arrival);
    return limit.min(Moment.at(Math.min(router.fence(), Ticks.plus(last, 1))));
  }

  private long reach() {
    return optimism.needsSpeculation() ? Math.max(reach, adaptiveReach) : reach;
  }

  /** How far past the horizon the next request lies, if some protocol would take it; else 0. */
  long gap() {
    long next = floor().time();
    long gap = next - horizon.time();
    return next < router.fence() && gap <= reach() && reach() > 0 ? Math.max(1, gap) : 0;
  }

  /** Undoes all that is not committed. The run must be quiet at the fence. */
  void rewind() {
    List.copyOf(fossils.holders()).forEach(meta -> meta.tell(MetaObject.Step.REWIND));
    // Objects that were ahead on promises have committed nothing beyond the fence.
    window.undidAllFrom(router.fence());
  }

  long latestHandedOut() {
    return window.latest();
  }

  /**
   * Learns from a poll before when nothing can come in, and moves the horizon.
   *
   * @param all whether to advance the MetaObjects that wait for a later horizon too
   */
  void advance(Moment earliestInput, boolean all) {
    horizon = horizon.min(Moment.at(router.fence()));
    input = earliestInput.max(horizon);
    moveHorizon();
    if (all) {
      wakes.all().forEach(meta -> meta.tell(MetaObject.Step.ADVANCE));
    }
  }

  /** Learns the same from the promises of other lanes. */
  void advance(long promised) {
    if (promised > input.time()) {
      input = Moment.at(Math.min(promised, router.fence()));
    }
    if (horizon.isBefore(input)) {
      moveHorizon();
    }
  }

  /**
   * Requests that are handed out in order need no lookahead from each other. But once some lie
   * ahead of unfinished work, that work could still send into their past.
   */
  private void moveHorizon() {
    Moment floor = floor();
    boolean inOrder = floor.time() > window.latest() && !dues.earliest().isBefore(Moment.NEVER);
    horizon = horizon.max(inOrder ? input : input.min(floor.after(lookahead)));
    if (!wakes.earliest().isBefore(horizon)) {
      return;
    }
    List<MetaObject> woken = new ArrayList<>();
    while (wakes.earliest().isBefore(horizon)) {
      woken.add(wakes.first().meta);
      wakes.set(wakes.first(), Moment.NEVER);
    }
    woken.forEach(meta -> meta.tell(MetaObject.Step.ADVANCE));
  }

  /** Nothing that this zone has yet to send or cancel comes of a request before this tick. */
  long earliestCause() {
    return Math.min(floor().time(), horizon.time());
  }

  /** Before {@link #retuned} is called again for every object. */
  void forgetReach() {
    reach = 0;
    adaptiveReach = 0;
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
    return Math.min(window.latest(), horizon.depth() > 0 ? horizon.time() : horizon.time() - 1);
  }

  @Override
  public RunPlan plan() {
    return plan;
  }

  @Override
  public Moment horizon() {
    return horizon;
  }

  boolean isBeforeHorizon(Request request) {
    return request.isBefore(horizon.time(), horizon.depth());
  }

  @Override
  public long fence() {
    return router.fence();
  }

  @Override
  public long window() {
    long bound = optimism.bound(horizon.time());
    return bound == Ticks.NEVER ? Protocol.UNLIMITED : Math.max(0, bound - horizon.time());
  }

  @Override
  public boolean needsSpeculation() {
    return optimism.needsSpeculation();
  }

  @Override
  public Moment earliestPending() {
    return pending.earliestLiveArrival() == Ticks.NEVER
        ? Moment.NEVER
        : pending.earliest().moment();
  }

  @Override
  public float nanosPerRequest() {
    return meter.nanosPerRequest();
  }

  @Override
  public Behaviours behaviours() {
    return parts.behaviours;
  }

  @Override
  public boolean isBeyondGateway(Address<?> target) {
    return router.zones().of(target) != number;
  }

  @Override
  public void schedule(Request request) {
    if (!window.join(request)) {
      pending.add(request);
    }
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
    fossils.logged(accounts.speculated(meta.group, event));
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
  public boolean hasRoomForSnapshots() {
    return fossils.hasRoom();
  }

  @Override
  public void holdsSnapshots(int moreBytes) {
    fossils.hold(moreBytes);
  }

  @Override
  public void keepsHistory(MetaObject meta) {
    fossils.add(meta);
  }

  @Override
  public void promisesChanged(MetaObject meta) {
    promising.add(meta);
  }

  @Override
  public void retuned(MetaObject meta) {
    Behaviour behaviour = meta.behaviour();
    if (behaviour.isAdaptive()) {
      adaptiveReach = Math.max(adaptiveReach, behaviour.protocol().aggressiveness());
    } else {
      reach = Math.max(reach, behaviour.protocol().aggressiveness());
    }
    runsOnPromises |= meta.runsOnPromises();
  }

  @Override
  public void warn(MetaObject meta, String deed) {
    accounts.warn(meta.address, deed);
  }
}
