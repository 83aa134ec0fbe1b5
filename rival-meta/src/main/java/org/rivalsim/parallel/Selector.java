package org.rivalsim.parallel;

import java.util.Locale;

/**
 * Picks the objects that an admin request is for.
 *
 * @param kind how the text is read
 * @param text a name or a glob
 */
public record Selector(Kind kind, String text) {
  /** The ways to pick objects. */
  public enum Kind {
    /** The object with exactly this name. */
    OBJECT,
    /** Those whose names match a glob, in which {@code *} is any text and {@code ?} one letter. */
    GLOB,
    /** Those in the group that was declared with this glob; {@code *} is the rest. */
    GROUP,
    /** Those in this Local Time Warp cluster. */
    CLUSTER
  }

  /** Every object. */
  public static Selector all() {
    return glob("*");
  }

  /** See {@link Kind#OBJECT}. */
  public static Selector object(String name) {
    return new Selector(Kind.OBJECT, name);
  }

  /** See {@link Kind#GLOB}. */
  public static Selector glob(String pattern) {
    return new Selector(Kind.GLOB, pattern);
  }

  /** See {@link Kind#GROUP}. */
  public static Selector group(String glob) {
    return new Selector(Kind.GROUP, glob);
  }

  /** See {@link Kind#CLUSTER}. */
  public static Selector cluster(String name) {
    return new Selector(Kind.CLUSTER, name);
  }

  @Override
  public String toString() {
    return kind.name().toLowerCase(Locale.ROOT) + " '" + text + "'";
  }
}
