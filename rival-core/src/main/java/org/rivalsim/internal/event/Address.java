package org.rivalsim.internal.event;

import org.jspecify.annotations.Nullable;
import org.rivalsim.Ref;
import org.rivalsim.internal.state.Immutable;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.state.StablyHashed;

/** An object's identity, which does not depend on where it runs. */
@Immutable
public final class Address<M> implements Ref<M>, StablyHashed {
  public static final int BUCKETS = 256;
  public static final int NO_BUCKET = -1;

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

  /**
   * The {@link Inputs} of a declared object, or the bucket of a created one; null for none. They
   * share a field since every node holds the addresses of all declared objects.
   */
  private @Nullable Object inputsOrBucket;

  public Address(long id, int home, String name, long birth) {
    this(id, home, name, birth, NO_BUCKET);
  }

  public Address(long id, int home, String name, long birth, int bucket) {
    inputsOrBucket = bucket == NO_BUCKET ? null : (Object) bucket;
    this.birth = birth;
    this.id = id;
    this.home = home;
    this.name = name;
  }

  /** The address of this object's nth creation, the same whenever that creation is replayed. */
  public <T> Address<T> child(long n, String childName, long born, int childBucket) {
    long creation = StableHash.mix(StableHash.mix(id) + n);
    long hash = StableHash.mix(creation ^ StableHash.of(childName));
    return new Address<>(CREATED | (hash >>> 2), home, childName, born, childBucket);
  }

  public boolean isDeclared() {
    return id < CREATED;
  }

  /** The declared senders, or null if any object may send here. */
  public @Nullable Inputs inputs() {
    return inputsOrBucket instanceof Inputs inputs ? inputs : null;
  }

  /** Only while the model is built. */
  public void restrictTo(Inputs declared) {
    inputsOrBucket = declared;
  }

  /**
   * On several nodes, the group of created objects with which this one is hosted in place of its
   * ancestor; else {@link #NO_BUCKET}. It is chosen at creation, and no answer depends on it.
   */
  public int bucket() {
    return inputsOrBucket instanceof Integer bucket ? bucket : NO_BUCKET;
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
    return StableHash.combine(id + (bucket() - NO_BUCKET), birth);
  }

  /** A creation that is undone and done again keeps its id, but may be hosted elsewhere. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other == this || (other instanceof Address<?> that && id == that.id && isHostedAs(that));
  }

  private boolean isHostedAs(Address<?> other) {
    return bucket() == other.bucket() && (bucket() == NO_BUCKET || birth == other.birth);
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
