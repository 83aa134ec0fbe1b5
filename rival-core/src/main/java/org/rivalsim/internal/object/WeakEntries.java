package org.rivalsim.internal.object;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Payload;

/**
 * Entries of {@link KnownInstances} that do not keep their instances alive. In the middle of a
 * request only the collector can tell what the model still holds, since that may be in a local
 * variable.
 */
final class WeakEntries {
  private record Noted(Payload.Identity identity, long baseline) {}

  private static final class Key extends WeakReference<Object> {
    private final int hash;

    Key(Object instance, @Nullable ReferenceQueue<Object> queue) {
      super(instance, queue);
      hash = System.identityHashCode(instance);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Object instance = get();
      return other == this
          || (instance != null && other instanceof Key key && key.get() == instance);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  private final Map<Reference<?>, Noted> entries = new LinkedHashMap<>();
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  /** Takes the entry of an instance that has been sent once. */
  void add(KnownInstances.Entry entry) {
    for (Reference<?> gone; (gone = collected.poll()) != null; ) {
      entries.remove(gone);
    }
    entries.put(
        new Key(entry.instance(), collected), new Noted(entry.identity(), entry.baseline()));
  }

  KnownInstances.@Nullable Entry remove(Object instance) {
    Noted noted = entries.remove(new Key(instance, null));
    return noted == null ? null : entryOf(instance, noted);
  }

  void forEachAlive(Consumer<KnownInstances.Entry> visitor) {
    entries.forEach(
        (key, noted) -> {
          Object instance = key.get();
          if (instance != null) {
            visitor.accept(entryOf(instance, noted));
          }
        });
  }

  private static KnownInstances.Entry entryOf(Object instance, Noted noted) {
    return new KnownInstances.Entry(instance, noted.identity, noted.baseline, 0);
  }
}
