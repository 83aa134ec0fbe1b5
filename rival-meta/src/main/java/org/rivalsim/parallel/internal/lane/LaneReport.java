package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.object.Failure;
import org.rivalsim.internal.output.Emission;

/**
 * What rides on the report of one or more lanes. Lists and counts are since their last report.
 *
 * @param failure the earliest that has committed
 * @param counts by group
 * @param migrations the objects that have left for other lanes
 * @param actors by how many the pairs that are actors have grown
 * @param latestCommitted the latest arrival of any request that can no longer be undone
 * @param holder the object with the earliest unfinished work, which is at {@code heldAt}
 */
public record LaneReport(
    List<Emission> emissions,
    List<Answer> answers,
    List<String> warnings,
    @Nullable Failure failure,
    List<EventCounts> counts,
    long migrations,
    int actors,
    long latestCommitted,
    @Nullable String holder,
    Moment heldAt) {

  public LaneReport merge(LaneReport other) {
    return new LaneReport(
        joined(emissions, other.emissions),
        joined(answers, other.answers),
        joined(warnings, other.warnings),
        Failure.earlier(failure, other.failure),
        other.countsPlus(counts),
        migrations + other.migrations,
        actors + other.actors,
        Math.max(latestCommitted, other.latestCommitted),
        other.heldAt.isBefore(heldAt) ? other.holder : holder,
        heldAt.min(other.heldAt));
  }

  public List<EventCounts> countsPlus(List<EventCounts> others) {
    List<EventCounts> sums = new ArrayList<>(counts.size());
    for (int group = 0; group < counts.size(); group++) {
      sums.add(counts.get(group).plus(others.get(group)));
    }
    return sums;
  }

  public LaneReport with(List<Answer> others, @Nullable Failure otherFailure) {
    return new LaneReport(
        emissions,
        others,
        warnings,
        otherFailure,
        counts,
        migrations,
        actors,
        latestCommitted,
        holder,
        heldAt);
  }

  private static <T> List<T> joined(List<T> some, List<T> others) {
    if (some.isEmpty() || others.isEmpty()) {
      return some.isEmpty() ? others : some;
    }
    List<T> all = new ArrayList<>(some);
    all.addAll(others);
    return all;
  }
}
