package org.rivalsim.parallel;

/** How objects and their MetaObjects are run. Both ways give the same answer. */
public enum Hosting {
  /** Each object is a Pekko actor, paired with a MetaObject actor. This is the default. */
  ACTORS,
  /** Each worker's actor calls its pairs directly: for tiny events, or millions of objects. */
  FUSED
}
