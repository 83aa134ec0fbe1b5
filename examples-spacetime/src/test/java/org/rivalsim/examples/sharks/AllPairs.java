package org.rivalsim.examples.sharks;

import java.util.ArrayList;
import java.util.List;

/** Finds the kills with no sectors and no events: every fish against every image of every shark. */
record AllPairs(double size, double range, double until) {
  record Death(int fish, int shark, double time) {}

  /** In the order of the fish. */
  List<Death> deaths(List<Creature> sharks, List<Creature> allFish) {
    List<Death> deaths = new ArrayList<>();
    for (Creature fish : allFish) {
      Death first = new Death(fish.id(), -1, until);
      for (Creature shark : sharks) {
        double time = meeting(shark, fish);
        if (time < first.time()) {
          first = new Death(fish.id(), shark.id(), time);
        }
      }
      if (first.time() < until) {
        deaths.add(first);
      }
    }
    return deaths;
  }

  private double meeting(Creature shark, Creature fish) {
    double vx = shark.vx() - fish.vx();
    double vy = shark.vy() - fish.vy();
    int images = 2 + (int) (Math.hypot(vx, vy) * until / size);
    double first = until;
    for (int east = -images; east <= images; east++) {
      for (int north = -images; north <= images; north++) {
        double x = shark.x() + east * size - fish.x();
        double y = shark.y() + north * size - fish.y();
        first = Math.min(first, bisect(x, y, vx, vy));
      }
    }
    return first;
  }

  /**
   * The distance only falls until the closest approach, so bisection finds where it is in range.
   */
  private double bisect(double x, double y, double vx, double vy) {
    if (inRange(x, y)) {
      return 0;
    }
    double outside = 0;
    double inside = -(x * vx + y * vy) / (vx * vx + vy * vy);
    if (!(inside > 0 && inRange(x + vx * inside, y + vy * inside))) {
      return until;
    }
    for (int halving = 0; halving < 60; halving++) {
      double middle = (outside + inside) / 2;
      if (inRange(x + vx * middle, y + vy * middle)) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return inside;
  }

  private boolean inRange(double x, double y) {
    return x * x + y * y <= range * range;
  }
}
