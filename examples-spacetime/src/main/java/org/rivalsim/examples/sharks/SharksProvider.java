package org.rivalsim.examples.sharks;

import java.util.List;
import org.rivalsim.Model;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameter;
import org.rivalsim.spi.Parameters;

/** Offers Sharks World as {@code sharks}. */
public final class SharksProvider implements ModelProvider {
  private static final int MAX_SECTORS = 4096;
  private static final int MAX_CREATURES = 1_000_000;
  private static final int MAX_SIGHTINGS = 5_000_000;
  private static final int MAX_SECTORS_IN_RANGE = 8;

  /** A thousand ticks, so that rounding to a tick is small beside it. */
  private static final double MIN_LOOKAHEAD = 1e-6;

  /** For {@link java.util.ServiceLoader}. */
  public SharksProvider() {}

  @Override
  public String name() {
    return "sharks";
  }

  @Override
  public String description() {
    return "Sharks World: sharks eat the fish that they pass in a toroidal ocean";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("sectors", "16", "how many, named sector-0, sector-1, ..."),
        new Parameter("sharks", "8192", "how many sharks"),
        new Parameter("fish", "8192", "how many fish at the start"),
        new Parameter("size", "65536", "side of the square ocean"),
        new Parameter("range", "0.5", "distance at which a shark eats a fish"),
        new Parameter("minSpeed", "50", "speed of the slowest creature"),
        new Parameter("maxSpeed", "200", "speed of the fastest creature"));
  }

  @Override
  public double defaultUntil() {
    return 1000;
  }

  @Override
  public Model create(Parameters parameters) {
    int sectors = parameters.integer("sectors", 1, MAX_SECTORS);
    int sharks = parameters.integer("sharks", 0, MAX_CREATURES);
    int fish = parameters.integer("fish", 0, MAX_CREATURES);
    double size = parameters.number("size", 1e-3, 1e12);
    double range = parameters.positive("range");
    double minSpeed = parameters.nonNegative("minSpeed");
    double maxSpeed = parameters.nonNegative("maxSpeed");
    if (maxSpeed < minSpeed) {
      throw parameters.error(
          "maxSpeed", "must be at least minSpeed, which is " + parameters.string("minSpeed"));
    }
    if (range > size / 2) {
      throw parameters.error(
          "range", "must be at most half of size, which is " + parameters.string("size"));
    }
    Ocean ocean = new Ocean(size, sectors, range, maxSpeed);
    if (range > MAX_SECTORS_IN_RANGE * ocean.shorterSide()) {
      throw parameters.error(
          "range", "spans more than " + MAX_SECTORS_IN_RANGE + " sectors; use fewer sectors");
    }
    if (sharks * ocean.overlap() > MAX_SIGHTINGS) {
      throw parameters.error(
          "sharks",
          "the spheres of influence would hold more than "
              + MAX_SIGHTINGS
              + " in all; use fewer sharks, fewer sectors or a shorter range");
    }
    if (ocean.lookahead() < MIN_LOOKAHEAD) {
      throw parameters.error(
          "maxSpeed", "crosses a sector too quickly for the clock; lower it or raise size");
    }
    return new SharksWorld(ocean, sharks, fish, minSpeed, maxSpeed);
  }
}
