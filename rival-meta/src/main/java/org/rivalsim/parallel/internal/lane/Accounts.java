package org.rivalsim.parallel.internal.lane;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.object.Failure;
import org.rivalsim.internal.output.Emission;
import org.rivalsim.internal.rollback.ProcessedEvent;
import org.rivalsim.parallel.internal.metaobject.LaneContext;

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
  @Nullable Failure failure;

  /** Since the lane last took them. */
  long undoneRequests;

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
  private long historyBytes;

  Accounts(int groups) {
    counts = new long[groups * KINDS];
    confirmed = new long[groups];
  }

  void committed(int group, boolean counted) {
    counts[group * KINDS + SAFE] += counted ? 1 : 0;
  }

  void committedThrough(long time) {
    latestCommitted = Math.max(latestCommitted, time);
  }

  void publish(Request request, ProcessedEvent.Output output) {
    committedThrough(request.arrival);
    if (output.emissions() != null) {
      emit(output.emissions());
    }
    if (output.failure() != null) {
      failure = failure == null ? output.failure() : failure.earlier(output.failure());
    }
  }

  void emit(List<Emission> committed) {
    emissions.addAll(committed);
    bytes += (long) BYTES_PER_ITEM * committed.size();
  }

  void speculated(int group, ProcessedEvent event) {
    counts[group * KINDS + SPECULATED] += event.counted ? 1 : 0;
    furthestSpeculated = Math.max(furthestSpeculated, event.request.arrival);
    historyBytes += bytesOf(event);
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

  /** Charges the budget for the slice that has ended, and returns what it added to histories. */
  long charge(MemoryBudget budget, long furthest) {
    long added = historyBytes;
    budget.spend(bytes + added, furthest);
    bytes = 0;
    historyBytes = 0;
    return added;
  }

  /** The safe events so far. */
  long safe() {
    long sum = 0;
    for (int at = SAFE; at < counts.length; at += KINDS) {
      sum += counts[at];
    }
    return sum;
  }

  long latestCommitted() {
    return latestCommitted;
  }

  List<Emission> takeEmissions() {
    List<Emission> taken = emissions;
    emissions = taken.isEmpty() ? taken : new ArrayList<>();
    return taken == emissions ? List.of() : taken;
  }

  List<String> takeWarnings() {
    List<String> taken = List.copyOf(warnings);
    warnings.clear();
    return taken;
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
   * The counts of each group. No MetaObject is told of each commit, so speculative events count as
   * committed once the horizon has passed all that were handled up to some report.
   */
  List<EventCounts> byGroup(long horizon) {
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
      groups.add(
          new EventCounts(
              counts[at + SAFE] + confirmed[group],
              counts[at],
              counts[at + 1],
              counts[at + 2],
              counts[at + 3]));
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
