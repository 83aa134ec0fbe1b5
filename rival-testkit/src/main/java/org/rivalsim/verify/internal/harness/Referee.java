package org.rivalsim.verify.internal.harness;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.gvt.clusters.Clocks;
import org.rivalsim.internal.gvt.estimator.Poll;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.rollback.Restoration;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.internal.hosting.fused.FusedPair;
import org.rivalsim.parallel.internal.lane.ControlCommand;
import org.rivalsim.parallel.internal.lane.RoundCommand;
import org.rivalsim.parallel.internal.metaobject.AntiMessage;
import org.rivalsim.parallel.internal.metaobject.LaneContext;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.ObjectHandle;
import org.rivalsim.parallel.internal.placement.Zones;

/** Checks the engine's promises at every poll, and whenever a MetaObject or a lane has acted. */
final class Referee {
  private Zones zones;
  private boolean migrating;

  /** By zone, as the newest poll has them. */
  private List<Clocks> clocks = List.of();

  Referee(Zones zones) {
    this.zones = zones;
  }

  void check(Poll<RoundCommand> poll) {
    for (Clocks zone : poll.clocks()) {
      require(!zone.input().isBefore(zone.horizon()), "IVT is behind CVT: ", zone);
      require(!zone.horizon().isBefore(zone.output()), "CVT is behind OVT: ", zone);
    }
    clocks = poll.clocks();
    migrating = poll.command().control() instanceof ControlCommand.Migrate;
    if (poll.command().control() instanceof ControlCommand.Rezone rezone) {
      zones = rezone.zones();
    }
  }

  ObjectHandle host(MetaObject meta, ObjectState state, Hosting hosting) {
    return new CheckedPair(meta, state, hosting);
  }

  /** Only committed messages cross a gateway, and none behind the cluster's input time. */
  void checkGateway(Signal signal) {
    Request request =
        signal instanceof AntiMessage anti
            ? anti.request
            : signal instanceof Request sent ? sent : null;
    if (request == null || zones.of(request.sender) == zones.of(request.target)) {
      return;
    }
    if (migrating) {
      return; // Requests for an object that is not born yet follow it to its lane.
    }
    require(signal == request, "an anti-message crosses a gateway: ", request);
    require(!request.speculative, "an uncommitted message crosses a gateway: ", request);
    Moment input = clocks.get(zones.of(request.target)).input();
    require(
        !request.isBefore(input.time(), input.depth()), "a message enters behind IVT: ", request);
  }

  private static void require(boolean holds, String complaint, Object about) {
    if (!holds) {
      throw new IllegalStateException(complaint + about);
    }
  }

  /** Stands for either hosting. It calls directly, since a lane waits for its actors too. */
  private static final class CheckedPair extends FusedPair {
    private final Hosting hosting;

    /** The last request that the object has been given, and no rollback has taken back. */
    private @Nullable Request latest;

    /** Set while a window that has been open may still have messages out. */
    private boolean mayCancel;

    CheckedPair(MetaObject meta, ObjectState state, Hosting hosting) {
      super(meta, state);
      this.hosting = hosting;
      mayCancel = !meta.isSettled();
    }

    @Override
    public Hosting hosting() {
      return hosting;
    }

    @Override
    public void deliver(Request request) {
      checked(() -> super.deliver(request));
    }

    @Override
    public void withMetaObject(Consumer<MetaObject> action) {
      checked(() -> super.withMetaObject(action));
    }

    @Override
    protected void execute(Request request, boolean safe, boolean saveFirst) {
      require(latest == null || latest.compareTo(request) < 0, "out of order: ", request);
      require(
          safe || meta.behaviour().protocol().aggressiveness() > 0,
          "speculated at aggressiveness 0: ",
          request);
      super.execute(request, safe, saveFirst);
      latest = saveFirst && meta.behaviour().obstacle() != null ? latest : request;
    }

    @Override
    protected void executeWithoutReply(Request request) {
      require(latest == null || latest.compareTo(request) < 0, "out of order: ", request);
      super.executeWithoutReply(request);
      latest = request;
    }

    @Override
    protected void restore(Restoration restoration) {
      latest = null;
      super.restore(restoration);
    }

    private void checked(Runnable action) {
      mayCancel |= meta.behaviour().protocol().risk() > 0;
      long cancelled = meta.countOf(LaneContext.Count.ANTI_MESSAGES);
      action.run();
      require(
          mayCancel || meta.countOf(LaneContext.Count.ANTI_MESSAGES) == cancelled,
          "cancelled at risk 0: ",
          meta.address);
      mayCancel &= !meta.isSettled();
    }
  }
}
