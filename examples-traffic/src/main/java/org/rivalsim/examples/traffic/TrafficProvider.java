package org.rivalsim.examples.traffic;

import java.util.List;
import org.rivalsim.Model;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameter;
import org.rivalsim.spi.Parameters;

/** Offers {@code traffic}. */
public final class TrafficProvider implements ModelProvider {
  private static final int MAX_TRAVELLERS = 5_000_000;
  private static final int MAX_INTERSECTIONS = 1_000_000;

  /** Creates the provider. */
  public TrafficProvider() {}

  @Override
  public String name() {
    return "traffic";
  }

  @Override
  public String description() {
    return "Cars and pedestrians in cities joined by highways (McAffer 1990). Times are seconds.";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("cars", "2000", "cars, which roam at random"),
        new Parameter("pedestrians", "200", "pedestrians, who stay in their own city"),
        new Parameter("cities", "4", "cities on the ring of highways"),
        new Parameter("city-size", "8", "intersections along each side of a city"),
        new Parameter("crosswalks", "0.25", "share of the blocks that have a crosswalk"),
        new Parameter("patience", "15", "seconds a blocked driver waits before forcing a way"),
        new Parameter("retune-cars", "false", "whether cars set their own windows, under uds"),
        new Parameter("city-window", "2", "a car's risk and aggressiveness in a city"),
        new Parameter("highway-window", "60", "a car's risk and aggressiveness on a highway"));
  }

  @Override
  public double defaultUntil() {
    return 1800;
  }

  @Override
  public Model create(Parameters parameters) {
    int size = parameters.integer("city-size", 2, 1000);
    int cities = parameters.integer("cities", 1, MAX_INTERSECTIONS / (size * size));
    double crosswalks = parameters.number("crosswalks", 0, 1);
    var settings =
        new Traffic.Settings(
            parameters.integer("cars", 0, MAX_TRAVELLERS),
            parameters.integer("pedestrians", 0, MAX_TRAVELLERS),
            parameters.number("patience", 0, 1e6),
            parameters.bool("retune-cars"),
            parameters.number("city-window", 0, Double.POSITIVE_INFINITY),
            parameters.number("highway-window", 0, Double.POSITIVE_INFINITY));
    if (crosswalks == 0 && settings.pedestrians() > 0) {
      throw parameters.error("crosswalks", "pedestrians need some. Raise it, or set pedestrians=0");
    }
    return new Traffic(new RoadMap(cities, size, crosswalks), settings);
  }
}
