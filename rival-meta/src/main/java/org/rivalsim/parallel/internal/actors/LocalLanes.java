package org.rivalsim.parallel.internal.actors;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.rivalsim.internal.gvt.Poll;
import org.rivalsim.internal.gvt.Report;
import org.rivalsim.parallel.internal.lane.Batch;
import org.rivalsim.parallel.internal.lane.News;
import org.rivalsim.parallel.internal.lane.Orders;
import org.rivalsim.parallel.internal.lane.Post;
import org.rivalsim.parallel.internal.lane.Resident;
import org.rivalsim.parallel.internal.plan.RunPlan;

/** The lanes of a run that has them all in this JVM. */
record LocalLanes(RunPlan plan, List<List<Resident>> residents, Switchboard board)
    implements ConductorActor.Lanes {

  @Override
  public Consumer<Poll<Orders>> start(ActorContext<?> context, Consumer<Report<News>> reports) {
    // No lane sends before its first poll, by when this list is complete.
    List<ActorRef<LaneActor.Command>> lanes = new ArrayList<>();
    Post post =
        new Post() {
          @Override
          public void send(int toLane, Batch batch) {
            lanes.get(toLane).tell(new LaneActor.Deliver(batch));
          }

          @Override
          public void report(Report<News> report) {
            reports.accept(report);
          }
        };
    for (int lane = 0; lane < plan.lanes(); lane++) {
      var behavior = LaneActor.create(plan, lane, residents.get(lane), post, board);
      lanes.add(context.spawn(behavior, "lane-" + lane, Dispatchers.LANE));
    }
    return poll -> lanes.forEach(lane -> lane.tell(new LaneActor.Polled(poll)));
  }
}
