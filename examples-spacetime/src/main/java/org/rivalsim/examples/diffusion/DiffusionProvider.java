package org.rivalsim.examples.diffusion;

import java.util.List;
import org.rivalsim.Model;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameter;
import org.rivalsim.spi.Parameters;

/** Offers the diffusion grid as {@code diffusion}. */
public final class DiffusionProvider implements ModelProvider {
  private static final int MAX_POINTS = 100_000;

  /** For {@link java.util.ServiceLoader}. */
  public DiffusionProvider() {}

  @Override
  public String name() {
    return "diffusion";
  }

  @Override
  public String description() {
    return "A pollutant spreads through a three-dimensional grid in fixed steps";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("width", "12", "grid points along x"),
        new Parameter("depth", "12", "grid points along y"),
        new Parameter("height", "4", "grid points along z"),
        new Parameter("rate", "0.1", "share of a difference between neighbours that flows a step"),
        new Parameter("release", "1000", "concentration in the middle at time 0"));
  }

  @Override
  public double defaultUntil() {
    return 100;
  }

  @Override
  public Model create(Parameters parameters) {
    int width = parameters.integer("width", 1, MAX_POINTS);
    int depth = parameters.integer("depth", 1, MAX_POINTS);
    int height = parameters.integer("height", 1, MAX_POINTS);
    long points = (long) width * depth * height;
    if (points > MAX_POINTS) {
      String longest =
          width >= Math.max(depth, height) ? "width" : depth >= height ? "depth" : "height";
      throw parameters.error(
          longest, "width x depth x height must be at most " + MAX_POINTS + ", not " + points);
    }
    double rate = parameters.nonNegative("rate");
    int neighbours = Math.min(width - 1, 2) + Math.min(depth - 1, 2) + Math.min(height - 1, 2);
    if (rate * neighbours > 1) {
      throw parameters.error(
          "rate",
          "must be at most 1/" + neighbours + " on this grid, or a point gives more than it holds");
    }
    return new Diffusion(width, depth, height, rate, parameters.number("release", 0, 1e100));
  }
}
