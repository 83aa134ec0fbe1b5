package org.rivalsim;

/**
 * What a run, or a group of its objects, did. Only {@code committed} is repeatable.
 *
 * @param committed requests handled for good
 * @param rolledBack requests handled and undone
 * @param antiMessages messages sent and then cancelled
 * @param nullMessages promises sent on demand to conservative neighbours
 * @param closingMessages promises that a link will carry nothing more
 */
public record EventCounts(
    long committed, long rolledBack, long antiMessages, long nullMessages, long closingMessages) {
  /** Nothing at all. */
  public static final EventCounts NONE = new EventCounts(0, 0, 0, 0, 0);

  /** The sum of these counts and others. */
  public EventCounts plus(EventCounts other) {
    return new EventCounts(
        committed + other.committed,
        rolledBack + other.rolledBack,
        antiMessages + other.antiMessages,
        nullMessages + other.nullMessages,
        closingMessages + other.closingMessages);
  }
}
