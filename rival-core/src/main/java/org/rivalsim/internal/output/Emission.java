package org.rivalsim.internal.output;

/**
 * Something an object hands to the world outside the model, with its place in the order of output.
 *
 * @param depth orders causes before effects within a tick
 * @param object the emitter's id
 * @param serial counts the emitter's emissions
 * @param value an {@code Output}, an {@code Event}, or the {@link ObjectReport} of a created object
 *     that has ended; or something for the {@link Remainder}
 */
public record Emission(long time, int depth, long object, long serial, Object value)
    implements Comparable<Emission> {
  @Override
  public int compareTo(Emission other) {
    if (time != other.time) {
      return Long.compare(time, other.time);
    }
    if (depth != other.depth) {
      return Integer.compare(depth, other.depth);
    }
    return object != other.object
        ? Long.compare(object, other.object)
        : Long.compare(serial, other.serial);
  }
}
