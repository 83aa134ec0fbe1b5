package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.SimulationException;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.clusters.Clocks;
import org.rivalsim.internal.object.Effects;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.rollback.ProcessedEvent;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.Protocol;
import org.rivalsim.parallel.Selector;
import org.rivalsim.parallel.internal.metaobject.LaneContext;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.ObjectHandle;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.Zones;
import org.rivalsim.parallel.internal.protocol.Protocols;

/** How a lane carries out each {@link ControlCommand}. */
final class Commands {
  private final Lane lane;
  private List<Answer> answers = new ArrayList<>();

  Commands(Lane lane) {
    this.lane = lane;
  }

  List<Answer> takeAnswers() {
    List<Answer> taken = answers;
    answers = taken.isEmpty() ? taken : new ArrayList<>();
    return taken == answers ? List.of() : taken;
  }

  void carryOut(ControlCommand command) {
    if (command instanceof ControlCommand.Rewind) {
      rewind();
    } else if (command instanceof ControlCommand.Census) {
      census(Ticks.NEVER);
    } else if (command instanceof ControlCommand.Finish finish) {
      census(finish.endTime());
    } else if (command instanceof ControlCommand.Save
        || command instanceof ControlCommand.HandOver) {
      save();
    } else if (command instanceof ControlCommand.Inspect inspect) {
      inspect(inspect.objects());
    } else if (command instanceof ControlCommand.Retune retune) {
      retune(retune.objects(), retune.change());
    } else if (command instanceof ControlCommand.Rehost rehost) {
      for (ObjectHandle pair : selected(rehost.objects())) {
        lane.hostings.set(pair, rehost.hosting());
        answers.add(new Answer.Changed(null));
      }
    } else if (command instanceof ControlCommand.Migrate migrate) {
      migrate(migrate.table());
    }
  }

  private void rewind() {
    for (MetaObject meta : List.copyOf(lane.fossils.holders())) {
      meta.handle().withMetaObject(MetaObject::rewind);
    }
    lane.accounts.undidAllBeyond(lane.fence);
    lane.router.local().forEach(Zone::undidAllBeyondFence);
  }

  /** Lets the objects finish first, unless the end is NEVER. */
  private void census(long endTime) {
    Map<Address<?>, List<Request>> pending = pendingByObject(object -> endTime == Ticks.NEVER);
    List<ObjectReport> reports = new ArrayList<>();
    Map<Long, SimulationException> failures = new HashMap<>();
    Effects effects = new Effects();
    for (ObjectHandle pair : lane.directory.all()) {
      lane.active = endTime == Ticks.NEVER ? null : Request.start(pair.meta.address);
      pair.withObject(
          state -> {
            if (endTime != Ticks.NEVER) {
              finish(state, endTime, effects, failures);
            }
            reports.add(state.report());
          });
    }
    lane.active = null;
    boolean busy =
        pending.entrySet().stream()
            .anyMatch(entry -> !live(entry.getKey(), entry.getValue()).isEmpty());
    answers.add(new Answer.Census(reports, busy, failures));
  }

  private void finish(
      ObjectState state, long endTime, Effects effects, Map<Long, SimulationException> failures) {
    try {
      state.finish(endTime, effects);
      if (effects.emissions != null) {
        lane.accounts.emit(effects.emissions);
      }
    } catch (SimulationException thrown) {
      failures.put(state.address().id, thrown);
    }
  }

  private void save() {
    Map<Address<?>, List<Request>> pending = pendingByObject(object -> true);
    pending.keySet().forEach(lane.directory::find); // Objects that are yet to be born.
    for (ObjectHandle pair : lane.directory.all()) {
      List<Request> requests =
          live(pair.meta.address, pending.getOrDefault(pair.meta.address, List.of()));
      var steering =
          new Resident.Steering(
              pair.meta.behaviour().tuning(),
              pair.meta.longRequests == HostingChooser.NAMED ? pair.hosting() : Hosting.AUTO);
      pair.withObject(
          state -> answers.add(new Answer.Saved(new Resident(state, requests, steering))));
    }
  }

  /** Without the requests of cancelled timers, which decide nothing. */
  private List<Request> live(Address<?> object, List<Request> requests) {
    ObjectHandle pair = lane.directory.findIfAny(object);
    ObjectState state = pair != null ? pair.peek() : new ObjectState(lane.plan.run(), object);
    return requests.stream().filter(request -> !state.isDeadTimer(request)).toList();
  }

  private void inspect(Selector objects) {
    Map<Address<?>, List<Request>> pending = pendingByObject(object -> selects(objects, object));
    for (ObjectHandle pair : selected(objects)) {
      pair.withMetaObject(meta -> answers.add(status(pair, pending)));
    }
  }

  Answer.@Nullable Status status(Address<?> object) {
    ObjectHandle pair =
        lane.router.table.laneOf(object) == lane.number ? lane.directory.findIfAny(object) : null;
    return pair == null ? null : status(pair, pendingByObject(object::equals));
  }

  private Answer.Status status(ObjectHandle pair, Map<Address<?>, List<Request>> pending) {
    MetaObject meta = pair.meta;
    Ticks ticks = lane.plan.run().ticks();
    List<Request> requests = live(meta.address, pending.getOrDefault(meta.address, List.of()));
    List<ProcessedEvent> uncommitted = meta.uncommitted();
    Tuning tuning = meta.behaviour().tuning();
    Protocol protocol = meta.behaviour().protocol();
    return new Answer.Status(
        meta.address.id,
        meta.address.name(),
        lane.plan.groupNames().get(meta.group),
        lane.number,
        pair.hosting(),
        (meta.behaviour().obstacle() == null ? tuning : tuning.then(Tuning.chandyMisra()))
            .risk(ticks.units(protocol.risk()))
            .aggressiveness(ticks.units(protocol.aggressiveness()))
            .cancellation(tuning.cancellation().orElse(Tuning.Cancellation.AGGRESSIVE)),
        ticks.units(pair.peek().lvt()),
        // A lane that runs alone has no horizon: all that it takes next is safe.
        ticks.units(
            Math.min(
                meta.egvt().time(),
                lane.runsAlone()
                    ? lane.router.zoneOf(meta.address).latestBehindHorizon() + 1
                    : Ticks.NEVER)),
        ticks.units(
            requests.stream().mapToLong(request -> request.arrival).min().orElse(Ticks.NEVER)),
        requests.size(),
        uncommitted.size(),
        meta.withheld(),
        new EventCounts(
            pair.peek().events() - uncommitted.stream().filter(event -> event.counted).count(),
            meta.countOf(LaneContext.Count.ROLLED_BACK),
            meta.countOf(LaneContext.Count.ANTI_MESSAGES),
            meta.countOf(LaneContext.Count.NULL_MESSAGES),
            meta.countOf(LaneContext.Count.CLOSING_MESSAGES)));
  }

  private void retune(Selector objects, Tuning change) {
    Protocols protocols = lane.plan.protocols();
    for (ObjectHandle pair : selected(objects)) {
      Tuning changed = protocols.apply(pair.meta.behaviour().tuning(), change);
      String obstacle = pair.meta.behaviour().obstacle();
      if (obstacle != null && protocols.speculates(changed)) {
        answers.add(
            new Answer.Changed("'" + pair.meta.address.name() + "' refuses optimism: " + obstacle));
      } else {
        pair.withMetaObject(meta -> meta.retune(changed));
        answers.add(new Answer.Changed(null));
      }
    }
    lane.router.local().forEach(Zone::forgetReach);
    lane.directory.all().forEach(pair -> lane.router.zoneOf(pair.meta.address).retuned(pair.meta));
  }

  void rezone(Zones zones, List<Clocks> clocks) {
    List<ObjectHandle> pairs = lane.directory.all();
    pairs.forEach(pair -> pair.withMetaObject(MetaObject::vacateQueues));
    lane.fossils.holders().clear();
    List<Request> requests = takeRequests(object -> true);
    lane.router.rezone(zones, clocks);
    pairs.forEach(
        pair -> pair.withMetaObject(meta -> meta.moveTo(lane.router.zoneOf(meta.address))));
    requests.forEach(request -> lane.router.zoneOf(request.target).schedule(request));
  }

  private void migrate(LaneTable table) {
    lane.router.table = table;
    Predicate<Address<?>> leaves = object -> table.laneOf(object) != lane.number;
    List<ObjectHandle> leaving =
        lane.directory.all().stream().filter(pair -> leaves.test(pair.meta.address)).toList();
    leaving.forEach(pair -> pair.withMetaObject(MetaObject::vacateQueues));
    List<Request> requests = takeRequests(leaves);
    lane.fossils.holders().removeIf(meta -> leaves.test(meta.address));
    lane.promising.removeIf(meta -> leaves.test(meta.address));
    lane.directory.removeIf(leaves);
    for (ObjectHandle pair : leaving) {
      lane.router.send(new Migration(pair.meta, lane.directory.release(pair), pair.hosting()));
    }
    requests.forEach(lane.router::send);
    lane.meter.migrated(leaving.size());
  }

  /** Takes in a pair from another lane. */
  void settle(Migration migration) {
    Zone zone = lane.router.zoneOf(migration.target);
    lane.directory
        .add(migration.meta, migration.state, migration.hosting)
        .withMetaObject(meta -> meta.moveTo(zone));
  }

  /** Removes the live requests of some objects from the pending sets. */
  private List<Request> takeRequests(Predicate<Address<?>> objects) {
    List<Request> taken = new ArrayList<>();
    for (Zone zone : lane.router.local()) {
      zone.pending.removeIf(
          request -> !isLive(request) || (objects.test(request.target) && taken.add(request)));
    }
    return taken;
  }

  private Map<Address<?>, List<Request>> pendingByObject(Predicate<Address<?>> objects) {
    Map<Address<?>, List<Request>> pending = new LinkedHashMap<>();
    Consumer<Request> add =
        request -> {
          if (isLive(request) && objects.test(request.target)) {
            pending.computeIfAbsent(request.target, first -> new ArrayList<>(2)).add(request);
          }
        };
    lane.router.local().forEach(zone -> zone.pending.forEach(add));
    lane.directory.all().forEach(pair -> pair.meta.requestQ().forEach(add));
    return pending;
  }

  private static boolean isLive(Request request) {
    return !request.cancelled && request.status == 0;
  }

  private List<ObjectHandle> selected(Selector objects) {
    return lane.directory.all().stream()
        .filter(pair -> selects(objects, pair.meta.address))
        .toList();
  }

  private boolean selects(Selector objects, Address<?> object) {
    return lane.plan.selects(objects, object, lane.router.zones);
  }
}
