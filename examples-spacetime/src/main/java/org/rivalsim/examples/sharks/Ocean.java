package org.rivalsim.examples.sharks;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.rivalsim.examples.sharks.Message.Sighting;

/**
 * The geometry of a square torus cut into equal sectors.
 *
 * <p>A sector stays in charge of a creature until one lookahead after it has crossed the border.
 * Otherwise a path that clips a corner would leave the model with no lookahead. The sphere of
 * influence is wider than the sharks' range by the distance that a fish can stray in that time.
 */
final class Ocean {
  /** Keeps every delay within model time, however slow the creature. */
  private static final double LONGEST_STAY = 1e6;

  /** A wider stray gives more lookahead, but more sharks to check in each sphere of influence. */
  private static final double STRAYS_PER_SIDE = 32;

  private final double size;
  private final double range;
  private final int columns;
  private final int rows;
  private final double width;
  private final double height;
  private final double stray;
  private final double margin;
  private final double lookahead;

  Ocean(double size, int sectors, double range, double maxSpeed) {
    this.size = size;
    this.range = range;
    columns = squarestDivisor(sectors);
    rows = sectors / columns;
    width = size / columns;
    height = size / rows;
    stray = height / STRAYS_PER_SIDE;
    margin = range + 1.25 * stray; // The quarter is room for rounding.
    lookahead = Math.min(stray / maxSpeed, LONGEST_STAY);
  }

  private static int squarestDivisor(int count) {
    int divisor = (int) Math.sqrt(count);
    while (count % divisor != 0) {
      divisor--;
    }
    return divisor;
  }

  double size() {
    return size;
  }

  int sectors() {
    return columns * rows;
  }

  double shorterSide() {
    return height;
  }

  double lookahead() {
    return lookahead;
  }

  /** In how many spheres of influence a point lies, on average. */
  double overlap() {
    return (1 + 2 * margin / width) * (1 + 2 * margin / height);
  }

  int sectorOf(Tile tile) {
    return tile.row() * columns + tile.column();
  }

  /** The others to which a sector may hand a creature or announce a shark. */
  SortedSet<Integer> neighbours(int sector) {
    double reach = margin + (1 + Sector.LOOKAHEADS_ANNOUNCED + 0.25) * stray;
    int across = (int) Math.ceil(reach / width);
    int up = (int) Math.ceil(reach / height);
    SortedSet<Integer> found = new TreeSet<>();
    for (long east = -across; east <= across; east++) {
      for (long north = -up; north <= up; north++) {
        found.add(sectorOf(tile(sector % columns + east, sector / columns + north)));
      }
    }
    found.remove(sector);
    return found;
  }

  /** The stay that begins at this time, in the sector where the creature then is. */
  Stay stay(Creature creature, double from) {
    long column = index(creature.x() + creature.vx() * from, width);
    long row = index(creature.y() + creature.vy() * from, height);
    double crossing =
        Math.min(
            leaves(creature.x(), creature.vx(), column * width, (column + 1) * width),
            leaves(creature.y(), creature.vy(), row * height, (row + 1) * height));
    double to = Math.min(Math.max(crossing, from), from + LONGEST_STAY) + lookahead;
    return new Stay(creature, tile(column, row), from, to);
  }

  /**
   * The spheres of influence that a shark enters during [from, to). From time 0, that includes
   * those in which it starts.
   */
  List<Sighting> sightings(Creature shark, double from, double to) {
    double x1 = shark.x() + shark.vx() * from;
    double x2 = shark.x() + shark.vx() * to;
    double y1 = shark.y() + shark.vy() * from;
    double y2 = shark.y() + shark.vy() * to;
    double around = margin + stray; // More than enough: the times below decide.
    long lastColumn = index(Math.max(x1, x2) + around, width);
    long lastRow = index(Math.max(y1, y2) + around, height);
    List<Sighting> found = new ArrayList<>();
    for (long column = index(Math.min(x1, x2) - around, width); column <= lastColumn; column++) {
      double west = column * width - margin;
      double east = (column + 1) * width + margin;
      for (long row = index(Math.min(y1, y2) - around, height); row <= lastRow; row++) {
        double south = row * height - margin;
        double north = (row + 1) * height + margin;
        double in =
            Math.max(
                enters(shark.x(), shark.vx(), west, east),
                enters(shark.y(), shark.vy(), south, north));
        double out =
            Math.min(
                leaves(shark.x(), shark.vx(), west, east),
                leaves(shark.y(), shark.vy(), south, north));
        if (from <= in && in < to && in <= out) {
          found.add(new Sighting(shark, tile(column, row), in, out));
        }
      }
    }
    return found;
  }

  /**
   * When a shark first has a fish in range, with the two tiles laid on each other; infinite if
   * never. Only the positions at time 0 and whole laps go into it, so it is the same to the last
   * bit however the ocean is cut.
   */
  double contact(Stay stay, Sighting sighting) {
    Creature fish = stay.creature();
    Creature shark = sighting.shark();
    double x = fish.x() - shark.x() - (stay.tile().lapsX() - sighting.tile().lapsX()) * size;
    double y = fish.y() - shark.y() - (stay.tile().lapsY() - sighting.tile().lapsY()) * size;
    if (x * x + y * y <= range * range) {
      return 0;
    }
    double vx = fish.vx() - shark.vx();
    double vy = fish.vy() - shark.vy();
    double speedSquared = vx * vx + vy * vy;
    // The cross product keeps its precision where b * b - 4ac would cancel.
    double cross = x * vy - y * vx;
    double discriminant = range * range * speedSquared - cross * cross;
    double closing = -(x * vx + y * vy);
    if (discriminant < 0 || closing <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    return Math.max(0, (closing - Math.sqrt(discriminant)) / speedSquared);
  }

  private Tile tile(long column, long row) {
    return new Tile(
        Math.floorMod(column, columns),
        Math.floorMod(row, rows),
        Math.floorDiv(column, columns),
        Math.floorDiv(row, rows));
  }

  private static long index(double position, double side) {
    return (long) Math.floor(position / side);
  }

  private static double enters(double start, double speed, double low, double high) {
    if (speed == 0) {
      return low <= start && start <= high ? 0 : Double.POSITIVE_INFINITY;
    }
    return Math.max(0, ((speed > 0 ? low : high) - start) / speed);
  }

  private static double leaves(double start, double speed, double low, double high) {
    return speed == 0 ? Double.POSITIVE_INFINITY : ((speed > 0 ? high : low) - start) / speed;
  }
}
