package org.rivalsim.internal.object;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.internal.state.HashIndex;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.Since;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.state.StateHash;

/**
 * The instances that an object has sent or received in parcels, so that it knows one that comes
 * back. An entry for an instance that the object no longer holds changes nothing that a model can
 * see, so such entries may be {@link #retain dropped} at any time.
 */
final class KnownInstances {
  private static final int SEARCHED = 8;

  /**
   * One instance.
   *
   * @param baseline its {@link #contentHash} when it was last sent or received
   * @param twin the complement of the id of an object that got it at the same time; else 0
   */
  record Entry(Object instance, Payload.Identity identity, long baseline, @Since(3) long twin) {
    boolean hasChanged() {
      return contentHash(instance) != baseline;
    }
  }

  private Entry[] entries = new Entry[4];
  private int size;
  private int limit = SEARCHED;
  private long serial;

  /** Whether the entries cover what the object was given by its factory. */
  boolean coversCaptured;

  // Positions in the entries. Made when there are too many to search, and never copied.
  private transient @Nullable HashIndex byInstance;
  private transient @Nullable HashIndex byId;

  /** Null between requests. */
  private transient @Nullable WeakEntries weak;

  /** Covers an instance with the parts that belong to it alone, and holds only in this JVM. */
  static long contentHash(Object instance) {
    Shape shape = Shape.of(instance.getClass());
    if (!shape.isContainer && !shape.canChange(instance)) {
      return 0;
    }
    return shape.isContainer
        ? StateHash.ofContainer(instance, shape)
        : StateHash.shallow(instance, shape);
  }

  long newId(long owner) {
    return StableHash.combine(StableHash.mix(owner), serial++);
  }

  /** Where the entry of an instance is; negative if it has none. */
  int positionOf(Object instance) {
    Entry revived = weak == null ? null : weak.remove(instance);
    if (revived != null) {
      put(revived);
    }
    if (size > SEARCHED) {
      HashIndex index = byInstance != null ? byInstance : indexInstances();
      int hash = System.identityHashCode(instance);
      int slot = index.first(hash);
      while (slot >= 0 && entries[index.position(slot)].instance != instance) {
        slot = index.next(slot, hash);
      }
      return slot < 0 ? -1 : index.position(slot);
    }
    int at = size - 1;
    while (at >= 0 && entries[at].instance != instance) {
      at--;
    }
    return at;
  }

  Entry at(int position) {
    return entries[position];
  }

  /** Gives an instance another entry, with the same id. */
  void replace(int position, Entry entry) {
    entries[position] = entry;
  }

  @Nullable Entry withId(long id) {
    int at = positionOfId(id);
    return at < 0 ? null : entries[at];
  }

  /** Notes an instance as it now stands. */
  void put(Object instance, Payload.Identity identity, long twin) {
    put(new Entry(instance, identity, contentHash(instance), twin));
  }

  void forEach(Consumer<Entry> visitor) {
    for (int at = 0; at < size; at++) {
      visitor.accept(entries[at]);
    }
  }

  void put(Entry entry) {
    int at = positionOfId(entry.identity.id());
    boolean isNewInstance = at < 0 || entries[at].instance != entry.instance;
    if (at < 0) {
      at = size++;
      entries = at < entries.length ? entries : Arrays.copyOf(entries, 2 * at + 2);
      if (byId != null) {
        byId.add(Long.hashCode(entry.identity.id()), at);
      }
    }
    if (byInstance != null && isNewInstance) {
      byInstance.add(System.identityHashCode(entry.instance), at);
    }
    entries[at] = entry;
  }

  int size() {
    return size;
  }

  /** Has large instances be dropped sooner: a kilobyte pays for as much of a walk as an entry. */
  void countBytes(long bytes) {
    limit = (int) Math.max(0, limit - (bytes >> 10));
  }

  /** Lets the collector have the newest instances, which were only sent, until the request ends. */
  void weakenFrom(int position) {
    weak = weak != null ? weak : new WeakEntries();
    for (int at = position; at < size; at++) {
      weak.add(entries[at]);
    }
    Arrays.fill(entries, position, size, null);
    size = position;
    byInstance = null;
    byId = null;
  }

  void strengthenAll() {
    if (weak != null) {
      weak.forEachAlive(this::put);
      weak = null;
    }
  }

  boolean isBlank() {
    return size == 0 && serial == 0;
  }

  /** Whether enough has been added to pay for a walk through the object's state. */
  boolean isCrowded() {
    return size > limit;
  }

  void retain(Graph held) {
    int kept = 0;
    for (int at = 0; at < size; at++) {
      if (held.contains(entries[at].instance)) {
        entries[kept++] = entries[at];
      }
    }
    size = kept;
    limit = 2 * size + Math.max(SEARCHED, held.size() + held.size() / 2);
    entries = Arrays.copyOf(Arrays.copyOf(entries, size), Math.min(entries.length, limit));
    byInstance = null;
    byId = null;
  }

  /** Turns baselines into marks, 1 for changed, which another JVM can read; and back again. */
  void translateBaselines(boolean toMarks) {
    for (int at = 0; at < size; at++) {
      Entry entry = entries[at];
      long baseline =
          toMarks ? entry.hasChanged() ? 1 : 0 : contentHash(entry.instance) + entry.baseline;
      entries[at] = new Entry(entry.instance, entry.identity, baseline, entry.twin);
    }
  }

  KnownInstances copy() {
    KnownInstances copy = new KnownInstances();
    copy.entries = Arrays.copyOf(entries, size);
    copy.size = size;
    copy.limit = limit;
    copy.serial = serial;
    copy.coversCaptured = coversCaptured;
    return copy;
  }

  long bytes() {
    return 56 + 4L * size;
  }

  private int positionOfId(long id) {
    if (size > SEARCHED) {
      HashIndex index = byId != null ? byId : indexIds();
      int hash = Long.hashCode(id);
      int slot = index.first(hash);
      while (slot >= 0 && entries[index.position(slot)].identity.id() != id) {
        slot = index.next(slot, hash);
      }
      return slot < 0 ? -1 : index.position(slot);
    }
    int at = size - 1;
    while (at >= 0 && entries[at].identity.id() != id) {
      at--;
    }
    return at;
  }

  private HashIndex indexInstances() {
    byInstance = new HashIndex(limit);
    for (int at = 0; at < size; at++) {
      byInstance.add(System.identityHashCode(entries[at].instance), at);
    }
    return byInstance;
  }

  private HashIndex indexIds() {
    byId = new HashIndex(limit);
    for (int at = 0; at < size; at++) {
      byId.add(Long.hashCode(entries[at].identity.id()), at);
    }
    return byId;
  }
}
