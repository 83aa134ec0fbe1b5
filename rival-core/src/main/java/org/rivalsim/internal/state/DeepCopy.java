package org.rivalsim.internal.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A copy of all that can change in a value, with its aliases, cycles and order of iteration. What
 * leads to nothing mutable is shared. No code of the model runs, apart from the hash codes of keys.
 *
 * <p>Make one, say which instances are to be {@link #replace replaced} or {@link #copyInto copied
 * into} others, and {@link #finish} it.
 */
public final class DeepCopy {
  private final Object root;
  private final Graph graph;

  /** What stands for each node; null for the node itself. */
  private final @Nullable Object[] images;

  /** Whether a node's image gets its fields from the node. */
  private final boolean[] written;

  /** Leaves some instances as they are, with all that only they lead to. */
  public DeepCopy(Object root, Predicate<Object> constant) {
    this(root, Graph.without(constant).withEdges().explore(root));
  }

  /** Takes a graph with edges whose first node is the root. */
  DeepCopy(Object root, Graph graph) {
    this.root = root;
    this.graph = graph;
    images = new Object[graph.size()];
    written = new boolean[graph.size()];
  }

  /**
   * A plain copy.
   *
   * @throws UncopyableException if the value holds something that cannot be copied
   */
  @SuppressWarnings("unchecked") // A copy has its original's class.
  public static <T> T of(T value, Predicate<Object> constant) {
    return (T) new DeepCopy(value, constant).finish();
  }

  public Graph graph() {
    return graph;
  }

  /** For each node, whether it is more than a part of a container. */
  public boolean[] independentNodes() {
    boolean[] independent = new boolean[images.length];
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int from = graph.edgeFrom(edge);
      Shape target = graph.shape(graph.edgeTo(edge));
      independent[graph.edgeTo(edge)] |=
          ((from == 0 || independent[from]) && !graph.shape(from).isContainer)
              || (target.kind == Shape.Kind.FIELDS && target.isEntity);
    }
    if (independent.length > 0) {
      independent[0] = true;
    }
    return independent;
  }

  /** Copies a node even if nothing in it can change. */
  public void copy(int node) {
    copyInto(node, graph.shape(node).shallowCopy(graph.node(node)));
  }

  /** The copy is to refer to another instance in place of this node. */
  public void replace(int node, Object other) {
    images[node] = other;
  }

  /** The same, and the other instance takes the node's contents. */
  public void copyInto(int node, Object other) {
    images[node] = other;
    written[node] = true;
  }

  /** What stands for a node in the finished copy. */
  public Object image(int node) {
    Object image = images[node];
    return image != null ? image : graph.node(node);
  }

  public Object finish() {
    for (int node = 0; node < images.length; node++) {
      if (graph.isClosed(node)) {
        continue;
      }
      if (graph.shape(node).kind == Shape.Kind.UNKNOWN) {
        throw Obstacles.refusal(root, graph.node(node));
      } else if (images[node] == null && graph.canChange(node)) {
        copy(node);
      } else if (written[node]) {
        graph.shape(node).overwrite(image(node), graph.node(node));
      }
    }
    copyWhatLeadsToImages();
    boolean hasTables = false;
    for (int node = 0; node < images.length; node++) {
      if (written[node]) {
        Shape shape = graph.shape(node);
        detach(image(node), shape);
        hasTables |= shape.isJdkTable || shape.isLibraryTable || shape.isLibraryKey;
      }
    }
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      redirect(edge);
    }
    if (hasTables) {
      rehash();
    }
    return images.length == 0 ? root : image(0);
  }

  /** Inner tables go first, since the keys of outer ones may hold them. */
  private void rehash() {
    for (int node = images.length - 1; node >= 0; node--) {
      if (written[node] && graph.shape(node).isLibraryKey) {
        LibraryTables.rehashKey(image(node));
      }
    }
    List<Object> libraryTables = new ArrayList<>(0);
    for (int node = images.length - 1; node >= 0; node--) {
      if (written[node] && graph.shape(node).isLibraryTable) {
        if (LibraryTables.losesKeys(graph.node(node), this::isCopied)) {
          throw new UncopyableException(
              Obstacles.place(root, graph.node(node))
                  + " "
                  + LibraryTables.refusal(graph.node(node)).getMessage());
        }
        libraryTables.add(image(node));
      } else if (written[node] && graph.shape(node).isJdkTable) {
        HashTables.rehashIfNeeded(image(node));
      }
    }
    if (!libraryTables.isEmpty()) {
      LibraryTables.rehashIfNeeded(libraryTables);
    }
  }

  private boolean isCopied(Object instance) {
    int node = graph.numberOf(instance);
    return node >= 0 && image(node) != instance;
  }

  /** Most references lead to later nodes, so going backwards nearly always takes one pass. */
  private void copyWhatLeadsToImages() {
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int edge = graph.edgeCount() - 1; edge >= 0; edge--) {
        int to = graph.edgeTo(edge);
        if (images[graph.edgeFrom(edge)] == null && image(to) != graph.node(to)) {
          copy(graph.edgeFrom(edge));
          changed = true;
        }
      }
    }
  }

  /** A copy must not share the views of its original, nor the array of a {@code List.of}. */
  private static void detach(Object copy, Shape shape) {
    shape.clearCaches(copy);
    if (shape.elements != null) {
      shape.elements.set(copy, Objects.requireNonNull(shape.elementsOf(copy)).clone());
    }
  }

  private void redirect(int edge) {
    int from = graph.edgeFrom(edge);
    Object target = images[graph.edgeTo(edge)];
    if (target == null || !written[from]) {
      return;
    }
    int position = graph.edgePosition(edge);
    if (position < 0) {
      graph.slotsOf(graph.shape(from))[~position].set(image(from), target);
    } else {
      Objects.requireNonNull(graph.shape(from).elementsOf(image(from)))[position] = target;
    }
  }
}
