package org.rivalsim.cli.internal.timeline;

import java.util.List;

/**
 * What the chosen objects, resources and processes did from one time to another.
 *
 * @param cutShort whether it became full, so that the rest of the run is missing
 */
public record Timeline(double from, double to, boolean cutShort, List<Group> groups) {
  static final Timeline NONE = new Timeline(0, 0, false, List.of());

  /** A site with its resources and lines, or all processes, or all plain objects. */
  public record Group(String name, List<Track> tracks) {}

  /** One row. Its slices are in order of time, and only a {@link Kind#STAY} overlaps others. */
  public record Track(String name, List<Slice> slices) {}

  /**
   * A span of time on a track, or a moment.
   *
   * @param detail may be empty
   * @param value of a {@link Kind#LEVEL}
   */
  public record Slice(
      Kind kind, double start, double end, String name, String detail, double value) {}

  public enum Kind {
    /** A process is at the site of this name. What it does there lies within the slice. */
    STAY,
    WAIT,
    DELAY,
    USE,
    TRAVEL,
    /** The process of this name holds the resource. */
    CLAIM,
    /** A plain object holds, busy with the message of this name. */
    HOLD,
    /** The length of a line, or the content of a store or a container. */
    LEVEL,
    /** A moment: a message arrives. */
    REQUEST,
    /** A moment: a process acquires, releases, puts, takes or sends another on a journey. */
    ACTION,
    /** A moment: a process is interrupted, loses a resource or gives up. */
    INTERRUPT;

    public boolean isMoment() {
      return this == REQUEST || this == ACTION || this == INTERRUPT;
    }
  }
}
