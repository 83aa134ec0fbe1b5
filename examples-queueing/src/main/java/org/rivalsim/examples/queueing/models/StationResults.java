package org.rivalsim.examples.queueing.models;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rivalsim.Result;
import org.rivalsim.examples.queueing.Sink;
import org.rivalsim.examples.queueing.Station;
import org.rivalsim.examples.queueing.StationSpec;
import org.rivalsim.stats.Counter;
import org.rivalsim.stats.Interval;
import org.rivalsim.stats.Level;
import org.rivalsim.stats.Statistics;
import org.rivalsim.stats.Tally;

/**
 * Turns what one station recorded into the figures that an analyst expects.
 *
 * @param unbounded whether nothing keeps its queue from growing without end
 */
record StationResults(String name, int servers, boolean unbounded) {
  private static final String CLASS_WAIT = Station.WAIT + " of ";

  /** A queue that is only just overloaded is still idle now and then. */
  private static final double SATURATED = 0.99;

  static Map<String, Object> of(List<StationResults> stations, Result result) {
    Map<String, Object> all = new LinkedHashMap<>();
    Tally inSystem = result.statistics().tally(Sink.TIME_IN_SYSTEM);
    put(all, "meanTimeInSystem", inSystem.mean(), inSystem.interval(), 1);
    Map<String, Object> byName = new LinkedHashMap<>();
    stations.forEach(one -> byName.put(one.name, one.figures(result.statistics().of(one.name))));
    all.put("stations", byName);
    return all;
  }

  static List<String> warnings(List<StationResults> stations, Result result) {
    return stations.stream()
        .flatMap(one -> one.overload(result.statistics().of(one.name)).stream())
        .toList();
  }

  private Map<String, Object> figures(Statistics own) {
    Map<String, Object> figures = new LinkedHashMap<>();
    Counter completed = own.counter(Station.COMPLETED);
    Level busy = own.level(Station.BUSY);
    Level jobs = own.level(Station.JOBS);
    Tally wait = own.tally(Station.WAIT);
    Tally response = own.tally(Station.RESPONSE);
    put(figures, "throughput", completed.rate(), completed.interval(), 1);
    put(
        figures,
        "utilization",
        busy.mean(),
        busy.interval(),
        servers == StationSpec.UNLIMITED ? 1 : servers);
    put(figures, "meanJobs", jobs.mean(), jobs.interval(), 1);
    put(figures, "meanWait", wait.mean(), wait.interval(), 1);
    put(figures, "meanResponse", response.mean(), response.interval(), 1);
    for (int percent : new int[] {50, 95, 99}) {
      if (response.count() > 0) {
        figures.put("waitP" + percent, wait.percentile(percent));
        figures.put("responseP" + percent, response.percentile(percent));
      }
    }
    double arrivalRate = own.counter(Station.ARRIVED).rate();
    Counter lost = own.counter(Station.LOST);
    Counter reneged = own.counter(Station.RENEGED);
    put(figures, "lostShare", lost.rate(), lost.interval(), arrivalRate);
    put(figures, "renegedShare", reneged.rate(), reneged.interval(), arrivalRate);
    Map<String, Object> classes = new LinkedHashMap<>();
    own.tallies()
        .forEach(
            (tally, waits) -> {
              if (tally.startsWith(CLASS_WAIT)) {
                Map<String, Object> ofClass = new LinkedHashMap<>();
                put(ofClass, "meanWait", waits.mean(), waits.interval(), 1);
                classes.put(tally.substring(CLASS_WAIT.length()), ofClass);
              }
            });
    if (!classes.isEmpty()) {
      figures.put("classes", classes);
    }
    return figures;
  }

  private Optional<String> overload(Statistics own) {
    double utilization = own.level(Station.BUSY).mean() / servers;
    long served = own.counter(Station.COMPLETED).total();
    double load =
        utilization * (double) own.counter(Station.ARRIVED).total() / (double) Math.max(1, served);
    if (!unbounded || load < SATURATED || own.level(Station.JOBS).last() <= servers) {
      return Optional.empty();
    }
    // The same words in every replication, so that a summary shows them once.
    return Optional.of(
        "Station '"
            + name
            + "' is overloaded: it is offered about as much work as it can do, or more, so its queue grows and its means do not converge.");
  }

  /** A figure and its interval, both divided by a unit. What is not defined is left out. */
  private static void put(
      Map<String, Object> into, String key, double value, Interval interval, double unit) {
    if (Double.isFinite(value / unit)) {
      into.put(key, value / unit);
    }
    if (interval.halfWidth() > 0 && unit > 0) {
      Map<String, Object> ends = new LinkedHashMap<>();
      ends.put("low", interval.low() / unit);
      ends.put("high", interval.high() / unit);
      into.put(key + "Interval", ends);
    }
  }
}
