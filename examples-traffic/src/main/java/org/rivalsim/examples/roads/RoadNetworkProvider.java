package org.rivalsim.examples.roads;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rivalsim.Model;
import org.rivalsim.spi.ModelMap.Point;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameter;
import org.rivalsim.spi.Parameters;

/** Offers {@code road-network}. */
public final class RoadNetworkProvider implements ModelProvider {
  private static final Pattern DURATION =
      Pattern.compile("(\\d*\\.?\\d+)? *(h|hr|hours?|min|minutes?|s|sec|seconds?)");

  /** Creates the provider. */
  public RoadNetworkProvider() {}

  @Override
  public String name() {
    return "road-network";
  }

  @Override
  public String description() {
    return "Trips from TNTP files take their shortest routes and queue at each link's capacity.";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("net", "", "TNTP net file; without it, a small built-in town"),
        new Parameter("trips", "", "TNTP trips file"),
        new Parameter("nodes", "", "TNTP node file, for the map alone"),
        new Parameter("capacity", "file", "file (vehicles an hour) or unlimited"),
        new Parameter("demand-scale", "1", "factor on every number of trips"),
        new Parameter("time-unit", "minutes", "the files' unit: seconds, minutes, hours or 0.01h"),
        new Parameter("period", "1h", "how long departures last: 90min, or a number of time units"),
        new Parameter("listed-links", "5", "how many of the busiest links the results list"));
  }

  @Override
  public Model create(Parameters parameters) {
    if (parameters.has("net") && !parameters.has("trips")) {
      throw parameters.error("net", "also set trips, the TNTP trips file of this network");
    }
    boolean unlimited = parameters.choice("capacity", "file", "unlimited").equals("unlimited");
    double scale = parameters.nonNegative("demand-scale");
    int listed = parameters.integer("listed-links", 0, Integer.MAX_VALUE);
    double unit = seconds(parameters, "time-unit");
    if (unit == 0) {
      throw parameters.error("time-unit", "must be longer than 0");
    }
    double period =
        TntpFile.isNumber(parameters.string("period"))
            ? parameters.nonNegative("period")
            : seconds(parameters, "period") / unit;

    var warnings = new Warnings();
    Network network = read(parameters, "net", warnings, file -> NetFile.read(file, unlimited));
    var trips = read(parameters, "trips", warnings, TripsFile::read);
    List<Point> points =
        parameters.has("net") && !parameters.has("nodes")
            ? List.of()
            : read(parameters, "nodes", warnings, file -> NodeFile.read(file, network));
    var demand = new Demand(network, trips, scale, warnings);
    var settings = new RoadNetwork.Settings(period, 3600 / unit, listed);
    return new RoadNetwork(network, demand, points, settings, warnings.toList());
  }

  private static <T> T read(
      Parameters parameters, String key, Warnings warnings, Function<TntpFile, T> reader) {
    return parameters.has(key)
        ? TntpFile.read(parameters.path(key), warnings, reader)
        : TntpFile.readBuiltIn("town_" + key + ".tntp", warnings, reader);
  }

  private static double seconds(Parameters parameters, String key) {
    String text = parameters.string(key);
    Matcher duration = DURATION.matcher(text.toLowerCase(Locale.ROOT));
    if (text.length() > 32 || !duration.matches()) {
      throw parameters.error(
          key,
          "expected a time with its unit, such as minutes, 36s or 0.01h, not "
              + TntpFile.quote(text));
    }
    double count = duration.group(1) == null ? 1 : Double.parseDouble(duration.group(1));
    return switch (duration.group(2).charAt(0)) {
      case 'h' -> count * 3600;
      case 'm' -> count * 60;
      default -> count;
    };
  }
}
