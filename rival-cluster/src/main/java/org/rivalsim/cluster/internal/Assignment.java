package org.rivalsim.cluster.internal;

import java.util.HashMap;
import java.util.Map;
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
 * @param laneOf the lane of every declared object
 * @param placedByUser whether the settings had a placement
 * @param zones null for those of the settings
 */
@SuppressWarnings("ArrayRecordComponent") // Assignments are never compared.
record Assignment(
    Settings settings,
    int nodes,
    int firstNode,
    int[] laneOf,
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
    return new Assignment(
        portable, nodes, firstNode, laneOf, settings.placement != null, origin, null);
  }

  /** The same nodes, for a run that goes on from a handover. */
  Assignment after(Handover handover, int[] lanes) {
    return new Assignment(
        settings, nodes, firstNode, lanes, placedByUser, Origin.HANDOVER, handover.zones());
  }

  int nodeOf(int home) {
    return laneOf[home] / settings.workers;
  }

  RunPlan plan(Blueprint run) {
    Settings own = settings.copy();
    own.placement = placedByUser ? (name, index, objects, lanes) -> laneOf[index] : null;
    return new RunPlan(
        run,
        own,
        nodes * own.workers,
        firstNode * own.workers,
        nodes == 1 ? null : LaneTable.of(laneOf),
        zones);
  }
}
