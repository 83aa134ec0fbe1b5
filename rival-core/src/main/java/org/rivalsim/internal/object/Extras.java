package org.rivalsim.internal.object;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.state.Since;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.stats.LoggedRecorder;
import org.rivalsim.internal.stats.Recorder;

/** The engine state that many objects never need: streams, timers, statistics, waiting messages. */
public final class Extras {
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;
  private static final int MOST_SUSPICIONS = 8;
  private static final long[] NO_LONGS = {};
  private static final String[] NO_PURPOSES = {};

  long emissions;
  long creations;
  @Nullable Recorder recorder;

  /** Messages that the object refused, oldest first. */
  @Nullable List<Object> setAside;

  @Nullable HeldMessages timers;

  /** What the object has sent itself, timers aside. */
  @Nullable HeldMessages ownMessages;

  @Nullable KnownInstances known;

  /** When a hold without end began. */
  long heldForEverAt;

  @Nullable String warning;
  @Nullable String warningIfDrained;

  /** See {@link Forks}. Replaced when it grows, never changed. */
  @Since(3)
  @Nullable List<String> suspicions;

  String[] purposes = NO_PURPOSES;
  long[] streams = NO_LONGS;

  /**
   * The stream of {@code random()}, the only one of most objects. Format 2 has it among the rest.
   */
  @Since(3)
  private long unnamedStream;

  @Since(3)
  private boolean hasUnnamedStream;

  /** The SplitMix64 state at which a stream begins. */
  public static long streamSeed(long seed, long owner, String purpose) {
    return StableHash.mix(StableHash.mix(StableHash.mix(seed) + owner) + StableHash.of(purpose));
  }

  public static long advance(long streamState) {
    return streamState + GOLDEN_GAMMA;
  }

  long nextRandom(String purpose, long seed, Address<?> owner) {
    if (hasUnnamedStream && purpose.isEmpty()) {
      unnamedStream = advance(unnamedStream);
      return StableHash.mix(unnamedStream);
    }
    // Purposes are nearly always literals, so this pass nearly always finds them.
    for (int stream = 0; stream < purposes.length; stream++) {
      if (purposes[stream] == purpose) {
        return nextOf(stream);
      }
    }
    return nextOfAnother(purpose, seed, owner);
  }

  private long nextOf(int stream) {
    streams[stream] = advance(streams[stream]);
    return StableHash.mix(streams[stream]);
  }

  private long nextOfAnother(String purpose, long seed, Address<?> owner) {
    int stream = Arrays.asList(purposes).indexOf(purpose);
    if (stream >= 0) {
      return nextOf(stream);
    }
    // Created objects may share a name, so their id stands in for it.
    long identity = owner.isDeclared() ? StableHash.of(owner.name()) : owner.id;
    long first = advance(streamSeed(seed, identity, purpose));
    if (purpose.isEmpty()) {
      hasUnnamedStream = true;
      unnamedStream = first;
    } else {
      purposes = Arrays.copyOf(purposes, purposes.length + 1);
      streams = Arrays.copyOf(streams, purposes.length);
      purposes[purposes.length - 1] = purpose;
      streams[purposes.length - 1] = first;
    }
    return StableHash.mix(first);
  }

  /** Reads what the next request may need, to bring it into the cache. The value means nothing. */
  int touch() {
    return (timers == null ? 0 : timers.touch()) + (recorder == null ? 0 : 1);
  }

  Recorder recorder(Blueprint run, Address<?> owner) {
    if (recorder == null) {
      // Nobody knows how many objects will be created.
      int objects = owner.isDeclared() ? run.size() : Integer.MAX_VALUE;
      recorder =
          run.isExtensible()
              ? new LoggedRecorder(run.period(), objects)
              : new Recorder(run.period(), objects);
    }
    return recorder;
  }

  HeldMessages timers() {
    if (timers == null) {
      timers = new HeldMessages(0);
    }
    return timers;
  }

  HeldMessages ownMessages() {
    if (ownMessages == null) {
      ownMessages = new HeldMessages(0);
    }
    return ownMessages;
  }

  KnownInstances known() {
    if (known == null) {
      known = new KnownInstances();
    }
    return known;
  }

  void suspect(String warning) {
    List<String> raised = suspicions == null ? List.of() : suspicions;
    if (raised.size() < MOST_SUSPICIONS && !raised.contains(warning)) {
      suspicions = Stream.concat(raised.stream(), Stream.of(warning)).toList();
    }
  }

  void setAside(Object message) {
    if (setAside == null) {
      setAside = new ArrayList<>();
    }
    setAside.add(message);
  }

  boolean hasTimerPastTheEnd() {
    return timers != null
        && timers.anyMatch(
            entry -> entry == HeldMessages.Beyond.END || entry instanceof HeldMessages.Deferred);
  }

  /** Whether a message that waits here passes a test. */
  boolean anyMessage(Predicate<Object> test) {
    return (timers != null && timers.anyMessage(test))
        || (ownMessages != null && ownMessages.anyMessage(test))
        || (setAside != null && setAside.stream().anyMatch(test));
  }

  /** The parts that refer to the model's instances. */
  record Messages(
      @Nullable List<Object> setAside,
      @Nullable HeldMessages timers,
      @Nullable HeldMessages ownMessages,
      @Nullable KnownInstances known) {}

  Messages messages() {
    return new Messages(setAside, timers, ownMessages, known);
  }

  void take(Messages other) {
    setAside = other.setAside;
    timers = other.timers;
    ownMessages = other.ownMessages;
    known = other.known;
  }

  void dropMessages() {
    timers = null;
    ownMessages = null;
    setAside = null;
    known = null;
  }

  /** Shares the messages, which a snapshot saves with the object's fields. */
  Extras copy() {
    Extras copy = new Extras();
    copy.emissions = emissions;
    copy.creations = creations;
    copy.recorder = recorder == null ? null : recorder.copy();
    copy.setAside = setAside == null ? null : new ArrayList<>(setAside);
    copy.timers = timers == null ? null : timers.copy();
    copy.ownMessages = ownMessages == null ? null : ownMessages.copy();
    copy.known = known == null ? null : known.copy();
    copy.heldForEverAt = heldForEverAt;
    copy.unnamedStream = unnamedStream;
    copy.hasUnnamedStream = hasUnnamedStream;
    copy.warning = warning;
    copy.suspicions = suspicions;
    copy.purposes = purposes; // Replaced when it grows, never changed.
    copy.streams = streams.length == 0 ? NO_LONGS : streams.clone();
    return copy;
  }

  long bytes() {
    return 96L
        + 8L * streams.length
        + (setAside == null ? 0 : 4L * setAside.size())
        + (timers == null ? 0 : timers.bytes())
        + (ownMessages == null ? 0 : ownMessages.bytes())
        + (known == null ? 0 : known.bytes())
        + (recorder == null ? 0 : recorder.estimateBytes());
  }
}
