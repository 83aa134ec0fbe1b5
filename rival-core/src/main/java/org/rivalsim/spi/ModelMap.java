package org.rivalsim.spi;

import java.util.List;

/**
 * A drawing of a model, which the dashboard and the report colour by committed load. A model offers
 * one by implementing {@link Source}. Units are free; x runs east and y runs north.
 */
public record ModelMap(List<Point> points, List<Segment> segments) {
  /** Copies the lists, and checks that each segment joins two of the points. */
  public ModelMap {
    points = List.copyOf(points);
    segments = List.copyOf(segments);
    for (Segment segment : segments) {
      if (Math.min(segment.from(), segment.to()) < 0
          || Math.max(segment.from(), segment.to()) >= points.size()) {
        throw new IllegalArgumentException(segment + " ends at a point that is not on the map");
      }
    }
  }

  /** A model that can be drawn. */
  public interface Source {
    /** Returns the map. It is asked for only when it will be shown. */
    ModelMap map();
  }

  /** A place where segments meet. */
  public record Point(double x, double y) {}

  /**
   * A directed line between two points.
   *
   * @param from an index into the points
   * @param to an index into the points
   * @param object the name of the object that carries this segment's load
   * @param counter the object's counter that is the load in the report; may be empty. The dashboard
   *     shows the object's count of committed events instead.
   */
  public record Segment(int from, int to, String object, String counter) {
    /** Creates a segment without a counter, which only the dashboard colours. */
    public Segment(int from, int to, String object) {
      this(from, to, object, "");
    }
  }
}
