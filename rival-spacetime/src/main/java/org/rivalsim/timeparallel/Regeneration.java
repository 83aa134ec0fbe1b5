package org.rivalsim.timeparallel;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.rivalsim.spacetime.internal.Crew;
import org.rivalsim.timeparallel.Regenerative.Point;

/** Fujimoto 6.2: find a known state in each segment, then simulate from each to the next. */
final class Regeneration {
  private Regeneration() {}

  static <S, T extends Totals<T>> Solution<S, T> solve(
      Crew crew, Regenerative<S, T> model, Split split, S initial) {
    List<Optional<Point<S>>> found =
        crew.map(
            (int) split.segments() - 1, i -> model.firstPoint(split.from(i + 1), split.to(i + 1)));
    List<Point<S>> points = new ArrayList<>(List.of(new Point<>(0, initial)));
    long searched = 0;
    for (int segment = 1; segment < split.segments(); segment++) {
      Optional<Point<S>> point = found.get(segment - 1);
      long reached = point.map(Point::item).orElse(split.to(segment));
      if (reached < split.from(segment) || reached > split.to(segment)) {
        throw new IllegalStateException(
            "The regeneration point at item %d lies outside the items searched, %d to %d"
                .formatted(reached, split.from(segment), split.to(segment)));
      }
      searched += reached - split.from(segment);
      point.ifPresent(points::add);
    }

    int last = points.size() - 1;
    List<Stretch<S, T>> stretches =
        crew.map(
            points.size(),
            i -> {
              long to = i == last ? split.items() : points.get(i + 1).item();
              return model.run(points.get(i).state(), points.get(i).item(), to);
            });
    for (int i = 0; i < last; i++) {
      requireMatch(stretches.get(i).end(), points.get(i + 1));
    }
    Stretch<S, T> whole = stretches.stream().reduce(Stretch::then).orElseThrow();
    return new Solution<>(whole.end(), whole.totals(), points.size(), 1, searched);
  }

  private static <S> void requireMatch(S reached, Point<S> point) {
    if (!reached.equals(point.state())) {
      throw new IllegalStateException(
          "The regeneration point at item %d promised the state %s, but the path reached %s"
              .formatted(point.item(), point.state(), reached));
    }
  }
}
