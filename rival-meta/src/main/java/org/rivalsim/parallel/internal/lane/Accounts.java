package org.rivalsim.parallel.internal.lane;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.object.Failure;
import org.rivalsim.internal.output.Emission;
import org.rivalsim.internal.rollback.ProcessedEvent;
import org.rivalsim.parallel.internal.metaobject.LaneContext;
import org.rivalsim.parallel.internal.optimism.Optimism;

/**
 * What a lane's objects have done: counts, the memory that it takes, and what is to be reported.
 */
@SuppressWarnings("EnumOrdinal") // Only indexes into the counts.
final class Accounts {
  /** Roughly what a processed event, a request with its message or a record of output occupies. */
  private static final int BYTES_PER_ITEM = 96;

  private static final int MOST_WARNINGS = 20;
  private static final int SAFE = LaneContext.Count.values().length;
  private static final int SPECULATED = SAFE + 1;
  private static final int KINDS = SPECULATED + 1;

  /** How many events each group had speculated on when none was later than a tick. */
  @SuppressWarnings("ArrayRecordComponent") // Marks are never compared.
  private record Mark(long furthest, long[] counts) {}

  /** The earliest that has committed. */
  private @Nullable Failure failure;

  // Since the lane last took them.
  private long undoneRequests;
  private int turns;

  private final long[] counts;
  private final ArrayDeque<Mark> marks = new ArrayDeque<>();

  /** By group: speculative events that are known to have committed. */
  private final long[] confirmed;

  private List<Emission> emissions = new ArrayList<>();
  private final Set<String> warned = new HashSet<>();
  private final List<String> warnings = new ArrayList<>();
  private long latestCommitted;
  private long furthestSpeculated = -1;
  private long bytes;
  private long migrations;

  /** By group: the counts up to the last report. */
  private final EventCounts[] reported;

  private int reportedActors;

  Accounts(int groups) {
    counts = new long[groups * KINDS];
    confirmed = new long[groups];
    reported = new EventCounts[groups];
    Arrays.fill(reported, EventCounts.NONE);
  }

  void turnEnded(int group, int committed) {
    counts[group * KINDS + SAFE] += committed;
    turns++;
  }

  @Nullable Failure failure() {
    return failure;
  }

  void committedThrough(long time) {
    latestCommitted = Math.max(latestCommitted, time);
  }

  void publish(Request request, ProcessedEvent.Output output) {
    committedThrough(request.arrival);
    if (output.emissions() != null) {
      emit(output.emissions());
    }
    failure = Failure.earlier(failure, output.failure());
  }

  void emit(List<Emission> committed) {
    emissions.addAll(committed);
    bytes += (long) BYTES_PER_ITEM * committed.size();
  }

  /** Returns the bytes that the event adds to its history. */
  long speculated(int group, ProcessedEvent event) {
    counts[group * KINDS + SPECULATED] += event.counted ? 1 : 0;
    furthestSpeculated = Math.max(furthestSpeculated, event.request.arrival);
    long added = bytesOf(event);
    bytes += added;
    return added;
  }

  void undone(ProcessedEvent event) {
    undoneRequests++;
    bytes -= bytesOf(event);
  }

  /** A signal for another lane stays in memory until that lane has come as far. */
  void sentAway() {
    bytes += BYTES_PER_ITEM;
  }

  void count(int group, LaneContext.Count what) {
    counts[group * KINDS + what.ordinal()]++;
  }

  /** One object stands for all of which the same is said. */
  void warn(Address<?> object, String deed) {
    if (warned.size() < MOST_WARNINGS && warned.add(deed)) {
      warnings.add("Object '" + object.name() + "' " + deed + ".");
    }
  }

  void migrated(int objects) {
    migrations += objects;
  }

  int takeTurns() {
    int taken = turns;
    turns = 0;
    return taken;
  }

  Optimism.Slice takeSlice(int handled, long furthest, long lead, long idleGap) {
    Optimism.Slice slice =
        new Optimism.Slice(handled, undoneRequests, bytes, furthest, lead, idleGap);
    undoneRequests = 0;
    bytes = 0;
    return slice;
  }

  /** What has happened since the last report. */
  LaneReport takeReport(
      List<Answer> answers, int actors, long horizon, @Nullable String holder, Moment heldAt) {
    LaneReport report =
        new LaneReport(
            emissions.isEmpty() ? List.of() : emissions,
            answers,
            List.copyOf(warnings),
            failure,
            takeCounts(horizon),
            migrations,
            actors - reportedActors,
            latestCommitted,
            holder,
            heldAt);
    emissions = emissions.isEmpty() ? emissions : new ArrayList<>();
    warnings.clear();
    migrations = 0;
    reportedActors = actors;
    return report;
  }

  /** After a rewind at the fence, nothing that the lane has handled lies at or beyond it. */
  void undidAllBeyond(long fence) {
    furthestSpeculated = Math.min(furthestSpeculated, fence - 1);
    marks.clear();
  }

  private void confirmAll() {
    marks.clear();
    furthestSpeculated = -1;
    confirm(counts);
  }

  /**
   * What each group has added to its counts. No MetaObject is told of each commit, so speculative
   * events count as committed once the horizon has passed all that were handled up to some report.
   */
  private List<EventCounts> takeCounts(long horizon) {
    if (furthestSpeculated < horizon) {
      confirmAll();
    } else if (marks.isEmpty() || marks.getLast().furthest < furthestSpeculated) {
      marks.addLast(new Mark(furthestSpeculated, counts.clone()));
    }
    while (!marks.isEmpty() && marks.getFirst().furthest < horizon) {
      confirm(marks.removeFirst().counts);
    }
    List<EventCounts> groups = new ArrayList<>(confirmed.length);
    for (int group = 0, at = 0; group < confirmed.length; group++, at += KINDS) {
      EventCounts before = reported[group];
      EventCounts added =
          new EventCounts(
              counts[at + SAFE] + confirmed[group] - before.committed(),
              counts[at] - before.rolledBack(),
              counts[at + 1] - before.antiMessages(),
              counts[at + 2] - before.nullMessages(),
              counts[at + 3] - before.closingMessages());
      reported[group] = before.plus(added);
      groups.add(added);
    }
    return groups;
  }

  private void confirm(long[] then) {
    for (int group = 0, at = 0; group < confirmed.length; group++, at += KINDS) {
      confirmed[group] = Math.max(confirmed[group], then[at + SPECULATED] - counts[at]);
    }
  }

  private static long bytesOf(ProcessedEvent event) {
    long items = 1;
    for (Request sent = event.sent; sent != null; sent = sent.sibling) {
      items++;
    }
    List<Emission> output = event.output == null ? null : event.output.emissions();
    return event.snapshotBytes() + BYTES_PER_ITEM * (items + (output == null ? 0 : output.size()));
  }
}
