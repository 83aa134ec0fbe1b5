package org.rivalsim.parallel.internal.control;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.internal.balance.Balancer;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.Zones;

/**
 * A run that has halted so that objects can change nodes. Its lanes have given up their objects,
 * and a new {@link Conductor} goes on from here with new lanes.
 *
 * @param time the fence, in ticks
 * @param table where the objects are
 * @param haltedNanos when the lanes gave up their objects, by the conductor's clock
 */
public record Handover(
    Purpose purpose,
    long time,
    Outcome outcome,
    Effort effort,
    LaneTable table,
    Zones zones,
    Fences fences,
    Balancer balancer,
    boolean paused,
    List<String> warnings,
    long haltedNanos) {

  /**
   * What is to change.
   *
   * @param request null if the balancer wants it
   * @param wanted null to deal the objects out again, since the nodes change
   * @param reply completed once the run goes on, or cannot
   */
  public record Purpose(
      Admin.@Nullable Request request,
      @Nullable LaneTable wanted,
      CompletableFuture<Admin.Reply> reply) {}

  /** Asks for a handover, since nodes have joined or want to leave. */
  public record Regroup() implements Admin.Request {}

  /** The answer of a conductor that ends before the request is done. */
  public record Pending(CompletableFuture<Admin.Reply> reply) implements Admin.Reply {}
}
