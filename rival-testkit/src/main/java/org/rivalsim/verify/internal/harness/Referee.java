package org.rivalsim.verify.internal.harness;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.gvt.clusters.Clocks;
import org.rivalsim.internal.gvt.estimator.Poll;
import org.rivalsim.internal.rollback.Restoration;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.internal.lane.ControlCommand;
import org.rivalsim.parallel.internal.lane.RoundCommand;
import org.rivalsim.parallel.internal.metaobject.AntiMessage;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.metaobject.Pairing;
import org.rivalsim.parallel.internal.metaobject.Turn;
import org.rivalsim.parallel.internal.placement.Zones;

/** Checks the engine's promises at every poll, and whenever a MetaObject or a lane has acted. */
final class Referee implements Pairing.Host {
  private Zones zones;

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

    if (poll.command().control() instanceof ControlCommand.Rezone rezone) {
      zones = rezone.zones();
    }
  }

  @Override
  public Pairing actors(MetaObject meta) {
    return new CheckedPair(meta, Hosting.ACTORS);
  }

  @Override
  public Pairing fused(MetaObject meta) {
    return new CheckedPair(meta, Hosting.FUSED);
  }

  @Override
  public boolean isReady() {
    return true;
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
  private static final class CheckedPair extends Pairing {
    private final Hosting hosting;

    /** The last request that the object has been given, and no rollback has taken back. */
    private @Nullable Request latest;

    /** Set while a window that has been open may still have messages out. */
    private boolean mayCancel;

    CheckedPair(MetaObject meta, Hosting hosting) {
      this.hosting = hosting;
      mayCancel = !meta.isSettled();
    }

    @Override
    public Hosting hosting() {
      return hosting;
    }

    @Override
    protected void toMetaObject(MetaObject meta, Turn turn) {
      checked(meta, () -> super.toMetaObject(meta, turn));
    }

    @Override
    protected void toMetaObject(MetaObject meta, MetaObject.Command command) {
      checked(meta, () -> super.toMetaObject(meta, command));
    }

    @Override
    protected void toObject(MetaObject meta, Turn turn) {
      Request first = turn.first();
      require(latest == null || latest.compareTo(first) < 0, "out of order: ", first);
      boolean isOpen = meta.behaviour().protocol().aggressiveness() > 0 && meta.receiveWindow() > 0;
      Moment egvt = meta.egvt();
      int before = turn.allowance();
      super.toObject(meta, turn);
      if (turn.allowance() < before) {
        latest = Objects.requireNonNull(turn.current());
        require(
            isOpen || latest.isBefore(egvt.time(), egvt.depth()),
            "speculated at aggressiveness 0: ",
            latest);
      }
    }

    @Override
    protected void toObject(MetaObject meta, Restoration restoration) {
      latest = null;
      super.toObject(meta, restoration);
    }

    private void checked(MetaObject meta, Runnable action) {
      mayCancel |= meta.behaviour().protocol().risk() > 0;
      long cancelled = meta.overhead().antiMessages();
      action.run();
      require(
          mayCancel || meta.overhead().antiMessages() == cancelled,
          "cancelled at risk 0: ",
          meta.address);
      mayCancel &= !meta.isSettled();
    }
  }
}
