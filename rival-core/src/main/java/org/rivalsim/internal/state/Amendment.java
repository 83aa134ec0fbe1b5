package org.rivalsim.internal.state;

/** Makes a {@link WholeCopy} differ from its original, even in what never changes in a run. */
public interface Amendment {
  /** Whether an instance is not looked into. Unless it is replaced, the copy shares it. */
  boolean isClosed(Object instance);

  /** Says what is replaced, or copied in any case. The copy's graph has values too. */
  void prepare(DeepCopy copy);

  /** May change the images of the finished copy. */
  default void complete(DeepCopy copy) {}
}
