package org.rivalsim.internal.event;

import org.jspecify.annotations.Nullable;
import org.rivalsim.Ref;
import org.rivalsim.internal.state.Immutable;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.state.StablyHashed;

/** An object's identity, which does not depend on where it runs. */
@Immutable
public final class Address<M> implements Ref<M>, StablyHashed {
  private static final long CREATED = 1L << 62;

  /** The sender of inputs, which is no object. */
  public static final Address<?> OUTSIDE = new Address<>(CREATED, 0, "outside", 0);

  /** A declared object's index, or a hash above all indexes for one created during the run. */
  public final long id;

  /** The index of the declared object with which this one is hosted: itself, or its ancestor. */
  public final int home;

  /** The tick at which the object starts. What is sent to it for an earlier one waits. */
  public final long birth;

  private final String name;

  /** Null if any object may send here. */
  private @Nullable Inputs inputs;

  public Address(long id, int home, String name, long birth) {
    this.birth = birth;
    this.id = id;
    this.home = home;
    this.name = name;
  }

  /** The address of this object's nth creation, the same whenever that creation is replayed. */
  public <T> Address<T> child(long n, String childName, long born) {
    long creation = StableHash.mix(StableHash.mix(id) + n);
    long hash = StableHash.mix(creation ^ StableHash.of(childName));
    return new Address<>(CREATED | (hash >>> 2), home, childName, born);
  }

  public boolean isDeclared() {
    return id < CREATED;
  }

  /** The declared senders, or null if any object may send here. */
  public @Nullable Inputs inputs() {
    return inputs;
  }

  /** Only while the model is built. */
  public void restrictTo(Inputs declared) {
    inputs = declared;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long stableHash() {
    return StableHash.mix(id + 1);
  }

  @Override
  public long exactHash() {
    return StableHash.combine(id, birth);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Address<?> that && id == that.id;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(id);
  }

  @Override
  public String toString() {
    return name;
  }
}
