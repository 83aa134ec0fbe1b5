package org.rivalsim.parallel.internal.lane;

import java.util.List;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.Selector;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.Zones;

/**
 * Something that lanes are asked to do besides handling requests. It rides on a GVT poll and is
 * done before the lane reports. That is what makes a voluntary rollback safe: no horizon can have
 * been computed from reports that missed it.
 */
public sealed interface ControlCommand {
  /** Undo all uncommitted work. */
  record Rewind() implements ControlCommand {}

  /** Answer with {@link Answer.Census}. The run must be quiet at the fence. */
  record Census() implements ControlCommand {}

  /** Answer with {@link Answer.Saved}. The run must be quiet at the fence. */
  record Save() implements ControlCommand {}

  /** As {@link Save}, but the objects go on in other lanes, and these are not polled again. */
  record HandOver() implements ControlCommand {}

  /** Answer with {@link Answer.Shown}. The run must be quiet at the fence, and in one JVM. */
  record Show() implements ControlCommand {}

  /**
   * Take inputs for the lane's own objects, and answer with {@link Answer.Changed} for each that an
   * object refuses. The run must be frozen and quiet, with nothing uncommitted.
   */
  record Inject(List<Request> inputs) implements ControlCommand {}

  /** Answer with {@link Answer.Described}, if the declared object is on this lane. */
  record Describe(Address<?> object) implements ControlCommand {}

  /** Let the objects finish, and answer with {@link Answer.Census}. */
  record Finish(long endTime) implements ControlCommand {}

  /** Answer with {@link Answer.Status}. */
  record Inspect(Selector objects) implements ControlCommand {}

  /** Answer with {@link Answer.Changed}. */
  record Retune(Selector objects, Tuning change) implements ControlCommand {}

  /** Answer with {@link Answer.Changed}. */
  record Rehost(Selector objects, Hosting hosting) implements ControlCommand {}

  /** Answer with a {@link Load}, which has the weights of the objects if they are asked for. */
  record Measure(boolean weighs) implements ControlCommand {}

  /** Adopt new clusters, which this poll's clocks already follow. Nothing may be uncommitted. */
  record Rezone(Zones zones) implements ControlCommand {}

  /**
   * Send objects to their new lanes. The run must be frozen and quiet, with nothing uncommitted.
   */
  record Migrate(LaneTable table) implements ControlCommand {}
}
