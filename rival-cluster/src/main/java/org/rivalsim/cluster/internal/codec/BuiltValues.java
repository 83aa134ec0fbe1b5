package org.rivalsim.cluster.internal.codec;

import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.state.InstanceIndex;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.state.Values;

/**
 * Keeps the identity of the immutable instances that a model builds, such as a catalogue of
 * products. One travels with its contents and an id, and a reader that has built the same takes its
 * own. A build that has changed since therefore costs only the identity.
 */
final class BuiltValues {
  private final InstanceIndex index;

  BuiltValues(@Nullable Blueprint run) {
    index = run == null ? new InstanceIndex(type -> false) : run.data().indexEverything();
  }

  boolean contains(Object instance) {
    return index.contains(instance);
  }

  @Nullable Long idOf(Object instance) {
    Long id = index.idOf(instance);
    return id != null && Values.isValue(instance, part -> Shape.of(part.getClass()).isImmutable)
        ? id
        : null;
  }

  /** The instance with this id if a copy is the same as it, and else the copy. */
  Object original(long id, Object copy) {
    Object own = index.find(id);
    return own != null && (own == copy || hash(own) == hash(copy)) ? own : copy;
  }

  private static long hash(Object instance) {
    return StableHash.of(instance);
  }
}
