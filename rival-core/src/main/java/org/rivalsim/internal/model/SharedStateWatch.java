package org.rivalsim.internal.model;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.internal.state.Libraries;
import org.rivalsim.internal.state.ModelClasses;
import org.rivalsim.internal.state.Obstacles;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.StateHash;

/**
 * Notices changes to what several objects of a parallel run can reach, which no rollback undoes and
 * workers race for. A changed static field or {@code Shared} gets a warning. An instance that two
 * objects hold in their fields fails the run if it changes. Thread-safe.
 */
public final class SharedStateWatch {
  /** The share of a run's time that looking may take. */
  private static final int PAUSE_FACTOR = 200;

  private static final long SHORTEST_PAUSE_NANOS = 2_000_000;

  /** How many instances of each constant are searched for a generator. */
  private static final int SAMPLED = 256;

  private static final long LEAST_HEAP_BYTES = 1 << 20;

  /** About eight bits for each of the smallest instances. */
  private static final int HEAP_BYTES_PER_BIT = 4;

  /** A captured instance that only one object of this node holds. Another node may hold it too. */
  public record Holding(long id, String type, String holder, boolean changed) {}

  /** What one node has seen. */
  public record Findings(List<String> warnings, List<String> errors, List<Holding> holdings) {}

  private record Watched(LongSupplier hash, long baseline, String complaint, boolean fatal) {}

  private record Held(Object instance, long id, long baseline, String holder) {}

  private final BuildData data;
  private final List<Watched> watched = new ArrayList<>();
  private final List<Held> held = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<String> errors = new ArrayList<>();
  private final Set<Object> common = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Object> covered = Collections.newSetFromMap(new IdentityHashMap<>());
  private long nextLook = System.nanoTime();
  private boolean watchesConstants;

  /**
   * Starts watching, before any of these objects runs.
   *
   * @param otherNodes whether the run has objects in other JVMs as well
   */
  public SharedStateWatch(BuildData data, Iterable<ObjectState> objects, boolean otherNodes) {
    this.data = data;
    watchConstants(false);
    findCommonInstances(objects, otherNodes);
  }

  /**
   * Watches a sequential run, in which objects may share what they like. Only a shared generator
   * gets a warning: with a library's, the model does not show that it shares anything.
   */
  public SharedStateWatch(BuildData data) {
    this.data = data;
    watchConstants(true);
  }

  /**
   * A fork shares the constants with its origin, so a sequential run must not change them either.
   */
  public synchronized void watchForFork() {
    if (!watchesConstants) {
      look();
      watched.clear();
      watchConstants(false);
    }
  }

  private void watchConstants(boolean onlyGenerators) {
    watchesConstants = !onlyGenerators;
    for (Field field : data.ownStatics()) {
      watchConstant(
          () -> ModelClasses.valueOf(field),
          "static field " + ModelClasses.nameOf(field),
          "No rollback restores it, and workers and forks race for it, so the result may not be the sequential one. Keep it in a field of one object.",
          onlyGenerators);
    }
    for (SharedData<?> shared : data.shared()) {
      watchConstant(
          shared::get,
          shared.toString(),
          "Unless it only caches, the result may not be the sequential one.",
          onlyGenerators);
    }
  }

  private void watchConstant(
      Supplier<@Nullable Object> value, String name, String advice, boolean onlyGenerators) {
    Graph sample = Graph.ofMutableWithout(data::isForeign).sampling(SAMPLED).explore(value.get());
    Object generator =
        IntStream.range(0, sample.size())
            .filter(at -> Libraries.isGenerator(sample.shape(at).type))
            .mapToObj(sample::node)
            .reduce(null, (outer, inner) -> inner);
    if (generator != null) {
      watch(
          () -> StateHash.of(generator, none -> false),
          "Objects draw from one %s in the %s. No rollback restores a shared generator and workers race for it, so each parallel run differs. Draw from random(), or give each object a generator of its own."
              .formatted(generator.getClass().getTypeName(), name),
          false);
    }
    if (!onlyGenerators) {
      watch(
          () -> StateHash.of(value.get(), part -> part == generator || data.isForeign(part)),
          "The " + name + " changed during the run. " + advice,
          false);
    }
  }

  /** Watches objects that have come from another node too. No object may be running. */
  public synchronized void admit(Iterable<ObjectState> objects) {
    findCommonInstances(objects, true);
  }

  /** Looks now and then while objects run, so as to catch what changes and changes back. */
  public synchronized void lookIfDue() {
    long began = System.nanoTime();
    if (began - nextLook >= 0 && !watched.isEmpty()) {
      look();
      long ended = System.nanoTime();
      nextLook = ended + Math.max(SHORTEST_PAUSE_NANOS, PAUSE_FACTOR * (ended - began));
    }
  }

  public synchronized Findings findings() {
    look();
    List<Holding> holdings =
        held.stream()
            .map(
                one ->
                    new Holding(
                        one.id,
                        one.instance.getClass().getTypeName(),
                        one.holder,
                        StateHash.shallow(one.instance) != one.baseline))
            .toList();
    return new Findings(List.copyOf(warnings), List.copyOf(errors), holdings);
  }

  /**
   * The warnings of all nodes.
   *
   * @throws SimulationException if objects have shared an instance that changed
   */
  public static List<String> judge(List<Findings> nodes) {
    Map<Long, Holding> first = new HashMap<>();
    for (Findings node : nodes) {
      if (!node.errors.isEmpty()) {
        throw new SimulationException(node.errors.get(0));
      }
      for (Holding one : node.holdings) {
        Holding other = first.putIfAbsent(one.id, one);
        if (other != null && !other.holder.equals(one.holder) && (one.changed || other.changed)) {
          throw new SimulationException(complaint(other.holder, one.holder, one.type, ""));
        }
      }
    }
    return nodes.stream().flatMap(node -> node.warnings.stream()).distinct().toList();
  }

  private void look() {
    for (Iterator<Watched> each = watched.iterator(); each.hasNext(); ) {
      Watched one = each.next();
      if (hasChanged(one)) {
        (one.fatal ? errors : warnings).add(one.complaint);
        each.remove();
      }
    }
  }

  private static boolean hasChanged(Watched one) {
    try {
      return one.hash.getAsLong() != one.baseline;
    } catch (RuntimeException changedWhileRead) {
      return true;
    }
  }

  private void watch(LongSupplier hash, String complaint, boolean fatal) {
    watched.add(new Watched(hash, hash.getAsLong(), complaint, fatal));
  }

  /** Irreversible objects may share what stands for the world outside, so they are left out. */
  private void findCommonInstances(Iterable<ObjectState> objects, boolean otherNodes) {
    IdentityHashMap<Object, String> holders = new IdentityHashMap<>();
    held.forEach(one -> holders.putIfAbsent(one.instance, one.holder));
    Predicate<Object> mayRecur = otherNodes ? recurringIn(objects) : instance -> true;
    for (ObjectState state : objects) {
      Object object = objectIfWatched(state);
      if (object == null) {
        continue;
      }
      String name = state.address().name();
      Graph graph = Graph.ofMutableWithout(data.isConstant.or(covered::contains)).explore(object);
      for (int number = 0; number < graph.size(); number++) {
        Object node = graph.node(number);
        String other =
            covered.contains(node)
                ? null
                : mayRecur.test(node) ? holders.putIfAbsent(node, name) : holders.get(node);
        Long id = otherNodes && graph.canChange(number) ? data.captured().idOf(node) : null;
        if (id != null) {
          held.add(new Held(node, id, StateHash.shallow(node), name));
        }
        if (other != null && !other.equals(name)) {
          String place = " (" + Obstacles.place(object, node) + " it)";
          watchCommon(node, complaint(other, name, node.getClass().getTypeName(), place));
        }
      }
    }
    data.setCommon(common);
  }

  private static @Nullable Object objectIfWatched(ObjectState state) {
    Object object = state.object();
    return object == null || state.isIrreversible() || Shape.of(object.getClass()).isFlat()
        ? null
        : object;
  }

  /**
   * Holds for every instance that two of the objects reach, and for a few more. A table of all
   * instances would take about as much room as they do, which a well-filled node does not have.
   */
  private Predicate<Object> recurringIn(Iterable<ObjectState> objects) {
    Runtime jvm = Runtime.getRuntime();
    // The heap may grow between the two readings, whose difference can then be negative.
    long used = Math.max(LEAST_HEAP_BYTES, jvm.totalMemory() - jvm.freeMemory());
    int bits = (int) Math.min(Integer.MAX_VALUE, used / HEAP_BYTES_PER_BIT);
    BitSet once = new BitSet(bits);
    BitSet twice = new BitSet(bits);
    for (ObjectState state : objects) {
      Graph graph = Graph.ofMutableWithout(data.isConstant).explore(objectIfWatched(state));
      for (int number = 0; number < graph.size(); number++) {
        int bit = System.identityHashCode(graph.node(number)) % bits;
        (once.get(bit) ? twice : once).set(bit);
      }
    }
    return instance -> twice.get(System.identityHashCode(instance) % bits);
  }

  private void watchCommon(Object root, String complaint) {
    Graph graph = Graph.ofMutableWithout(data.isConstant).explore(root);
    List<Object> nodes = IntStream.range(0, graph.size()).mapToObj(graph::node).toList();
    covered.addAll(nodes);
    // What may do I/O stays in its holders' state, which keeps them from speculating.
    if (Obstacles.find(root, graph).isEmpty()) {
      common.addAll(nodes);
    }
    if (IntStream.range(0, graph.size()).anyMatch(graph::canChange)) {
      watch(() -> StateHash.of(root, data.isConstant), complaint, true);
    }
  }

  private static String complaint(String one, String other, String type, String place) {
    return "Objects '%s' and '%s' share one %s%s, and it changed during the run. In parallel that has no one answer: give each object its own, or keep it in one object and send that one messages."
        .formatted(one, other, type, place);
  }
}
