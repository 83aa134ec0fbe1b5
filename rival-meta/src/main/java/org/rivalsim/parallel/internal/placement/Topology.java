package org.rivalsim.parallel.internal.placement;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Inputs;
import org.rivalsim.internal.model.Blueprint;

/** The declared links, seen from their senders, and the placement that they suggest. */
public final class Topology {
  private static final int[] NONE = {};

  /** Keeps rounding from putting the first object of a lane on the lane before. */
  private static final double NUDGE = 1e-6;

  private final Blueprint run;
  private final int[] successors;

  /** Where each object's successors begin, and where the last one's end. Empty without links. */
  private final int[] starts;

  private int links;

  public Topology(Blueprint run) {
    this.run = run;
    int[] counts = new int[run.size() + 1];
    for (int to = 0; to < run.size(); to++) {
      for (int from : predecessors(to)) {
        counts[from]++;
        links++;
      }
    }
    // All in one array, since every node holds those of all objects.
    starts = links == 0 ? NONE : counts;
    for (int at = 1; at < starts.length; at++) {
      starts[at] += starts[at - 1];
    }
    successors = new int[links];
    for (int to = run.size() - 1; to >= 0; to--) {
      for (int from : predecessors(to)) {
        successors[--starts[from]] = to;
      }
    }
  }

  public boolean hasLinks() {
    return links > 0;
  }

  /** Whether an object has a declared link, or says that it has none coming in. */
  public boolean isLinked(Address<?> object) {
    return object.isDeclared() && (object.inputs() != null || successors(object.home).length > 0);
  }

  /** The objects to which this one has a link, ascending. */
  public int[] successors(int object) {
    return links == 0 ? NONE : Arrays.copyOfRange(successors, starts[object], starts[object + 1]);
  }

  /** Each object's lane, if every lane gets an equal part of the {@link #positions}. */
  public int[] defaultLanes(int lanes) {
    return lanes(positions(lanes), lanes);
  }

  /**
   * Lays the objects out in [0, 1), those that talk close together: at the model's own positions,
   * or else in declared or linked order, whichever is cut less by so many lanes.
   */
  private double[] positions(int lanes) {
    double[] declared = layOut(index -> index);
    if (links == 0 || lanes == 1) {
      return declared;
    }
    int[] ranks = breadthFirstRanks();
    double[] linked = layOut(index -> ranks[index]);
    return cut(lanes(linked, lanes)) < cut(lanes(declared, lanes)) ? linked : declared;
  }

  /** The objects in the order of their {@link #positions}. */
  public int[] line(int lanes) {
    double[] positions = positions(lanes);
    return IntStream.range(0, positions.length)
        .boxed()
        .sorted(Comparator.comparingDouble(at -> positions[at]))
        .mapToInt(at -> at)
        .toArray();
  }

  private double[] layOut(IntUnaryOperator rank) {
    double[] positions = new double[run.size()];
    for (int index = 0; index < positions.length; index++) {
      double own = run.position(index);
      positions[index] =
          Double.isNaN(own) ? (rank.applyAsInt(index) + NUDGE) / positions.length : own;
    }
    return positions;
  }

  private static int[] lanes(double[] positions, int lanes) {
    int[] laneOf = new int[positions.length];
    for (int index = 0; index < laneOf.length; index++) {
      laneOf[index] = Math.min(lanes - 1, (int) (positions[index] * lanes));
    }
    return laneOf;
  }

  /** The second search starts where the first ended, at an edge of the graph. */
  private int[] breadthFirstRanks() {
    int[] order = breadthFirst(breadthFirst(0)[run.size() - 1]);
    int[] ranks = new int[order.length];
    for (int rank = 0; rank < order.length; rank++) {
      ranks[order[rank]] = rank;
    }
    return ranks;
  }

  private int[] breadthFirst(int start) {
    int[] order = new int[run.size()];
    boolean[] seen = new boolean[order.length];
    int found = 0;
    int nextRoot = 0;
    for (int visited = 0; visited < order.length; visited++) {
      if (visited == found) {
        while (visited > 0 && seen[nextRoot]) {
          nextRoot++;
        }
        order[found++] = visited == 0 ? start : nextRoot;
        seen[order[visited]] = true;
      }
      int object = order[visited];
      for (int[] neighbours : new int[][] {successors(object), predecessors(object)}) {
        for (int neighbour : neighbours) {
          if (!seen[neighbour]) {
            seen[neighbour] = true;
            order[found++] = neighbour;
          }
        }
      }
    }
    return order;
  }

  private int cut(int[] laneOf) {
    int cut = 0;
    for (int from = 0; from < laneOf.length; from++) {
      for (int to : successors(from)) {
        cut += laneOf[from] == laneOf[to] ? 0 : 1;
      }
    }
    return cut;
  }

  private int[] predecessors(int object) {
    Inputs inputs = run.address(object).inputs();
    return inputs == null ? NONE : IntStream.range(0, inputs.size()).map(inputs::sender).toArray();
  }
}
