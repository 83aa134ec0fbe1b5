package org.rivalsim.internal.stats;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rivalsim.Engine;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.StopReason;
import org.rivalsim.stats.SeriesPoint;

/**
 * What a run without a warm-up showed of its statistics over time, for choosing a {@link Warmup}.
 *
 * @param drained whether nothing was left to do before the end
 */
public record Pilot(Map<String, Batched> statistics, boolean drained) {
  private static final int STEPS = 500;
  private static final int STEPS_IN_A_BATCH = 5;

  /** One statistic in batches of five steps. A counter's values are per unit of time. */
  public record Batched(Headlines.Kind kind, List<SeriesPoint> batches) {}

  /** Runs one replication, counted from 1, of a simulation that has an end and no output. */
  public static Pilot run(Simulation simulation, int replication, Engine engine) {
    double step = Math.max(simulation.until() / STEPS, 1.0 / (double) simulation.ticksPerUnit());
    long seed = Aggregate.seed(simulation.seed(), replication);
    Result result = simulation.seed(seed).warmup(0).series(step).run(engine);
    var batched = new TreeMap<String, Batched>();
    Headlines.of(result.statistics())
        .forEach(
            (name, headline) -> {
              if (!name.contains("/")) {
                batched.put(name, inBatches(headline.kind(), result.statistics().series(name)));
              }
            });
    return new Pilot(batched, result.stopReason() == StopReason.DRAINED);
  }

  private static Batched inBatches(Headlines.Kind kind, List<SeriesPoint> steps) {
    var batches = new ArrayList<SeriesPoint>();
    for (int end = STEPS_IN_A_BATCH; end <= steps.size(); end += STEPS_IN_A_BATCH) {
      List<SeriesPoint> five = steps.subList(end - STEPS_IN_A_BATCH, end);
      double from = five.get(0).from();
      double to = five.get(STEPS_IN_A_BATCH - 1).to();
      var values =
          five.stream()
              .mapToDouble(SeriesPoint::value)
              .filter(Double::isFinite)
              .summaryStatistics();
      double mean = values.getCount() == 0 ? Double.NaN : values.getAverage();
      batches.add(
          new SeriesPoint(
              from, to, kind == Headlines.Kind.COUNTER ? values.getSum() / (to - from) : mean));
    }
    return new Batched(kind, batches);
  }
}
