package org.rivalsim.examples.queueing;

import java.util.Map;
import org.rivalsim.Simulation;
import org.rivalsim.examples.queueing.models.QueueingProvider;
import org.rivalsim.spi.Parameters;

final class Networks {
  private Networks() {}

  static Simulation of(Parameters model) {
    return Simulation.of(new QueueingProvider().createWithDefaults(model));
  }

  /** In the text, {@code exp(m)} stands for an exponential distribution of mean m. */
  static Simulation of(String model) {
    return of(
        Parameters.parse(
            model.replaceAll("exp\\((.*?)\\)", "{ distribution = exponential, mean = $1 }")));
  }

  static double at(Map<String, Object> results, String path) {
    Object value = results;
    for (String key : path.split("\\.", -1)) {
      value = ((Map<?, ?>) value).get(key);
    }
    return ((Number) value).doubleValue();
  }
}
