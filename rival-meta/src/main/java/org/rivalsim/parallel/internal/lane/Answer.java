package org.rivalsim.parallel.internal.lane;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.SimulationException;
import org.rivalsim.Tuning;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.ObjectStatus;

/** An answer to a {@link ControlCommand}. */
public sealed interface Answer
    permits Answer.Census,
        Answer.Saved,
        Answer.Shown,
        Answer.Described,
        Answer.Changed,
        Answer.SharedState,
        Answer.Status,
        Load {
  /**
   * A lane's share of the result.
   *
   * @param busy whether it has requests left
   * @param failures what its objects threw as they finished, by their ids
   */
  record Census(List<ObjectReport> reports, boolean busy, Map<Long, SimulationException> failures)
      implements Answer {}

  /** An object's live state, not a copy: read it before the fence is lifted. */
  record Saved(Resident resident) implements Answer {}

  /** The same for all objects of a lane, to be read in this JVM. */
  record Shown(List<Resident> residents) implements Answer {}

  /** The name of an object's class. An object that has ended gives no answer. */
  record Described(String objectClass) implements Answer {}

  /** One object has taken a change, unless there is a refusal. */
  record Changed(@Nullable String refusal) implements Answer {}

  /** What a node has seen of the state that its objects share. */
  record SharedState(SharedStateWatch.Findings findings) implements Answer {}

  /** How a MetaObject stands. */
  record Status(
      long id,
      String name,
      String group,
      int lane,
      Hosting hosting,
      Tuning tuning,
      double window,
      double lvt,
      double egvt,
      double next,
      int pending,
      int uncommitted,
      int withheld,
      EventCounts events)
      implements Answer, ObjectStatus {}
}
