package org.rivalsim.parallel.internal.lane;

import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.estimator.Poll;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.internal.gvt.transit.BatchCounts;
import org.rivalsim.internal.gvt.transit.Transit;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.Pairing;
import org.rivalsim.parallel.internal.optimism.Optimism;
import org.rivalsim.parallel.internal.placement.LaneLinks;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.protocol.Behaviours;
import org.rivalsim.parallel.internal.transport.Batch;
import org.rivalsim.parallel.internal.transport.Outbox;
import org.rivalsim.parallel.internal.transport.Promises;

/**
 * One worker's share of the objects. It runs their windows, batches what goes to other lanes, and
 * answers the GVTEstimator for all of them. It works in slices and takes no lock. One thread calls
 * it at a time.
 */
public final class Lane {
  private final RunPlan plan;
  private final int number;
  private final Post post;
  private final Transit transit = new Transit();
  private final Outbox outbox;
  private final Promises promises;
  private final Accounts accounts;
  private final Directory directory;
  private final Meter meter;
  private final Optimism optimism;
  private final Router router;
  private final Commands commands;

  private @Nullable Poll<RoundCommand> unread;
  private long round;
  private boolean frozen = true;
  private boolean solo;
  private long lookahead;
  private boolean owesReport;
  private int firstZone;

  /** Whether the last horizon brought safe work, and a neighbour's promise is due to bring more. */
  private boolean expectsPromise;

  private Moment horizonSeen = Moment.NEVER;

  /**
   * Takes the residents in, declared ones first, and empties their list.
   *
   * @param pairs where all lanes of this JVM keep their declared MetaObjects, by index
   * @param clock in nanoseconds; it steers only speed
   */
  public Lane(
      RunPlan plan,
      int number,
      List<Resident> residents,
      @Nullable MetaObject[] pairs,
      Pairing.Host host,
      Post post,
      LongSupplier clock) {
    this.plan = plan;
    this.number = number;
    this.post = post;
    LaneLinks links = plan.links(plan.table());
    outbox = new Outbox(transit, post::send);
    promises = new Promises(number, links, outbox);
    accounts = new Accounts(plan.groupNames().size());
    directory = new Directory(plan, host, pairs);
    meter = new Meter(clock, plan.spansNodes());
    optimism = new Optimism(plan.laneBudget());
    HostingChooser hostings = new HostingChooser(directory, meter, plan.settings().workers);
    Zone.Parts parts =
        new Zone.Parts(
            plan, directory, accounts, meter, optimism, hostings, new Behaviours(plan.protocols()));
    router = new Router(number, parts, outbox, post, this::flushInMidSlice);
    commands = new Commands(number, parts, router);
    residents.forEach(router::place);
    residents.clear();
  }

  public void receive(Batch batch) {
    transit.received(batch.round());
    promises.accept(batch);
    router.receive(batch.signals());
  }

  public void receive(Poll<RoundCommand> poll) {
    unread = poll;
  }

  /**
   * Runs one slice. Returns false if it has nothing more to do until it receives something, and
   * {@link #rest} must follow if nothing comes soon.
   */
  public boolean work() {
    if (canRead(unread)) {
      read(Objects.requireNonNull(unread));
    }
    expectsPromise &= !frozen;
    boolean more = !frozen && runSlice();
    outbox.flush(promises.given());
    boolean awaited = promises.takeProgress() || (!more && !expectsPromise);
    post.flushAfter(awaited ? 0 : meter.lingerNanos(optimism.density()));
    // A report waits for the safe work, since finishing that moves GVT most; but not for long.
    boolean isBusy = expectsPromise || (more && (hasSafeWork() || optimism.coversLatency()));
    if (meter.isReportOverdue() || !isBusy) {
      reportIfOwed();
    }
    return more || canRead(unread);
  }

  private void flushInMidSlice() {
    outbox.flush(promises.given());
    post.flushAfter(0);
  }

  /** Sends the report that the lane has held back in hope of more work, if there is one. */
  public void rest() {
    post.flushAfter(0);
    reportIfOwed();
  }

  private void reportIfOwed() {
    if (owesReport) {
      owesReport = false;
      report();
    }
  }

  /** Another thread calls this now and then. A slice that has lasted since the last call ends. */
  public void checkOverrun() {
    meter.overrun.look();
  }

  /** The request at hand, if any. Another thread may ask, and gets a recent answer. */
  public @Nullable Request activeRequest() {
    VarHandle.acquireFence();
    return commands.activeRequest();
  }

  /** How a declared object of this lane stands; null if it is elsewhere. It changes nothing. */
  public Answer.@Nullable Status status(Address<?> object) {
    return commands.status(object);
  }

  private boolean canRead(@Nullable Poll<RoundCommand> poll) {
    return poll != null && transit.hasAll(poll.round(), poll.expected().of(number));
  }

  private void read(Poll<RoundCommand> poll) {
    unread = null;
    round = poll.round();
    frozen = poll.command().freeze();
    solo = poll.lanes() == 1;
    transit.open(round);
    boolean lowered = router.moveFence(poll.fence());
    ControlCommand control = poll.command().control();
    if (control instanceof ControlCommand.Rezone rezone) {
      commands.rezone(rezone.zones(), poll.clocks());
    }
    router.advance(poll.clocks(), lowered);
    if (control != null) {
      commands.carryOut(control, solo);
      router.deliverSignals();
    }
    if (frozen) {
      LaneLinks links = plan.links(router.table());
      promises.restartAfter(round, links);
      lookahead = links.shortest();
      optimism.restartAt(poll.gvt(), reliableLookahead());
    }
    router.local().forEach(Zone::collectFossils);
    optimism.roundEnded(
        poll.gvt(), reliableLookahead(), (float) post.latencyNanos() / meter.nanosToSpeculate());
    meter.polled();
    owesReport = true;
  }

  /** How far the horizon leads the other lanes' earliest work. */
  private long reliableLookahead() {
    return router.zones().size() > 1 || directory.knowsCreated()
        ? plan.run().lookahead()
        : lookahead;
  }

  private boolean runSlice() {
    router.deliverSignals();
    advanceOnPromises();
    boolean safe = hasSafeWork();
    int enough = meter.sliceSize(directory.size(), solo);
    List<Zone> zones = router.local();
    int handled = 0;
    meter.beginSlice();
    for (int at = 0, count = zones.size(); at < count && handled < enough; at++) {
      Zone zone = zones.get((firstZone + at) % count);
      handled += zone.run(zone.limit(), enough - handled);
    }
    firstZone = zones.isEmpty() ? 0 : (firstZone + 1) % zones.size();
    boolean promised = advanceOnPromises();
    boolean more = endSlice(handled);
    Zone only = onlyZone();
    expectsPromise &= only != null && !solo;
    if (only != null && !solo) {
      promises.make(only.earliestCause(), safe && handled > 0);
      // A slice that had neither work nor a new horizon, as after a poll, changes nothing.
      boolean earned = handled > 0 ? safe : expectsPromise && only.horizon().equals(horizonSeen);
      horizonSeen = only.horizon();
      expectsPromise =
          promised
              && earned
              && horizonSeen.time() < router.fence()
              && (more || !hasSafeWork())
              && !optimism.needsSpeculation();
    }
    for (Zone zone : zones) {
      zone.exchangePromises(more);
    }
    return more || router.hasSignals();
  }

  /** Tells the meter and the controller what the slice came to. Returns whether work is left. */
  private boolean endSlice(int handled) {
    boolean more = false;
    long furthest = 0;
    long lead = 0;
    long gap = 0;
    for (Zone zone : router.local()) {
      more |= zone.hasRequestBefore(zone.limit());
      furthest = Math.max(furthest, zone.latestHandedOut());
      lead = Math.max(lead, zone.latestHandedOut() - zone.horizon().time());
      gap = more ? 0 : Math.max(gap, zone.gap());
    }
    Optimism.Slice slice = accounts.takeSlice(handled, furthest, lead, gap);
    meter.endSlice(handled, accounts.takeTurns(), slice.undone());
    optimism.sliceEnded(slice);
    // A rollback may have freed memory that held the lane back.
    return more || slice.bytes() < 0;
  }

  /** Clusters advance by rounds alone, which know the links between them. */
  private @Nullable Zone onlyZone() {
    return router.zones().size() == 1 ? router.zoneIfAny(0) : null;
  }

  /** Returns whether the lane has a promise from each of its neighbours. */
  private boolean advanceOnPromises() {
    Zone zone = onlyZone();
    if (zone == null || solo) {
      return false;
    }
    long input = promises.earliestInput(zone.floor().time(), directory.knowsCreated());
    zone.advance(input);
    router.deliverSignals();
    return input > 0;
  }

  private boolean hasSafeWork() {
    for (Zone zone : router.local()) {
      if (zone.hasRequestBefore(zone.horizon())) {
        return true;
      }
    }
    return false;
  }

  private void report() {
    int zones = router.zones().size();
    List<Moment> floors = new ArrayList<>(zones);
    List<Moment> settled = new ArrayList<>(zones);
    String holder = null;
    Moment heldAt = Moment.NEVER;
    long horizon = Ticks.NEVER;
    for (int at = 0; at < zones; at++) {
      Zone zone = router.zoneIfAny(at);
      Moment floor = zone == null ? Moment.NEVER : zone.floor();
      if (zone != null) {
        horizon = Math.min(horizon, zone.horizon().time());
        accounts.committedThrough(zone.latestBehindHorizon());
        holder = floor.isBefore(heldAt) ? zone.holder().name() : holder;
        heldAt = heldAt.min(floor);
      }
      floor = floor.min(transit.earliestSent(at));
      floors.add(floor);
      settled.add(zone == null ? floor : floor.min(zone.holding()));
    }
    LaneReport news =
        accounts.takeReport(commands.takeAnswers(), directory.actors(), horizon, holder, heldAt);
    BatchCounts sent = transit.close();
    // Anyone may send to a created object, but only once its reference has crossed a link, and by
    // then a round has heard of it.
    long promised = directory.knowsCreated() ? 0 : lookahead;
    post.report(new Report<>(round, 1, floors, settled, promised, sent.size() > 0, sent, news));
  }
}
