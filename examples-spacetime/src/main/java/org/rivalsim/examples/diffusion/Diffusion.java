package org.rivalsim.examples.diffusion;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Shared;
import org.rivalsim.World;
import org.rivalsim.examples.diffusion.GridPoint.Message;
import org.rivalsim.examples.diffusion.GridPoint.Site;
import org.rivalsim.stats.Tally;

/**
 * A puff of pollutant spreads from the middle of a closed box, by explicit finite differences.
 *
 * @param rate the share of the difference between two neighbours that flows in a step
 * @param release the concentration in the middle at time 0
 */
record Diffusion(int width, int depth, int height, double rate, double release) implements Model {
  static final String FINAL_CONCENTRATION = "final concentration";

  @Override
  public void build(World world) {
    if (Double.isInfinite(world.provisionalUntil())) {
      throw new InputException("until: must be finite, since the grid steps for ever");
    }
    world.lookahead(GridPoint.STEP);
    int count = width * depth * height;
    List<Ref<Message>> points = new ArrayList<>(count);
    for (int index = 0; index < count; index++) {
      points.add(world.ref(name(index)));
    }
    for (int index = 0; index < count; index++) {
      List<Ref<Message>> neighbours = neighbours(index).stream().map(points::get).toList();
      Shared<Site> site = world.share(new Site(x(index), y(index), z(index), rate, neighbours));
      boolean middle = x(index) == width / 2 && y(index) == depth / 2 && z(index) == height / 2;
      Ref<Message> point = world.add(name(index), () -> new GridPoint(site, middle ? release : 0));
      world.place(point, (index + 0.5) / count);
      neighbours.forEach(neighbour -> world.link(point, neighbour, GridPoint.STEP));
    }
  }

  @Override
  public Map<String, Object> results(Result result) {
    Tally last = result.statistics().tally(FINAL_CONCENTRATION);
    Map<String, Object> results = new LinkedHashMap<>();
    results.put("total", last.sum());
    results.put("highest", last.max());
    results.put("lowest", last.min());
    return results;
  }

  private List<Integer> neighbours(int index) {
    int[] positions = {x(index), y(index), z(index)};
    int[] lengths = {width, depth, height};
    int[] strides = {depth * height, height, 1};
    List<Integer> found = new ArrayList<>();
    for (int axis = 0; axis < positions.length; axis++) {
      if (positions[axis] > 0) {
        found.add(index - strides[axis]);
      }
      if (positions[axis] < lengths[axis] - 1) {
        found.add(index + strides[axis]);
      }
    }
    return found;
  }

  private String name(int index) {
    return "point-" + x(index) + "-" + y(index) + "-" + z(index);
  }

  private int x(int index) {
    return index / (depth * height);
  }

  private int y(int index) {
    return index / height % depth;
  }

  private int z(int index) {
    return index % height;
  }
}
