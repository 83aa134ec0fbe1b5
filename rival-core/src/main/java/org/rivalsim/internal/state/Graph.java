package org.rivalsim.internal.state;

import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The instances that some roots lead to, each once, in the order in which they were found. Values
 * are left out. It needs no stack, however long a chain is.
 */
public final class Graph {
  /** Up to twice as many, a search is quicker than an identity hash code. */
  private static final int SMALL = 8;

  /** No array takes more than this part of a sample. */
  private static final int SAMPLED_CONTAINERS = 16;

  private static final int[] NO_EDGES = {};

  private final Predicate<Object> excluded;
  private final boolean mutableOnly;

  /** Null unless values are nodes too. It then says which nodes are not looked into. */
  private @Nullable Predicate<Object> closed;

  private Object[] nodes = new Object[SMALL];
  private Shape[] shapes = new Shape[SMALL];

  /** Open addressing: each node's number plus one. Null while the graph is small. */
  private int @Nullable [] index;

  private int limit = Integer.MAX_VALUE;
  private int sample = Integer.MAX_VALUE;
  private int size;
  private int explored;
  private @Nullable Class<?> lastSkipped;

  /** Where the search ends, if that is found. */
  private @Nullable Object goal;

  /** Three numbers for each reference, if asked for: from, to, and its {@link #edgePosition}. */
  private int[] edges = NO_EDGES;

  private int edgeCount;

  private Graph(Predicate<Object> excluded, boolean mutableOnly) {
    this.excluded = excluded;
    this.mutableOnly = mutableOnly;
  }

  /** An empty graph that leaves out some instances, and so what only they lead to. */
  public static Graph without(Predicate<Object> excluded) {
    return new Graph(excluded, false);
  }

  /** The same, but it also leaves out what is immutable by its class. */
  public static Graph ofMutableWithout(Predicate<Object> excluded) {
    return new Graph(excluded, true);
  }

  /**
   * A graph that also has records and references to objects: all but the JDK's values and enums.
   */
  public static Graph withValues(Predicate<Object> excluded, Predicate<Object> closed) {
    Graph graph = new Graph(excluded, false);
    graph.closed = closed;
    return graph;
  }

  /** Adds a root and all that it leads to. */
  public Graph explore(@Nullable Object root) {
    if (explored < sample) {
      add(root);
    }
    int widest = sample == Integer.MAX_VALUE ? sample : sample / SAMPLED_CONTAINERS;
    for (; explored < size && explored < sample; explored++) {
      Object node = nodes[explored];
      Shape shape = shapes[explored];
      if (closed != null && closed.test(node)) {
        continue;
      }
      Slot[] slots = slotsOf(shape);
      for (int at = 0; at < slots.length; at++) {
        follow(slots[at].reference(node), ~at);
      }
      @Nullable Object[] elements = shape.elementsOf(node);
      int before = size;
      for (int at = 0;
          elements != null && at < elements.length && size - before < widest && explored < sample;
          at++) {
        follow(elements[at], at);
      }
    }
    return this;
  }

  /** The fields that this graph follows. */
  Slot[] slotsOf(Shape shape) {
    return mutableOnly
        ? shape.mutableReferences
        : closed == null ? shape.references : shape.allReferences;
  }

  boolean isClosed(int number) {
    return closed != null && closed.test(nodes[number]);
  }

  /** Has {@link #explore} throw an {@link UncopyableException} soon after so many instances. */
  public Graph limitedTo(int instances) {
    limit = instances;
    return this;
  }

  /**
   * Has {@link #explore} look into about so many instances only: those nearest to the roots, with
   * the first elements of each long array.
   */
  public Graph sampling(int instances) {
    sample = instances;
    return this;
  }

  /** Has {@link #explore} end as soon as it has found an instance. */
  public Graph searching(Object instance) {
    goal = instance;
    return this;
  }

  /** Has the references between instances noted, in the order in which they are found. */
  Graph withEdges() {
    edges = new int[3 * nodes.length];
    return this;
  }

  int edgeCount() {
    return edgeCount;
  }

  int edgeFrom(int edge) {
    return edges[3 * edge];
  }

  int edgeTo(int edge) {
    return edges[3 * edge + 1];
  }

  /** The index of an element, or the complement of an index in {@link #slotsOf} the shape. */
  int edgePosition(int edge) {
    return edges[3 * edge + 2];
  }

  public int size() {
    return size;
  }

  /** About what the instances occupy. */
  public long bytes() {
    long bytes = 0;
    for (int number = 0; number < size; number++) {
      bytes += shapes[number].bytes(nodes[number]);
    }
    return bytes;
  }

  public Object node(int number) {
    return nodes[number];
  }

  public Shape shape(int number) {
    return shapes[number];
  }

  public boolean canChange(int number) {
    return shapes[number].canChange(nodes[number]);
  }

  public boolean contains(Object instance) {
    return numberOf(instance) >= 0;
  }

  /** Negative if the instance is not in the graph. */
  public int numberOf(@Nullable Object instance) {
    int[] table = index;
    if (instance == null || instance.getClass() == lastSkipped) {
      return -1;
    } else if (table != null) {
      return table[slotOf(instance, table)] - 1;
    }
    int number = size - 1;
    while (number >= 0 && nodes[number] != instance) {
      number--;
    }
    return number;
  }

  private void follow(@Nullable Object target, int position) {
    int number = add(target);
    if (number >= 0 && edges != NO_EDGES) {
      int at = 3 * edgeCount++;
      if (at == edges.length) {
        edges = Arrays.copyOf(edges, 4 * at);
      }
      edges[at] = explored;
      edges[at + 1] = number;
      edges[at + 2] = position;
    }
  }

  private int add(@Nullable Object instance) {
    if (instance == null
        || instance instanceof String
        || instance instanceof Enum
        || instance.getClass() == lastSkipped) {
      return -1;
    }
    Shape shape = Shape.of(instance.getClass());
    if (mutableOnly ? shape.isImmutable : shape.isValue && (closed == null || shape.isJdk)) {
      lastSkipped = shape.type;
      return -1;
    }
    int known = numberOf(instance);
    if (known >= 0 || excluded.test(instance) || shape.isSentinel(instance)) {
      return known;
    }
    if (size == nodes.length) {
      if (size > limit) {
        throw new UncopyableException(
            "it holds over " + limit + " instances, too many to snapshot in this heap");
      }
      nodes = Arrays.copyOf(nodes, 4 * size);
      shapes = Arrays.copyOf(shapes, 4 * size);
      index = null;
    }
    if (instance == goal) {
      sample = 0;
    }
    nodes[size] = instance;
    shapes[size++] = shape;
    if (index != null) {
      index[slotOf(instance, index)] = size;
    } else if (size > 2 * SMALL) {
      int[] table = new int[2 * nodes.length];
      for (int number = 0; number < size; number++) {
        table[slotOf(nodes[number], table)] = number + 1;
      }
      index = table;
    }
    return size - 1;
  }

  private int slotOf(Object instance, int[] table) {
    int slot = System.identityHashCode(instance) & (table.length - 1);
    while (table[slot] != 0 && nodes[table[slot] - 1] != instance) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }
}
