package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.List;
import org.rivalsim.EventCounts;
import org.rivalsim.parallel.internal.meta.Turn;

/** A lane's counters for each group of objects. */
final class Tallies {
  private static final int KINDS = 5;

  private final long[] counts;

  Tallies(int groups) {
    counts = new long[groups * KINDS];
  }

  void add(int group, Turn turn) {
    int at = group * KINDS;
    counts[at] += turn.committed;
    if ((turn.rolledBack | turn.antiMessages | turn.nullMessages | turn.closingMessages) != 0) {
      counts[at + 1] += turn.rolledBack;
      counts[at + 2] += turn.antiMessages;
      counts[at + 3] += turn.nullMessages;
      counts[at + 4] += turn.closingMessages;
    }
  }

  void commit(int group, int events) {
    counts[group * KINDS] += events;
  }

  List<EventCounts> byGroup() {
    List<EventCounts> groups = new ArrayList<>(counts.length / KINDS);
    for (int at = 0; at < counts.length; at += KINDS) {
      groups.add(
          new EventCounts(
              counts[at], counts[at + 1], counts[at + 2], counts[at + 3], counts[at + 4]));
    }
    return groups;
  }
}
