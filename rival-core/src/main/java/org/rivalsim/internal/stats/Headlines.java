package org.rivalsim.internal.stats;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.rivalsim.stats.Statistics;

/** The one figure that stands for each statistic, without the cost of intervals and percentiles. */
public final class Headlines {
  /** The kinds of statistic that have such a figure. */
  public enum Kind {
    TALLY,
    LEVEL,
    COUNTER;

    /** The name of the figure among the results. */
    public String figure() {
      return this == COUNTER ? "total" : "mean";
    }
  }

  /** A tally's mean, a level's mean over time, or a counter's total. */
  public record Headline(Kind kind, double value) {}

  private Headlines() {}

  /** The names of all statistics, sorted. */
  public static Set<String> names(Statistics statistics) {
    return statistics instanceof Summary summary ? summary.series().keySet() : Set.of();
  }

  /** By the statistics' names, sorted. */
  public static Map<String, Headline> of(Statistics statistics) {
    var found = new LinkedHashMap<String, Headline>();
    if (statistics instanceof Summary summary) {
      summary
          .series()
          .forEach(
              (name, series) -> {
                if (series instanceof TallySeries tally) {
                  found.put(name, new Headline(Kind.TALLY, tally.mean()));
                } else if (series instanceof LevelSeries level) {
                  found.put(name, new Headline(Kind.LEVEL, level.mean(summary.span())));
                } else if (series instanceof CounterSeries counter) {
                  found.put(name, new Headline(Kind.COUNTER, (double) counter.total()));
                }
              });
    }
    return found;
  }
}
