package org.rivalsim.internal.rollback;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.object.Effects;
import org.rivalsim.internal.object.Snapshot;

/**
 * One object's processed events, newest first: McAffer's stateQ, with the requests between two
 * snapshots. A snapshot is taken every k requests. If it costs c requests and each request brings r
 * rollbacks, c/k + rk/2 is least at k = sqrt(2c/r).
 *
 * <p>Invariant: the oldest event has a snapshot, so any event can be undone.
 */
public final class History {
  /** Bounds a history's length, unless its snapshot alone costs more than so many requests. */
  private static final int LONGEST_INTERVAL = 64;

  /** Events after which the counts are halved, so that the rate of rollbacks stays recent. */
  private static final int MEMORY = 1024;

  private @Nullable ProcessedEvent newest;

  /** No event is later than this. It spares most arrivals a look at the newest. */
  private long latestArrival;

  // Events with a snapshot, where the history can be cut: the newest, and the next to commit.
  private @Nullable ProcessedEvent newestSaved;
  private @Nullable ProcessedEvent cut;

  /** No earlier than the cut, which by then has left the cache. */
  private long cutArrival;

  private int untilSnapshot;
  private int processed;
  private int rollbacks;

  public boolean isEmpty() {
    return newest == null;
  }

  public long latestArrival() {
    return latestArrival;
  }

  /** Whether a request, or a later one, has been processed. */
  public boolean hasReached(Request request) {
    return request.arrival <= latestArrival
        && newest != null
        && request.compareTo(newest.request) <= 0;
  }

  /** Whether the next request must be preceded by a snapshot. */
  public boolean isSnapshotDue() {
    return untilSnapshot <= 0;
  }

  /** Adds an event that had no snapshot before it, since none was due. */
  public ProcessedEvent add(Request request, Effects effects) {
    return append(new ProcessedEvent(request, effects, null, newest));
  }

  /**
   * Adds an event with the snapshot before it.
   *
   * @param cost that of the snapshot, in requests
   */
  public ProcessedEvent add(Request request, Effects effects, Snapshot before, float cost) {
    if (processed > MEMORY) {
      processed /= 2;
      rollbacks /= 2;
    }
    float rate = (rollbacks + 0.5f) / (processed + 32);
    untilSnapshot =
        (int) Math.min(Math.max(LONGEST_INTERVAL, cost), 1 + Math.sqrt(2 * cost / rate));
    newestSaved = new ProcessedEvent(request, effects, before, newest);
    return append(newestSaved);
  }

  private ProcessedEvent append(ProcessedEvent event) {
    newest = event;
    latestArrival = event.request.arrival;
    untilSnapshot--;
    processed++;
    return event;
  }

  /**
   * Removes every event from a request on, newest first.
   *
   * @return how the object gets back to just before them; null if there were none
   */
  public @Nullable Restoration undoFrom(Request first, Consumer<ProcessedEvent> undone) {
    ProcessedEvent earliest = null;
    for (ProcessedEvent event; (event = newest) != null && hasReached(first); earliest = event) {
      newest = event.previous;
      cut = event == cut ? null : cut;
      undone.accept(event);
    }
    if (earliest == null) {
      return null;
    }
    rollbacks++;
    untilSnapshot = 0;
    newestSaved = null;
    ArrayDeque<Request> replay = new ArrayDeque<>();
    ProcessedEvent from = earliest;
    while (from.snapshot == null) {
      from = Objects.requireNonNull(from.previous, "a committed request is undone");
      replay.addFirst(from.request);
    }
    return new Restoration(from.snapshot, List.copyOf(replay));
  }

  /** The events at or after a moment, newest first. */
  public List<ProcessedEvent> since(Moment moment) {
    List<ProcessedEvent> events = new ArrayList<>();
    for (ProcessedEvent event = newest;
        event != null && !isBefore(event, moment);
        event = event.previous) {
      events.add(event);
    }
    return events;
  }

  /** Whether every event lies before a moment. */
  public boolean endsBefore(Moment moment) {
    return newest == null || latestArrival < moment.time() || isBefore(newest, moment);
  }

  /**
   * Drops events that no rollback to a moment or later can need. It walks through none, so it lags:
   * what was there at one call goes at the first call after it has committed.
   */
  public void collectFossils(Moment committed) {
    if (cut != null && cutArrival < committed.time()) {
      cut.previous = null;
      cut = null;
    }
    if (cut == null) {
      cut = newestSaved;
      cutArrival = latestArrival;
      newestSaved = null;
    }
  }

  /** Forgets all events, which must be committed. */
  public void clear() {
    newest = null;
    newestSaved = null;
    cut = null;
    untilSnapshot = 0;
  }

  private static boolean isBefore(ProcessedEvent event, Moment moment) {
    return event.request.isBefore(moment.time(), moment.depth());
  }
}
