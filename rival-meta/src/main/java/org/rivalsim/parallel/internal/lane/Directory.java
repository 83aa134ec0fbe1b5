package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.Pairing;
import org.rivalsim.parallel.internal.placement.RunPlan;

/** The pairs of one lane. A created object gets its pair with the first request that comes up. */
final class Directory {
  private final RunPlan plan;
  private final Pairing.Host host;

  /** By index, for all lanes of this JVM. Each lane touches only the pairs that it hosts. */
  private final @Nullable MetaObject[] declared;

  /** The indexes of those that this lane hosts. */
  private int[] own = new int[16];

  private final Set<Class<?>> examined = new HashSet<>();
  private int owned;
  private int actors;
  private boolean knowsCreated;
  private final Map<Address<?>, MetaObject> created = new LinkedHashMap<>();

  /**
   * The work of created objects that have ended, by their ancestor; apart from it on another node,
   * by the complement.
   */
  private Map<Integer, Float> workOfEnded = new HashMap<>();

  Directory(RunPlan plan, Pairing.Host host, @Nullable MetaObject[] declared) {
    this.plan = plan;
    this.host = host;
    this.declared = declared;
  }

  MetaObject find(Address<?> address, Zone zone) {
    MetaObject found = findIfAny(address);
    return found != null ? found : admit(new ObjectState(plan.run(), address), null, zone);
  }

  @Nullable MetaObject findIfAny(Address<?> address) {
    return address.isDeclared() ? declared[address.home] : created.get(address);
  }

  /** Brings what a request will need into the cache. The value means nothing. */
  int touch(Request request) {
    MetaObject target = declaredTarget(request);
    return target == null ? 0 : target.touch();
  }

  /** The same for its MetaObject alone. */
  int touchMetaObject(Request request) {
    MetaObject target = declaredTarget(request);
    return target == null ? 0 : target.dealt;
  }

  private @Nullable MetaObject declaredTarget(Request request) {
    return request.target.isDeclared() && !request.cancelled ? declared[request.target.home] : null;
  }

  /**
   * Gives an object a MetaObject. Unless it brings its steering, a created one starts as its
   * ancestor is, or as its group does.
   */
  MetaObject admit(ObjectState state, Resident.@Nullable Steering steering, Zone zone) {
    Address<?> address = state.address();
    int group = plan.group(address);
    MetaObject ancestor = address.isDeclared() || group > 0 ? null : declared[address.home];
    Tuning tuning = ancestor == null ? plan.tuning(group) : ancestor.behaviour().tuning();
    MetaObject meta =
        new MetaObject(state, group, zone, steering == null ? tuning : steering.tuning());
    // Examining walks through the state, so it is done now only to warn of a whole class early.
    SimulationObject<?> object = state.object();
    if (object != null && meta.behaviour().speculates() && examined.add(object.getClass())) {
      meta.examine();
    }
    meta.inherit(steering == null ? EventCounts.NONE : steering.overhead());
    meta.pair(host.fused(meta));
    name(meta, steering == null ? plan.settings().hosting : steering.hosting());
    knowsCreated |= !address.isDeclared() || state.hasCreated();
    if (address.isDeclared()) {
      own = owned < own.length ? own : Arrays.copyOf(own, 2 * owned + 1);
      own[owned++] = address.home;
      declared[address.home] = meta;
    } else {
      created.put(address, meta);
    }
    return meta;
  }

  /** Takes a hosting from the user. AUTO leaves the pair as it is, for the engine to choose. */
  void name(MetaObject meta, Hosting hosting) {
    meta.namedHosting = hosting;
    if (hosting != Hosting.AUTO) {
      host(meta, hosting);
    }
  }

  void host(MetaObject meta, Hosting hosting) {
    if (meta.hosting() != hosting) {
      actors += hosting == Hosting.ACTORS ? 1 : -1;
      meta.pair(hosting == Hosting.ACTORS ? host.actors(meta) : host.fused(meta));
    }
  }

  boolean canHostActors() {
    return host.isReady();
  }

  /** From now on, links no longer tell how soon a request can come. */
  void noteCreation() {
    knowsCreated = true;
  }

  boolean knowsCreated() {
    return knowsCreated;
  }

  /** Forgets the pairs that are leaving. */
  void remove(List<MetaObject> leaving) {
    BitSet indexes = new BitSet();
    for (MetaObject meta : leaving) {
      host(meta, Hosting.FUSED);
      if (meta.address.isDeclared()) {
        indexes.set(meta.address.home);
      } else {
        created.remove(meta.address);
      }
    }
    own = Arrays.stream(own, 0, owned).filter(index -> !indexes.get(index)).toArray();
    owned = own.length;
  }

  /** Forgets a created object once it is gone for good. */
  void retireIfGone(MetaObject meta) {
    if (!meta.address.isDeclared()
        && meta.state().object() == null
        && meta.isSettled()
        && created.remove(meta.address, meta)) {
      host(meta, Hosting.FUSED);
      addWork(meta, workOfEnded);
    }
  }

  Load.Weights takeWeights(long ticks) {
    float[] work = new float[owned];
    for (int at = 0; at < owned; at++) {
      work[at] = takeWork(Objects.requireNonNull(declared[own[at]]));
    }
    Map<Integer, Float> families = workOfEnded;
    workOfEnded = new HashMap<>();
    for (MetaObject meta : created.values()) {
      addWork(meta, families);
    }
    if (plan.spansNodes()) { // What cannot be parted from a declared object counts as its own work.
      for (int at = 0; at < owned; at++) {
        work[at] += Objects.requireNonNullElse(families.remove(own[at]), 0f);
      }
      families =
          families.entrySet().stream()
              .collect(Collectors.toMap(one -> ~one.getKey(), Map.Entry::getValue));
    }
    return new Load.Weights(ticks, Arrays.copyOf(own, owned), work, families);
  }

  private void addWork(MetaObject meta, Map<Integer, Float> families) {
    int home = meta.address.home;
    boolean isApart = plan.spansNodes() && plan.table().unitOf(meta.address) != home;
    families.merge(isApart ? ~home : home, takeWork(meta), Float::sum);
  }

  /** Timings are noisy, so an object's own cost counts only if it is far from the average. */
  private static float takeWork(MetaObject meta) {
    float work = meta.requests * (meta.cost > 3 || 3 * meta.cost < 1 ? meta.cost : 1);
    meta.requests = 0;
    return work;
  }

  List<MetaObject> all() {
    List<MetaObject> all = new ArrayList<>(size());
    for (int at = 0; at < owned; at++) {
      all.add(Objects.requireNonNull(declared[own[at]]));
    }
    all.addAll(created.values());
    return all;
  }

  int size() {
    return owned + created.size();
  }

  /** The number of pairs of created objects. */
  int created() {
    return created.size();
  }

  /** The number of pairs that are actors. */
  int actors() {
    return actors;
  }
}
