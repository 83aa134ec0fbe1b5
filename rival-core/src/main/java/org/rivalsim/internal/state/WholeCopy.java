package org.rivalsim.internal.state;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DeepCopy} that will run beside its original, and so must not share a cache with it. It
 * also copies what {@code transient} fields refer to, where that is plain data.
 */
public final class WholeCopy {
  private record Link(int node, Slot slot, Object target) {}

  private final Predicate<Object> constant;
  private final Predicate<Object> foreign;
  private final @Nullable Amendment amendment;
  private final Graph graph;
  private final Map<Shape, List<Slot>> transients = new HashMap<>();
  private final Set<Object> uncopyable = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Takes which instances are never copied, and which belong to a library that is no mere data. */
  public WholeCopy(Predicate<Object> constant, Predicate<Object> foreign) {
    this(constant, foreign, null);
  }

  /** The same, for a copy that may differ from its original. */
  public WholeCopy(
      Predicate<Object> constant, Predicate<Object> foreign, @Nullable Amendment amendment) {
    this.amendment = amendment;
    this.constant = constant;
    this.foreign = foreign;
    graph =
        (amendment == null
                ? Graph.without(constant)
                : Graph.withValues(constant, amendment::isClosed))
            .withEdges();
  }

  /**
   * Call it once.
   *
   * @param relink gives what a transient field is to hold in place of what is not copied
   * @throws UncopyableException if the value holds something that cannot be copied
   */
  @SuppressWarnings("unchecked") // A copy has its original's class.
  public <T> T of(T value, UnaryOperator<@Nullable Object> relink) {
    graph.explore(value);
    List<Link> links = followTransients();
    DeepCopy copy = new DeepCopy(value, graph);
    if (amendment != null) {
      amendment.prepare(copy);
    }
    Object root = copy.finish();
    for (Link link : links) {
      Object holder = copy.image(link.node);
      int target = graph.numberOf(link.target);
      if (holder != graph.node(link.node)) {
        link.slot.set(holder, target >= 0 ? copy.image(target) : relink.apply(link.target));
      }
    }
    if (amendment != null) {
      amendment.complete(copy);
    }
    return (T) root;
  }

  private List<Link> followTransients() {
    List<Link> links = new ArrayList<>();
    for (int node = 0; node < graph.size(); node++) {
      for (Slot slot : transients.computeIfAbsent(graph.shape(node), WholeCopy::transientsOf)) {
        Object target = slot.get(graph.node(node));
        if (target != null && !graph.isClosed(node)) {
          links.add(new Link(node, slot, target));
          graph.explore(isPlainData(target) ? target : null);
        }
      }
    }
    return links;
  }

  private static List<Slot> transientsOf(Shape shape) {
    return shape.fields.stream()
        .filter(slot -> !slot.isState && !slot.isCache && !slot.isJdk() && !slot.isPrimitive())
        .toList();
  }

  private boolean isPlainData(Object target) {
    if (constant.test(target) || uncopyable.contains(target)) {
      return false;
    }
    boolean[] meetsLibrary = {false};
    Predicate<Object> ends =
        part ->
            constant.test(part) || graph.contains(part) || (meetsLibrary[0] |= foreign.test(part));
    Graph parts = Graph.without(ends).explore(target);
    if (meetsLibrary[0]
        || IntStream.range(0, parts.size())
            .anyMatch(part -> parts.shape(part).kind == Shape.Kind.UNKNOWN)) {
      uncopyable.add(target);
      return false;
    }
    return true;
  }
}
