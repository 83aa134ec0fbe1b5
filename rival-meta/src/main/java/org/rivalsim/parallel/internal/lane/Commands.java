package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.SimulationException;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.clusters.Clocks;
import org.rivalsim.internal.object.Effects;
import org.rivalsim.internal.object.MessageType;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.rollback.ProcessedEvent;
import org.rivalsim.parallel.Protocol;
import org.rivalsim.parallel.Selector;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Zones;

/** How a lane carries out each {@link ControlCommand}. */
final class Commands {
  private final int lane;
  private final Zone.Parts parts;
  private final RunPlan plan;
  private final Directory directory;
  private final Router router;
  private List<Answer> answers = new ArrayList<>();
  private boolean solo;

  /** The tick that the lane had reached when its objects were last weighed or moved. */
  private long weighedAt;

  /** Stands for the object that is finishing. */
  private @Nullable Request finishing;

  Commands(int lane, Zone.Parts parts, Router router) {
    this.lane = lane;
    this.parts = parts;
    this.router = router;
    plan = parts.plan();
    directory = parts.directory();
  }

  List<Answer> takeAnswers() {
    List<Answer> taken = answers;
    answers = taken.isEmpty() ? taken : new ArrayList<>();
    return taken == answers ? List.of() : taken;
  }

  /** Another thread may ask, so this reads no list that could change meanwhile. */
  @Nullable Request activeRequest() {
    Request active = finishing;
    for (Object zone : router.local().toArray()) {
      active = active == null && zone instanceof Zone own ? own.activeRequest() : active;
    }
    return active;
  }

  /** Takes whether this is the only lane in use. */
  void carryOut(ControlCommand command, boolean isSolo) {
    solo = isSolo;
    if (command instanceof ControlCommand.Rewind) {
      List.copyOf(router.local()).forEach(Zone::rewind);
      parts.accounts().undidAllBeyond(router.fence());
    } else if (command instanceof ControlCommand.Measure measure) {
      Load.Weights weights = measure.weighs() ? takeWeights() : null;
      answers.add(parts.meter().takeLoad(parts.hostings().review(), weights));
    } else if (command instanceof ControlCommand.Census) {
      if (router.fence() == Ticks.NEVER) {
        reportEnding();
      } else {
        census(Ticks.NEVER);
      }
    } else if (command instanceof ControlCommand.Finish finish) {
      census(finish.endTime());
    } else if (command instanceof ControlCommand.Save
        || command instanceof ControlCommand.HandOver) {
      residents(object -> true).forEach(resident -> answers.add(new Answer.Saved(resident)));
    } else if (command instanceof ControlCommand.Show) {
      answers.add(new Answer.Shown(residents(object -> true)));
    } else if (command instanceof ControlCommand.Inject inject) {
      inject(inject.inputs());
    } else if (command instanceof ControlCommand.Describe describe) {
      describe(describe.object());
    } else if (command instanceof ControlCommand.Inspect inspect) {
      Map<Address<?>, List<Request>> pending =
          pendingByObject(object -> selects(inspect.objects(), object));
      selected(inspect.objects()).forEach(meta -> answers.add(status(meta, pending)));
    } else if (command instanceof ControlCommand.Retune retune) {
      retune(retune.objects(), retune.change());
    } else if (command instanceof ControlCommand.Rehost rehost) {
      for (MetaObject meta : selected(rehost.objects())) {
        directory.name(meta, rehost.hosting());
        answers.add(new Answer.Changed(null));
      }
    } else if (command instanceof ControlCommand.Migrate migrate) {
      migrate(migrate.table());
    }
  }

  private Load.Weights takeWeights() {
    long before = weighedAt;
    weighedAt = router.local().stream().mapToLong(Zone::earliestCause).min().orElse(before);
    return directory.takeWeights(Math.max(1, weighedAt - before));
  }

  /** Two reports tell how and when a run has ended, and the others follow when objects finish. */
  private void reportEnding() {
    List<MetaObject> all = directory.all();
    Optional<ObjectReport> latest =
        all.stream()
            .map(meta -> meta.state().report())
            .max(Comparator.comparingLong(ObjectReport::lvt));
    Optional<ObjectReport> cutShort =
        all.stream()
            .map(meta -> meta.state().report())
            .filter(ObjectReport::cutShort)
            .min(Comparator.comparingLong(report -> report.address().id));
    List<ObjectReport> reports = Stream.concat(latest.stream(), cutShort.stream()).toList();
    answers.add(new Answer.Census(reports, false, Map.of()));
  }

  /** Lets the objects finish first, unless the end is NEVER. */
  private void census(long endTime) {
    List<ObjectReport> reports = new ArrayList<>();
    Map<Long, SimulationException> failures = new HashMap<>();
    Effects effects = new Effects();
    for (MetaObject meta : directory.all()) {
      if (endTime != Ticks.NEVER) {
        finishing = Request.start(meta.address);
        finish(meta.state(), endTime, effects, failures);
      }
      reports.add(meta.state().report());
      if (endTime != Ticks.NEVER && plan.spansNodes()) {
        meta.state().discard(); // The reports of all nodes need the room.
      }
    }
    finishing = null;
    boolean busy = endTime == Ticks.NEVER && !pendingByObject(object -> true).isEmpty();
    answers.add(new Answer.Census(reports, busy, failures));
  }

  private void finish(
      ObjectState state, long endTime, Effects effects, Map<Long, SimulationException> failures) {
    try {
      state.finish(endTime, effects);
      if (effects.emissions != null) {
        parts.accounts().emit(effects.emissions);
      }
    } catch (SimulationException thrown) {
      failures.put(state.address().id, thrown);
    }
  }

  Answer.@Nullable Status status(Address<?> object) {
    MetaObject meta = router.table().laneOf(object) == lane ? directory.findIfAny(object) : null;
    return meta == null ? null : status(meta, pendingByObject(object::equals));
  }

  private Answer.Status status(MetaObject meta, Map<Address<?>, List<Request>> pending) {
    Ticks ticks = plan.run().ticks();
    List<Request> requests = pending.getOrDefault(meta.address, List.of());
    List<ProcessedEvent> uncommitted = meta.uncommitted();
    long committed =
        meta.state().events() - uncommitted.stream().filter(event -> event.counted).count();
    Tuning tuning = meta.behaviour().tuning();
    boolean refuses = meta.obstacle() != null;
    Protocol protocol = meta.behaviour().protocol();
    long window = refuses ? 0 : meta.receiveWindow();
    boolean isFixed = !refuses && !meta.behaviour().isAdaptive();
    // A lane that runs alone has no horizon: all that it takes next is safe.
    long egvt =
        solo && router.zones().size() == 1
            ? Math.min(meta.egvt().time(), router.zoneOf(meta.address).latestBehindHorizon() + 1)
            : meta.egvt().time();
    return new Answer.Status(
        meta.address.id,
        meta.address.name(),
        plan.groupNames().get(meta.group),
        lane,
        meta.hosting(),
        (refuses ? tuning.then(Tuning.chandyMisra()) : tuning)
            .risk(refuses ? 0 : ticks.units(protocol.risk()))
            .aggressiveness(ticks.units(isFixed ? protocol.aggressiveness() : window))
            .cancellation(tuning.cancellation().orElse(Tuning.Cancellation.AGGRESSIVE)),
        ticks.units(window),
        ticks.units(meta.state().lvt()),
        ticks.units(egvt),
        ticks.units(
            requests.stream().mapToLong(request -> request.arrival).min().orElse(Ticks.NEVER)),
        requests.size(),
        uncommitted.size(),
        meta.withheld(),
        meta.overhead().plus(new EventCounts(committed, 0, 0, 0, 0)));
  }

  private void retune(Selector objects, Tuning change) {
    for (MetaObject meta : selected(objects)) {
      Tuning changed = plan.protocols().apply(meta.behaviour().tuning(), change);
      String obstacle = plan.protocols().speculates(changed) ? meta.obstacle() : null;
      if (obstacle == null) {
        meta.tell(new MetaObject.Retune(changed));
      }
      answers.add(
          new Answer.Changed(
              obstacle == null
                  ? null
                  : "'" + meta.address.name() + "' refuses optimism: " + obstacle));
    }
    router.local().forEach(Zone::forgetReach);
    directory.all().forEach(meta -> router.zoneOf(meta.address).retuned(meta));
  }

  void rezone(Zones zones, List<Clocks> clocks) {
    List<Resident> all = evict(object -> true);
    router.rezone(zones, clocks);
    all.forEach(router::place);
  }

  /** Objects that trade null messages start afresh, since no promise has foreseen an input. */
  private void inject(List<Request> inputs) {
    if (plan.topology().hasLinks()) {
      evict(this::hasChannels).forEach(router::place);
    }
    for (Request input : inputs) {
      if (router.table().laneOf(input.target) == lane) {
        Zone zone = router.zoneOf(input.target);
        MessageType.obstacle(directory.find(input.target, zone).state(), input)
            .ifPresentOrElse(
                obstacle -> answers.add(new Answer.Changed(obstacle)), () -> zone.schedule(input));
      }
    }
  }

  private void describe(Address<?> address) {
    if (router.table().laneOf(address) == lane) {
      Object object = directory.find(address, router.zoneOf(address)).state().object();
      if (object != null) {
        answers.add(new Answer.Described(object.getClass().getName()));
      }
    }
  }

  private boolean hasChannels(Address<?> object) {
    MetaObject meta = directory.findIfAny(object);
    return meta != null && meta.hasChannels();
  }

  /** Objects that trade null messages start afresh, since those that move forget what they know. */
  private void migrate(LaneTable table) {
    List<Resident> leaving = evict(object -> table.laneOf(object) != lane || hasChannels(object));
    router.follow(table);
    directory.takeWeights(1);
    weighedAt = router.fence();
    leaving.forEach(router::place);
  }

  /** Takes some objects out of the lane. The run must be quiet at a fence. */
  private List<Resident> evict(Predicate<Address<?>> objects) {
    List<Resident> residents = residents(objects);
    List<MetaObject> leaving =
        residents.stream()
            .map(one -> Objects.requireNonNull(directory.findIfAny(one.state().address())))
            .toList();
    leaving.forEach(meta -> meta.tell(MetaObject.Step.VACATE));
    Set<MetaObject> gone = Set.copyOf(leaving);
    for (Zone zone : router.local()) {
      zone.remove(gone, request -> !isLive(request) || objects.test(request.target));
    }
    directory.remove(leaving);
    return residents;
  }

  /** Some objects as they stand, those that are yet to be born included. */
  private List<Resident> residents(Predicate<Address<?>> objects) {
    Map<Address<?>, List<Request>> pending = pendingByObject(objects);
    pending.keySet().forEach(object -> directory.find(object, router.zoneOf(object)));
    List<Resident> residents = new ArrayList<>();
    for (MetaObject meta : matching(objects)) {
      var steering =
          new Resident.Steering(meta.behaviour().tuning(), meta.namedHosting, meta.overhead());
      residents.add(
          new Resident(meta.state(), pending.getOrDefault(meta.address, List.of()), steering));
    }
    return residents;
  }

  /** Without the requests of cancelled timers, which decide nothing. */
  private Map<Address<?>, List<Request>> pendingByObject(Predicate<Address<?>> objects) {
    Map<Address<?>, List<Request>> pending = new LinkedHashMap<>();
    Consumer<Request> add =
        request -> {
          if (isLive(request) && objects.test(request.target) && !isDeadTimer(request)) {
            pending.computeIfAbsent(request.target, first -> new ArrayList<>(2)).add(request);
          }
        };
    router.local().forEach(zone -> zone.forEachPending(add));
    directory.all().forEach(meta -> meta.requestQ().forEach(add));
    return pending;
  }

  private boolean isDeadTimer(Request request) {
    MetaObject meta = directory.findIfAny(request.target);
    return (meta != null ? meta.state() : new ObjectState(plan.run(), request.target))
        .isDeadTimer(request);
  }

  private static boolean isLive(Request request) {
    return !request.cancelled && request.status == 0;
  }

  private List<MetaObject> selected(Selector objects) {
    return matching(object -> selects(objects, object));
  }

  private List<MetaObject> matching(Predicate<Address<?>> objects) {
    return directory.all().stream().filter(meta -> objects.test(meta.address)).toList();
  }

  private boolean selects(Selector objects, Address<?> object) {
    return plan.selects(objects, object, router.zones());
  }
}
