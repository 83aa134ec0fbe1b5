package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.EventCounts;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.internal.placement.RunPlan;

/**
 * An object with the requests that await it. At a fence that is all there is to it, so this is what
 * starts in a lane, moves to another lane or node, or goes into a checkpoint.
 *
 * @param steering null for an object that starts as the settings say
 */
public record Resident(ObjectState state, List<Request> pending, @Nullable Steering steering) {
  /**
   * How an object was last told to run, and what running so has cost. Its hosting is AUTO unless
   * the user has named one.
   */
  public record Steering(Tuning tuning, Hosting hosting, EventCounts overhead) {}

  public Resident(ObjectState state, List<Request> pending) {
    this(state, pending, null);
  }

  /** Makes all objects, in the order of their declaration. Returns a list for each lane. */
  public static List<List<Resident>> instantiate(RunPlan plan) {
    return atStart(plan, plan.run().instantiateOnce());
  }

  /** Deals new objects to their lanes. Returns a list for each lane. */
  public static List<List<Resident>> atStart(RunPlan plan, List<ObjectState> objects) {
    return byLane(
        plan,
        objects.stream()
            .map(state -> new Resident(state, List.of(Request.start(state.address())))));
  }

  /** The same for the objects of a cut, and those that are yet to be born. */
  public static List<List<Resident>> of(RunPlan plan, Cut cut) {
    Map<Address<?>, Resident> all = new LinkedHashMap<>();
    cut.states().forEach(state -> all.put(state.address(), new Resident(state, new ArrayList<>())));
    for (Request request : cut.pending()) {
      all.computeIfAbsent(
              request.target,
              vacant -> new Resident(new ObjectState(cut.run(), vacant), new ArrayList<>()))
          .pending
          .add(request);
    }
    return byLane(plan, all.values().stream());
  }

  private static List<List<Resident>> byLane(RunPlan plan, Stream<Resident> residents) {
    List<List<Resident>> byLane = new ArrayList<>();
    while (byLane.size() < plan.lanes()) {
      byLane.add(new ArrayList<>());
    }
    residents.forEach(one -> byLane.get(plan.table().laneOf(one.state.address())).add(one));
    return byLane;
  }
}
