package org.rivalsim.parallel.internal.lane;

import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.estimator.Poll;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.internal.gvt.transit.Transit;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.ObjectHandle;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.protocol.Behaviours;
import org.rivalsim.parallel.internal.protocol.Throttle;

/**
 * One worker's share of the objects. It hands out their requests in order, batches what goes to
 * other lanes, and answers the GVTEstimator for all of them. It works in slices and takes no lock.
 * One thread calls it at a time.
 */
public final class Lane {
  private static final int STEPS_OF_A_STOPGAP = 16;

  /** Its slices are long, and the balancer needs as many samples as from any lane. */
  private static final int SAMPLES_PER_SOLO_SLICE = 8;

  /** Among more lanes than this, promises ride only on batches that leave anyway. */
  private static final int MOST_LANES_TOLD = 4;

  final RunPlan plan;
  final int number;
  final Accounts accounts;
  final Directory directory;
  final Router router;
  final FossilCollector fossils;
  final Commands commands;
  final Throttle throttle;
  final Behaviours behaviours;
  final SliceSizer sizer;
  final LoadMeter meter;
  final HostingChooser hostings;

  /** The MetaObjects that may have a null message to offer or to demand. */
  final Set<MetaObject> promising = new LinkedHashSet<>();

  long fence;

  /** The request that is being handled. Other threads read it, and get a recent answer. */
  @Nullable Request active;

  private final Post post;
  private final BooleanSupplier hasMail;
  private final LongSupplier clock;
  private final Transit transit = new Transit();
  private final EchoGuard echoes = new EchoGuard();
  private final EarliestInput input = new EarliestInput();
  private final Outbox outbox;
  private final MemoryBudget budget;
  private @Nullable Poll<RoundCommand> unread;
  private long round;
  private long gvt;
  private boolean frozen = true;
  private int lanes;
  private long promise;
  private boolean owesReport;
  private int firstZone;
  private int workSincePromises;

  /**
   * Takes the residents in, declared ones first, and empties their list.
   *
   * @param pairs where all lanes of this JVM keep their declared pairs, by index
   * @param hasMail whether something waits to be received
   * @param clock in nanoseconds; it steers only speed
   */
  public Lane(
      RunPlan plan,
      int number,
      List<Resident> residents,
      @Nullable ObjectHandle[] pairs,
      ObjectHandle.Host host,
      Post post,
      BooleanSupplier hasMail,
      LongSupplier clock) {
    this.hasMail = hasMail;
    this.clock = clock;
    this.plan = plan;
    this.number = number;
    this.post = post;
    accounts = new Accounts(plan.groupNames().size());
    outbox = new Outbox(number, transit, post);
    throttle = new Throttle(plan.run().lookahead());
    behaviours = new Behaviours(plan.protocols(), throttle);
    budget = new MemoryBudget(plan.laneBudget(), plan.settings().memoryBudget > 0);
    sizer = new SliceSizer(clock, post.hasSlowRounds());
    directory = new Directory(this, host, pairs);
    meter = new LoadMeter(plan.balances(), plan.spansNodes());
    hostings = new HostingChooser(directory, host, plan.settings().workers);
    router = new Router(this, outbox);
    fossils = new FossilCollector(directory);
    commands = new Commands(this);
    for (Resident resident : residents) {
      Resident.Steering steering = resident.steering();
      ObjectHandle pair =
          directory.admit(resident.state(), steering == null ? null : steering.tuning());
      if (steering != null) {
        hostings.set(pair, steering.hosting());
      }
      resident.pending().forEach(router.zoneOf(resident.state().address())::schedule);
    }
    residents.clear();
  }

  public void receive(Batch batch) {
    transit.received(batch.round());
    input.accept(batch);
    List<Signal> signals = batch.signals();
    int touched = 0;
    for (Signal signal : signals) {
      touched += signal.target.home; // Fetches them all from the sender's cache at once.
    }
    for (int at = 0; at < signals.size() && touched != -1; at++) {
      router.receive(signals.get(at));
    }
  }

  public void receive(Poll<RoundCommand> poll) {
    unread = poll;
  }

  /** Runs one slice. Returns false if it has nothing more to do until it receives something. */
  public boolean work() {
    if (canRead(unread)) {
      read(Objects.requireNonNull(unread));
    }
    boolean more = !frozen && runSlice();
    outbox.flush(promise);
    post.sliceEnded(!more, sizer.isAmple());
    if (owesReport && (!more || !hasSafeWork() || sizer.isReportOverdue())) {
      report();
    }
    return more || canRead(unread);
  }

  /** The request at hand, if any. Another thread may ask. */
  public @Nullable Request activeRequest() {
    VarHandle.acquireFence();
    return active;
  }

  /** How a declared object of this lane stands; null if it is elsewhere. It changes nothing. */
  public Answer.@Nullable Status status(Address<?> object) {
    return commands.status(object);
  }

  private boolean isSolo() {
    return lanes == 1;
  }

  boolean runsAlone() {
    return isSolo() && router.zones.size() == 1;
  }

  private boolean canRead(@Nullable Poll<RoundCommand> poll) {
    return poll != null && transit.hasAll(poll.round(), poll.expected().of(number));
  }

  private void read(Poll<RoundCommand> poll) {
    unread = null;
    round = poll.round();
    gvt = poll.gvt();
    frozen = poll.command().freeze();
    lanes = poll.lanes();
    if (frozen) {
      input.forgetThrough(round);
      promise = 0;
    }
    transit.open(round);
    // The horizon that an object waits for may now lie beyond the fence, where it never gets.
    boolean lowered = poll.fence() < fence;
    fence = Math.min(fence, poll.fence()); // Else a null message could commit work beyond it.
    router.deliverSignals(); // Stragglers undo their work before the new horizon commits it.
    fence = poll.fence();
    ControlCommand control = poll.command().control();
    if (control instanceof ControlCommand.Rezone rezone) {
      commands.rezone(rezone.zones(), poll.clocks());
    }
    router.advance(poll.clocks(), lowered);
    router.deliverSignals();
    if (control != null) {
      commands.carryOut(control);
      router.deliverSignals();
    }
    fossils.collectIfDue();
    echoes.roundEnded(isSolo());
    sizer.roundEnded();
    throttle.roundEnded(gvt, sizer.isPlentiful(), sizer.nanosPerRequest());
    owesReport = true;
  }

  private boolean runSlice() {
    router.deliverSignals();
    advanceOnPromises();
    boolean safe = hasSafeWork();
    int allowed = sizer.begin(directory.size(), isSolo());
    // With ample safe work, report as soon as it is done, and speculate while the round goes on.
    boolean safeOnly = safe && owesReport && sizer.isAmple();
    boolean stopgap = !safe && sizer.isAmple();
    List<Zone> zones = router.local();
    int work = 0;
    long furthest = 0;
    long safeBefore = accounts.safe();
    for (int turn = 0, count = zones.size(); turn < count && work < allowed; turn++) {
      Zone zone = zones.get((firstZone + turn) % count);
      work +=
          run(
              zone,
              safeOnly ? limit(zone).min(zone.horizon()) : limit(zone),
              allowed - work,
              stopgap);
      furthest = Math.max(furthest, zone.latestHandedOut());
    }
    firstZone = zones.isEmpty() ? 0 : (firstZone + 1) % zones.size();
    fossils.sliceEnded(work, accounts.charge(budget, furthest));
    echoes.count(work, accounts.undoneRequests);
    throttle.count(work, accounts.undoneRequests);
    long nanos = sizer.end(work, allowed, accounts.safe() - safeBefore, hasSafeWork());
    meter.sliceEnded(nanos, work, accounts.undoneRequests);
    accounts.undoneRequests = 0;
    boolean more = advanceOnPromises() || hasWork();
    promise(safe);
    exchangePromises(work, more);
    if (!more) {
      noteStarvation();
    }
    return more || router.hasSignals();
  }

  /** Clusters advance by rounds alone, which know the links between them. */
  private @Nullable Zone onlyZone() {
    return router.zones.size() == 1 ? router.zoneIfAny(0) : null;
  }

  private boolean advanceOnPromises() {
    Zone zone = onlyZone();
    boolean moved = zone != null && zone.advance(input.time(lanes));
    router.deliverSignals();
    return moved;
  }

  /** Only safe work sends a promise on its own, so idle lanes do not creep on by null messages. */
  private void promise(boolean didSafeWork) {
    Zone zone = onlyZone();
    if (zone != null && !isSolo() && plan.run().lookahead() > 0 && !post.hasSlowRounds()) {
      long before = promise;
      promise = zone.earliestOutput();
      if (didSafeWork && promise > before && lanes <= MOST_LANES_TOLD) {
        outbox.addressAll(lanes);
      }
    }
  }

  /**
   * Runs a zone's share of a slice. Samples are taken inside it, where nothing is special.
   *
   * @param stopgap whether the work only fills the wait for a poll, and so must not delay it
   */
  private int run(Zone zone, Moment limit, int most, boolean stopgap) {
    int work = 0;
    int samples = !meter.isSampleDue() ? 0 : isSolo() ? SAMPLES_PER_SOLO_SLICE : 1;
    for (int taken = 0;
        taken < samples && work < most && (work == 0 || accounts.failure == null);
        taken++) {
      work += zone.run(limit, stopgap ? 0 : Math.min(most - work - 1, most / (samples + 1)));
      if (accounts.failure == null && zone.hasRequestBefore(limit)) {
        work += sample(zone, limit, work);
      }
    }
    int step = stopgap ? Math.max(1, most / STEPS_OF_A_STOPGAP) : most;
    for (int done = step;
        work < most && done == step && (work == 0 || accounts.failure == null);
        work += done) {
      done =
          work > 0 && stopgap && hasMail.getAsBoolean()
              ? 0
              : zone.run(limit, Math.min(step, most - work));
    }
    return work;
  }

  private int sample(Zone zone, Moment limit, int workSoFar) {
    Request request = zone.pending.earliest();
    long began = clock.getAsLong();
    int work = zone.run(limit, 1);
    long nanos = clock.getAsLong() - began;
    meter.sampled(request, nanos, workSoFar + work);
    hostings.sampled(request.target, nanos, meter.busyNanos());
    return work;
  }

  /** The end of what a zone may hand out: by its windows, the fence and the memory budget. */
  private Moment limit(Zone zone) {
    return zone.limit(throttle, !sizer.isPlentiful()).min(ceiling());
  }

  private Moment ceiling() {
    long last = Math.min(budget.ceiling(gvt), echoes.ceiling(gvt));
    if (accounts.failure != null) {
      last = Math.min(last, accounts.failure.request().arrival);
    }
    return Moment.at(Math.min(fence, Ticks.plus(last, 1)));
  }

  private boolean hasWork() {
    for (Zone zone : router.local()) {
      if (zone.hasRequestBefore(limit(zone))) {
        return true;
      }
    }
    return false;
  }

  private boolean hasSafeWork() {
    for (Zone zone : router.local()) {
      if (zone.hasRequestBefore(zone.horizon())) {
        return true;
      }
    }
    return false;
  }

  /** A busy lane does it only as often as its work pays for. */
  private void exchangePromises(int work, boolean busy) {
    workSincePromises += work;
    if (promising.isEmpty() || (busy && workSincePromises < promising.size())) {
      return;
    }
    workSincePromises = 0;
    List<MetaObject> asked = List.copyOf(promising);
    promising.clear();
    for (MetaObject one : asked) {
      one.handle()
          .withMetaObject(
              meta -> {
                if (meta.exchangePromises()) {
                  promising.add(meta);
                }
              });
    }
  }

  private void noteStarvation() {
    for (Zone zone : router.local()) {
      Moment next = zone.earliestPending();
      if (next.isBefore(ceiling())) {
        throttle.starved(next.time() - zone.horizon().time());
      }
    }
  }

  private void report() {
    owesReport = false;
    int zones = router.zones.size();
    List<Moment> floors = new ArrayList<>(zones);
    List<Moment> settled = new ArrayList<>(zones);
    Address<?> holder = null;
    Moment heldAt = Moment.NEVER;
    long horizon = Ticks.NEVER;
    for (int at = 0; at < zones; at++) {
      Zone zone = router.zoneIfAny(at);
      Moment floor = zone == null ? Moment.NEVER : zone.floor();
      if (zone != null) {
        horizon = Math.min(horizon, zone.horizon().time());
        accounts.committedThrough(zone.latestBehindHorizon());
        holder = floor.isBefore(heldAt) ? zone.holder() : holder;
        heldAt = heldAt.min(floor);
      }
      floor = floor.min(transit.earliestSent(at));
      floors.add(floor);
      settled.add(zone == null ? floor : floor.min(zone.holding()));
    }
    LaneReport own =
        new LaneReport(
            number,
            accounts.takeEmissions(),
            commands.takeAnswers(),
            accounts.takeWarnings(),
            accounts.failure,
            accounts.byGroup(horizon),
            meter.take(directory.actors()),
            accounts.latestCommitted(),
            holder == null ? null : holder.name(),
            heldAt);
    post.report(
        new Report<>(
            round,
            floors,
            settled,
            directory.lookahead(router.table),
            transit.close(),
            List.of(own)));
  }
}
