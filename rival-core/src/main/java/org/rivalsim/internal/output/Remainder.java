package org.rivalsim.internal.output;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.stats.LoggedRecorder;

/**
 * What an {@link Outcome} keeps for a later end: the requests that were sent past the present one.
 * Objects emit those as {@link Note}s, so only committed ones count, and they outlast their
 * senders. Recorded values come the same way, and go on to a {@link ValueLog}.
 */
public final class Remainder {
  /** The reach of a finite delay that passes the last tick. That of an infinite one is NEVER. */
  public static final long OVERFLOW = Ticks.NEVER - 1;

  private static final long MOST_MESSAGES =
      Math.min(1 << 21, Runtime.getRuntime().maxMemory() >> 11);

  /** What an object says of the time past the end. */
  public sealed interface Note {}

  /** A request that arrives at or past the end. */
  public record Message(
      Address<?> target,
      long arrival,
      int priority,
      long sendTime,
      Address<?> sender,
      int n,
      Object payload)
      implements Note {
    /** Its depth is 0, since its cause lay before the end. */
    public Request request() {
      return new Request(target, arrival, 0, priority, sendTime, sender, n, payload);
    }
  }

  /** Something that will never run, but keeps a run that ends by this tick from having drained. */
  public record Reach(long tick) implements Note {}

  /** From here on, the state is not that of a run with a later end. */
  public record Loss(String reason) implements Note {}

  private List<Message> messages = new ArrayList<>();
  private long latest = -1;
  private boolean reachesForEver;
  private @Nullable String loss;

  private transient @Nullable ValueLog log;

  /** How much of an object's stream the log has, if that includes a part of its tail. */
  private transient @Nullable Map<Long, Long> logged;

  public void logTo(ValueLog values) {
    log = values;
  }

  /** Why the run cannot go on to a later end from here; null if it can. */
  public @Nullable String loss() {
    return loss;
  }

  /** Stops keeping anything. The first reason stands. */
  public void lose(String reason) {
    loss = loss != null ? loss : reason;
    messages = new ArrayList<>();
    log = null;
  }

  /** Returns false for an emitted value that is output. */
  boolean takes(Object value) {
    if (value instanceof LoggedRecorder.Chunk chunk) {
      write(chunk);
    } else if (value instanceof Loss lost) {
      lose(lost.reason);
    } else if (value instanceof Reach reach) {
      reach(reach.tick);
    } else if (value instanceof Message message) {
      reach(message.arrival);
      if (messages.size() >= MOST_MESSAGES) {
        lose("more messages were sent past the end than the heap should hold");
      } else if (loss == null) {
        messages.add(message);
      }
    } else {
      return false;
    }
    return true;
  }

  void ended(ObjectReport report) {
    if (log != null && report.recorder() instanceof LoggedRecorder recorder) {
      write(recorder.tail(report.address()));
      logged().remove(report.address().id);
      log.ended(report.address().id, report.lvt());
    }
  }

  void checked(long tick, Collection<ObjectReport> reports) {
    if (log == null) {
      return;
    }
    List<Long> created = new ArrayList<>();
    for (ObjectReport report : reports) {
      if (report.recorder() instanceof LoggedRecorder recorder) {
        LoggedRecorder.Chunk tail = recorder.tail(report.address());
        write(tail);
        logged().put(tail.object(), tail.end());
        if (!report.address().isDeclared()) {
          created.add(tail.object());
        }
      }
    }
    log.checked(tick, created.stream().mapToLong(Long::longValue).toArray());
  }

  /** Whether anything has lain at or past an end. Without an end, for ever is simply never. */
  boolean reaches(long until) {
    return until == Ticks.NEVER ? latest == OVERFLOW : reachesForEver || latest >= until;
  }

  /** Gives up the messages that arrive before a later end. */
  List<Message> takeBefore(long until) {
    List<Message> due = messages.stream().filter(message -> message.arrival < until).toList();
    messages.removeIf(message -> message.arrival < until);
    return due;
  }

  private void reach(long tick) {
    reachesForEver |= tick == Ticks.NEVER;
    latest = tick == Ticks.NEVER ? latest : Math.max(latest, tick);
  }

  private void write(LoggedRecorder.Chunk chunk) {
    LoggedRecorder.Chunk news = chunk.from(logged().getOrDefault(chunk.object(), 0L));
    if (log != null && news.bytes().length > 0) {
      log.values(news);
    }
  }

  private Map<Long, Long> logged() {
    logged = logged != null ? logged : new HashMap<>();
    return logged;
  }
}
