package org.rivalsim.internal.event;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.StateHash;

/**
 * A message with its place in the order of events: (arrival, depth, priority, send time, sender,
 * n). No two live requests share a place, and a replay gives each the place it had.
 */
public class Request extends Signal implements Comparable<Request> {
  /** The depth of the request that starts a declared object: before all else at time 0. */
  public static final int START_DEPTH = -1;

  public final long arrival;

  /** 0, or the parent's depth + 1 at the parent's tick, so that no child precedes its parent. */
  public final int depth;

  public final int priority;
  public final long sendTime;
  public final Address<?> sender;

  /** How many sends the sender had made before at this send time. */
  public final int n;

  /** The model's message, or a {@link Payload}. */
  public final Object message;

  /** For the sender's engine: the next message that the same request sent. */
  public @Nullable Request sibling;

  /** For the receiver's engine: what has become of this request. */
  public byte status;

  /** For the receiver's engine: it has been annihilated, and is dropped when it comes up. */
  public boolean cancelled;

  /** For the sender's engine: set before sending if an anti-message may follow. */
  public boolean speculative;

  /** The bucket of each object that this request has created, for coasting forward over it. */
  public transient short @Nullable [] buckets;

  public Request(
      Address<?> target,
      long arrival,
      int depth,
      int priority,
      long sendTime,
      Address<?> sender,
      int n,
      Object message) {
    super(target);
    this.arrival = arrival;
    this.depth = depth;
    this.priority = priority;
    this.sendTime = sendTime;
    this.sender = sender;
    this.n = n;
    this.message = message;
  }

  /** The first request of a declared object. */
  public static Request start(Address<?> object) {
    return new Request(object, 0, START_DEPTH, 0, 0, object, -1, Payload.Start.START);
  }

  /** A request in the same place, of which no engine has made a note. */
  public final Request carrying(Object other) {
    return new Request(target, arrival, depth, priority, sendTime, sender, n, other);
  }

  /** Whether this request lies before the moment (time, depth). */
  public final boolean isBefore(long time, int atDepth) {
    return arrival < time || (arrival == time && depth < atDepth);
  }

  public final Moment moment() {
    return new Moment(arrival, depth);
  }

  public final boolean isToSelf() {
    return target.equals(sender);
  }

  /** Brings this, its sender's address and its message into the cache. The value means nothing. */
  public final int touch() {
    return n + sender.home + (message instanceof Payload ? 1 : 0);
  }

  /** Whether the receiver could not tell this request from the other, so that either will do. */
  public final boolean repeats(Request other, Predicate<Object> constant) {
    return target.equals(other.target)
        && compareTo(other) == 0
        && alike(message, other.message, constant);
  }

  private static boolean alike(Object one, Object other, Predicate<Object> constant) {
    if (one instanceof Payload.Parcel) {
      return StateHash.of(one, constant) == StateHash.of(other, constant);
    } else if (one instanceof Payload.Held held) {
      return other instanceof Payload.Held again
          && held.serial == again.serial
          && held.isTimer == again.isTimer;
    }
    // A model's equals may ignore a field, so the structure has to agree as well.
    return !(one instanceof Payload)
        && one.equals(other)
        && StateHash.of(one, constant) == StateHash.of(other, constant);
  }

  @Override
  public final int compareTo(Request other) {
    return arrival != other.arrival ? Long.compare(arrival, other.arrival) : breakTie(other);
  }

  private int breakTie(Request other) {
    if (depth != other.depth) {
      return Integer.compare(depth, other.depth);
    }
    if (priority != other.priority) {
      return Integer.compare(priority, other.priority);
    }
    if (sendTime != other.sendTime) {
      return Long.compare(sendTime, other.sendTime);
    }
    if (sender.id != other.sender.id) {
      return Long.compare(sender.id, other.sender.id);
    }
    if (n != other.n || sender.equals(other.sender)) {
      return Integer.compare(n, other.n);
    }
    // One sender's creation is being undone, on another lane than that of the creation done again.
    return Long.compare(sender.exactHash(), other.sender.exactHash());
  }

  @Override
  public String toString() {
    return sender + " -> " + target + " at tick " + arrival + " depth " + depth + ": " + message;
  }
}
