package org.rivalsim.cli;

import java.util.List;
import java.util.Map;
import org.rivalsim.EventCounts;

/**
 * A live run at one moment, as {@code GET /api/status} reports it. Field names are those of the
 * JSON, and so are fixed.
 *
 * @param state {@code running}, {@code paused} or {@code finished}
 * @param seconds real time since the run began
 * @param mostRolledBack objects with the most requests undone, most first
 * @param holdingGvt objects with the earliest unfinished work, earliest first
 */
record Status(
    String state,
    double gvt,
    double until,
    double seconds,
    long heapBytes,
    EventCounts events,
    List<Group> groups,
    List<Spread> nodes,
    List<Culprit> mostRolledBack,
    List<Culprit> holdingGvt) {

  /** The objects that a glob selects, with the least and greatest of their local times. */
  record Group(
      String match,
      long objects,
      Map<String, Object> tuning,
      EventCounts events,
      double minLvt,
      double maxLvt) {}

  record Spread(String name, double minLvt, double maxLvt) {}

  record Culprit(String object, double value) {}

  /** The real time still needed at the pace so far, or NaN if that cannot be told. */
  double secondsLeft() {
    return Double.isFinite(until) && gvt > 0 ? seconds * (until - gvt) / gvt : Double.NaN;
  }

  /** The share of all requests handled that were undone. */
  static double waste(EventCounts events) {
    long handled = events.committed() + events.rolledBack();
    return handled == 0 ? 0 : (double) events.rolledBack() / handled;
  }
}
