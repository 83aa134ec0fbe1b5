package org.rivalsim.examples.queueing.network;

import java.util.ArrayDeque;

/**
 * Blocking after service, among the stations of one facility. A job that finds no room keeps its
 * server. A place that comes free goes to the most urgent such job that has been blocked longest.
 */
final class Blocking {
  record Blocked(Node at, Visit visit) {}

  private final Facility facility;

  /**
   * Stations that may have room for a blocked job. A list of work, as a long line must not recurse.
   */
  private final ArrayDeque<Node> toOffer = new ArrayDeque<>();

  private long tickets;

  Blocking(Facility facility) {
    this.facility = facility;
  }

  /** Takes a finished job, which holds its server until {@link #moveOn} finds room for it. */
  void add(Node at, Visit visit) {
    visit.blocking = tickets++;
    for (int station : visit.next) {
      Node target = facility.node(station);
      target.awaitedBy.put(place(visit), new Blocked(at, visit));
      toOffer.add(target);
    }
  }

  void mayHaveRoom(Node node) {
    if (!node.awaitedBy.isEmpty()) {
      toOffer.add(node);
    }
  }

  boolean hasWork() {
    return !toOffer.isEmpty();
  }

  /** Moves every blocked job that now can, and those that can because of it. */
  void moveOn() {
    for (Node node = toOffer.poll(); node != null; node = toOffer.poll()) {
      Blocked first = node.awaitedBy.isEmpty() ? null : node.awaitedBy.firstEntry().getValue();
      if (first != null && node.hasRoomFor(first.visit.onward)) {
        remove(first.visit);
        Node target = ShortestQueue.choose(facility, first.at, first.visit);
        first.at.unblock(first.visit, target);
        target.arrive(first.visit.onward, Double.NaN, true);
        mayHaveRoom(node);
      }
    }
  }

  private void remove(Visit visit) {
    for (int station : visit.next) {
      facility.node(station).awaitedBy.remove(place(visit));
    }
  }

  private static Place place(Visit visit) {
    return new Place(visit.onward.jobClass().priority(), 0, visit.blocking);
  }
}
