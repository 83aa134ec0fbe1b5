package org.rivalsim.parallel;

/** How objects and their MetaObjects are run. All ways give the same answer. */
public enum Hosting {
  /** Each object is a Pekko actor, paired with a MetaObject actor. */
  ACTORS,
  /** Each worker calls its pairs directly: for tiny events, or millions of objects. */
  FUSED,

  /**
   * A pair is two actors where its messages cost under 5% of the run, and else fused. The default.
   */
  AUTO
}
