package org.rivalsim.cluster.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.parallel.internal.control.Handover;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Settings;
import org.rivalsim.parallel.internal.placement.Zones;

/**
 * Where the objects are in an attempt, and where they come from.
 *
 * @param settings on several nodes without a placement, which only the coordinator asks
 * @param firstNode 1 if the coordinator hosts no objects, and else 0
 * @param placedByUser whether the settings had a placement
 * @param zones null for those of the settings
 */
record Assignment(
    Settings settings,
    int nodes,
    int firstNode,
    LaneTable table,
    boolean placedByUser,
    Origin origin,
    @Nullable Zones zones) {
  enum Origin {
    START,
    CHECKPOINT,
    HANDOVER
  }

  /** Places the objects as the settings ask, but each LTW cluster on its first object's node. */
  static Assignment place(Blueprint run, Setup setup, int nodes, Origin origin) {
    Settings settings = setup.settings;
    int workers = settings.workers;
    int firstNode = setup.dedicatedCoordinator ? 1 : 0;
    Settings spread = settings.copy();
    spread.workersNamed = true;
    RunPlan asked = new RunPlan(run, spread, (nodes - firstNode) * workers);
    Map<Integer, Integer> nodeOfZone = new HashMap<>();
    int[] laneOf = new int[run.size()];
    for (int index = 0; index < laneOf.length; index++) {
      int lane = firstNode * workers + asked.table().laneOf(run.address(index));
      int zone = asked.zones().of(run.address(index));
      laneOf[index] =
          zone == 0
              ? lane
              : nodeOfZone.computeIfAbsent(zone, first -> lane / workers) * workers
                  + lane % workers;
    }
    Settings portable = settings.copy();
    portable.placement = null;
    portable.system = null;
    int lanes = asked.lanes();
    boolean deals = nodes > 1 && dealsBirths(asked);
    IntUnaryOperator laneOfBucket =
        bucket ->
            deals
                ? firstNode * workers + bucket * lanes / LaneTable.BUCKETS
                : LaneTable.WITH_ANCESTOR;
    LaneTable table =
        LaneTable.of(
            laneOf.length,
            unit ->
                unit < laneOf.length
                    ? laneOf[unit]
                    : laneOfBucket.applyAsInt(unit - laneOf.length));
    return new Assignment(
        portable, nodes, firstNode, table.onNodes(0), settings.placement != null, origin, null);
  }

  /**
   * Anyone may send to a created object, so a lane with buckets is the neighbour of all others.
   * Where that is a loss, only a model whose code creates objects gets them.
   */
  private static boolean dealsBirths(RunPlan plan) {
    Blueprint run = plan.run();
    return plan.settings().placement == null
        && plan.zones().size() == 1
        && ((run.size() >= plan.lanes()
                && IntStream.range(0, run.size()).allMatch(at -> run.address(at).inputs() == null))
            || run.hazards().createsObjects());
  }

  /** The same nodes, for a run that goes on from a handover. */
  Assignment after(Handover handover, LaneTable lanes) {
    return new Assignment(
        settings, nodes, firstNode, lanes, placedByUser, Origin.HANDOVER, handover.zones());
  }

  int nodeOf(int unit) {
    return table.laneOfUnit(unit) / settings.workers;
  }

  RunPlan plan(Blueprint run) {
    Settings own = settings.copy();
    own.placement = placedByUser ? (name, index, objects, lanes) -> table.laneOfUnit(index) : null;
    return new RunPlan(
        run, own, nodes * own.workers, firstNode * own.workers, nodes == 1 ? null : table, zones);
  }
}
