package org.rivalsim.internal.branch;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.internal.branch.Pairing.Difference;
import org.rivalsim.internal.branch.Pairing.Pair;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.object.Layered;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.state.Amendment;
import org.rivalsim.internal.state.DeepCopy;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.WholeCopy;
import org.rivalsim.internal.stepping.Cut;

/** Turns a copy of the trunk into a run of the scenario's build, with the scenario's constants. */
final class Graft implements Amendment {
  private final Change change;
  private final List<Difference> carried;

  /** Gives the trunk's own instance for one of the state in which the trunk began. */
  private final UnaryOperator<Object> live;

  /** Whether to refuse what the state of the run, rather than its code, stands in the way of. */
  private final boolean checks;

  /** What gives each resource its new capacity, by the fork's sites. */
  private final IdentityHashMap<Object, List<Runnable>> resizes = new IdentityHashMap<>();

  Graft(
      Change change,
      Collection<Difference> differences,
      UnaryOperator<Object> live,
      boolean checks) {
    this.change = change;
    this.carried = differences.stream().filter(one -> !change.isSwapped(one.owner())).toList();
    this.live = live;
    this.checks = checks;
  }

  /** The copy of the trunk, with a request for each object that has to react to the change. */
  Cut applyTo(Cut trunk, long time, boolean speculative) {
    Blueprint run = change.after().run();
    Cut cut = trunk.copyOnto(run, this, speculative);
    List<Request> pending = new ArrayList<>(cut.pending());
    for (ObjectState state : cut.states()) {
      List<Runnable> own = resizes.getOrDefault(state.object(), List.of());
      if (!own.isEmpty() || (!change.differences().isEmpty() && state.waitsOnATest())) {
        Address<?> object = state.address();
        pending.add(
            new Request(
                object,
                time,
                0,
                Integer.MIN_VALUE,
                0,
                object,
                -1,
                new Payload.Change(() -> own.forEach(Runnable::run))));
      }
    }
    return new Cut(cut.run(), cut.time(), cut.states(), pending, cut.outcome(), cut.watch());
  }

  @Override
  public boolean isClosed(Object instance) {
    return change.before().run().data().isConstant.test(instance);
  }

  @Override
  public void prepare(DeepCopy copy) {
    Graph graph = copy.graph();
    Blueprint run = change.after().run();
    for (int node = 0; node < graph.size(); node++) {
      Object instance = graph.node(node);
      if (instance instanceof Address<?> address) {
        if (address.isDeclared()) {
          copy.replace(node, run.address(address.home));
        }
        continue;
      }
      Pair pair = change.pairing().ofBefore(instance);
      if (pair != null && change.isSwapped(pair)) {
        copy.replace(node, pair.after);
      } else if (checks && pair == null && isClosed(instance)) {
        requireStillThere(instance);
      }
    }
    for (Difference difference : carried) {
      int node = graph.numberOf(live.apply(difference.owner().before));
      if (node >= 0) {
        copy.copy(node);
      }
    }
    if (checks) {
      requireUntouched();
      requireNoneHandedOver(graph);
    }
  }

  @Override
  public void complete(DeepCopy copy) {
    Function<Pair, @Nullable Object> image =
        pair -> {
          int node = copy.graph().numberOf(live.apply(pair.before));
          return node < 0 ? null : copy.image(node);
        };
    @Nullable Object[] values = carried.stream().map(Difference::after).toArray();
    values =
        new WholeCopy(
                World.class::isInstance,
                change.after().run().data()::isForeign,
                new Rewiring(image))
            .of(values, same -> same);
    for (int at = 0; at < values.length; at++) {
      Object owner = image.apply(carried.get(at).owner());
      if (owner != null) {
        carried.get(at).slot().set(owner, values[at]);
      }
    }
    change
        .capacities()
        .forEach(
            (pair, units) -> {
              if (image.apply(pair) instanceof Layered.Resizable resource) {
                resizes
                    .computeIfAbsent(image.apply(siteOf(pair)), unused -> new ArrayList<>())
                    .add(() -> resource.setCapacity(units));
              }
            });
  }

  /** The first object to which a resource leads is the site that made it. */
  private Pair siteOf(Pair resource) {
    List<Object> met = new ArrayList<>();
    Graph.without(part -> part instanceof SimulationObject && met.add(part))
        .explore(resource.before);
    return Objects.requireNonNull(change.pairing().ofBefore(met.get(0)));
  }

  /** Makes a new value refer to the fork's instances, where it refers to the scenario's. */
  private final class Rewiring implements Amendment {
    private final Function<Pair, @Nullable Object> image;

    Rewiring(Function<Pair, @Nullable Object> image) {
      this.image = image;
    }

    @Override
    public boolean isClosed(Object instance) {
      return change.after().run().data().isConstant.test(instance) || standIn(instance) != null;
    }

    @Override
    public void prepare(DeepCopy copy) {
      for (int node = 0; node < copy.graph().size(); node++) {
        Object standIn = standIn(copy.graph().node(node));
        if (standIn != null) {
          copy.replace(node, standIn);
        }
      }
    }

    private @Nullable Object standIn(Object instance) {
      Pair pair = change.pairing().ofAfter(instance);
      return pair != null && change.isKept(pair) ? image.apply(pair) : null;
    }
  }

  /** An object must not be left with a part of the shared data that the scenario lacks. */
  private void requireStillThere(Object constant) {
    Shape shape = Shape.of(constant.getClass());
    if (shape.hasIdentity
        && change.pairing().isOpen(shape.type)
        && !change.after().run().data().isConstant.test(constant)
        && carried.stream().noneMatch(one -> one.before() == constant)) {
      throw new Refusal(
          "it decides which instances of %s the shared data has, and the run refers to one of them"
              .formatted(shape.type.getSimpleName()));
    }
  }

  /**
   * An array, a collection or a library's instance can only be replaced while it is as it began.
   */
  private void requireUntouched() {
    for (Pair pair : change.pairing().pairs) {
      if (pair.differs
          && !isAsItBegan(pair.before, Collections.newSetFromMap(new IdentityHashMap<>()))) {
        throw new Refusal(
            "it gives the first content of a %s, which the run has changed"
                .formatted(pair.before.getClass().getSimpleName()));
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // What was not copied cannot have changed.
  private boolean isAsItBegan(Object first, Set<Object> seen) {
    Object now = live.apply(first);
    if (now == first || change.isKept(change.pairing().ofBefore(first)) || !seen.add(first)) {
      return true;
    } else if (Pairing.isArrayOfNumbers(first)) {
      return Objects.deepEquals(first, now);
    }
    List<@Nullable Object> then = Pairing.partsOf(first);
    List<@Nullable Object> parts = Pairing.partsOf(now);
    boolean same = then.size() == parts.size();
    for (int at = 0; same && at < then.size(); at++) {
      Object part = then.get(at);
      same =
          part == null
              ? parts.get(at) == null
              : live.apply(part).equals(parts.get(at)) && isAsItBegan(part, seen);
    }
    return same;
  }

  /** Another object gets a copy of what is sent to it, and that copy would keep the old value. */
  private void requireNoneHandedOver(Graph graph) {
    Set<Class<?>> entities = new HashSet<>();
    for (Difference difference : carried) {
      Object owner = difference.owner().before;
      if (!(owner instanceof SimulationObject) && Shape.of(owner.getClass()).canChange(owner)) {
        entities.add(owner.getClass());
      }
    }
    Set<Object> first = Collections.newSetFromMap(new IdentityHashMap<>());
    change.pairing().pairs.stream()
        .filter(pair -> entities.contains(pair.before.getClass()))
        .forEach(pair -> first.add(live.apply(pair.before)));
    for (int node = 0; !entities.isEmpty() && node < graph.size(); node++) {
      if (entities.contains(graph.shape(node).type) && !first.contains(graph.node(node))) {
        throw new Refusal(
            "instances of %s copy it, and some were made or handed over during the run. Give them the whole record"
                .formatted(graph.shape(node).type.getSimpleName()));
      }
    }
  }
}
