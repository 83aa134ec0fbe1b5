package org.rivalsim.internal.stats;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.rivalsim.stats.SeriesPoint;

/**
 * The warm-up that {@link Mser MSER-5} finds in pilot runs: the longest that any of the model's own
 * statistics needs or, if none of those can be judged, any that its facilities record.
 *
 * @param decidedBy the statistic that needs it; empty if the time is 0
 * @param unsettled the statistics without a steady state, which have no say in the time
 */
public record Warmup(double time, String decidedBy, List<String> unsettled, Course course) {
  private static final int FEWEST_BATCHES = 20;

  /** How the run as a whole went on. */
  public enum Course {
    /** Statistics were recorded all through the run. */
    GOES_ON,
    /** Nothing was left to do before the end. */
    DRAINS,
    /** Hardly anything was recorded, or changed, in the second half. */
    FALLS_SILENT
  }

  /** The pilots are replications of one simulation, whose batches are averaged. */
  public static Warmup of(List<Pilot> pilots) {
    if (pilots.stream().anyMatch(Pilot::drained)) {
      return new Warmup(0, "", List.of(), Course.DRAINS);
    }
    var kinds = new TreeMap<String, Headlines.Kind>();
    pilots.forEach(pilot -> pilot.statistics().forEach((name, one) -> kinds.put(name, one.kind())));
    var judged = new TreeMap<String, List<SeriesPoint>>();
    boolean goesOn = false;
    for (Map.Entry<String, Headlines.Kind> statistic : kinds.entrySet()) {
      Headlines.Kind kind = statistic.getValue();
      List<SeriesPoint> batches = averaged(pilots, statistic.getKey(), kind);
      List<SeriesPoint> late = batches.subList(batches.size() / 2, batches.size());
      // The error of something rare is least just after its last time, which says nothing.
      long active = late.stream().filter(batch -> isActive(kind, batch.value())).count();
      if (batches.size() >= FEWEST_BATCHES && 2 * active >= late.size()) {
        judged.put(
            statistic.getKey(), batches.stream().filter(b -> !Double.isNaN(b.value())).toList());
        goesOn |= kind != Headlines.Kind.LEVEL || varies(late);
      }
    }
    if (!goesOn) {
      return new Warmup(0, "", List.of(), Course.FALLS_SILENT);
    }
    boolean anyOwn = judged.keySet().stream().anyMatch(n -> Facilities.isOwn(n, kinds.keySet()));
    double time = 0;
    String decidedBy = "";
    var unsettled = new ArrayList<String>();
    for (Map.Entry<String, List<SeriesPoint>> statistic : judged.entrySet()) {
      String name = statistic.getKey();
      List<SeriesPoint> batches = statistic.getValue();
      Mser found = Mser.of(batches.stream().mapToDouble(SeriesPoint::value).toArray());
      double start = found.discarded() == 0 ? 0 : batches.get(found.discarded()).from();
      if (!found.settles()) {
        unsettled.add(name);
      } else if (start > time && (!anyOwn || Facilities.isOwn(name, kinds.keySet()))) {
        time = start;
        decidedBy = name;
      }
    }
    return new Warmup(time, decidedBy, List.copyOf(unsettled), Course.GOES_ON);
  }

  private static boolean isActive(Headlines.Kind kind, double value) {
    return kind == Headlines.Kind.TALLY ? !Double.isNaN(value) : value != 0;
  }

  private static boolean varies(List<SeriesPoint> batches) {
    var range = batches.stream().mapToDouble(SeriesPoint::value).summaryStatistics();
    return range.getMax() - range.getMin() > 1e-9 * Math.abs(range.getAverage());
  }

  /** A pilot that lacks the statistic has no value for a tally, and 0 for the other kinds. */
  private static List<SeriesPoint> averaged(List<Pilot> pilots, String name, Headlines.Kind kind) {
    List<List<SeriesPoint>> all =
        pilots.stream()
            .map(pilot -> pilot.statistics().get(name))
            .filter(Objects::nonNull)
            .map(Pilot.Batched::batches)
            .toList();
    var means = new ArrayList<SeriesPoint>();
    for (SeriesPoint batch : all.get(0)) {
      int at = means.size();
      var values =
          all.stream()
              .mapToDouble(one -> at < one.size() ? one.get(at).value() : Double.NaN)
              .filter(Double::isFinite)
              .summaryStatistics();
      double count = kind == Headlines.Kind.TALLY ? (double) values.getCount() : pilots.size();
      means.add(new SeriesPoint(batch.from(), batch.to(), values.getSum() / count));
    }
    return means;
  }
}
