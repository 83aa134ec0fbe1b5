package org.rivalsim.parallel.internal.hosting;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.gvt.estimator.Poll;
import org.rivalsim.internal.gvt.estimator.Relay;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.ObjectStatus;
import org.rivalsim.parallel.SuspendedException;
import org.rivalsim.parallel.internal.hosting.actors.ActorSystems;
import org.rivalsim.parallel.internal.hosting.actors.PairHost;
import org.rivalsim.parallel.internal.lane.Lane;
import org.rivalsim.parallel.internal.lane.LaneReport;
import org.rivalsim.parallel.internal.lane.Post;
import org.rivalsim.parallel.internal.lane.Resident;
import org.rivalsim.parallel.internal.lane.RoundCommand;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.transport.Batch;

/** The lanes of a run that are in this JVM, each on its thread. Any thread may call it. */
public final class LaneGroup {
  private static final Executor SOON = CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS);

  /** A little longer than any window is planned to take. */
  private static final Executor NEXT_CHECK =
      CompletableFuture.delayedExecutor(25, TimeUnit.MILLISECONDS, Runnable::run);

  /** The way from these lanes to the rest of the run. */
  public interface Links {
    /**
     * Batches for lanes of this JVM go back to {@link #deliver}, and reports to {@link #gather}.
     */
    Post postOf(int lane);

    /** Takes the report of all lanes of this JVM, on the thread of the first. */
    void report(Report<LaneReport> report);

    /** Null if the run has no other node. */
    default @Nullable Sockets sockets() {
      return null;
    }
  }

  public final RunPlan plan;
  public final SharedStateWatch watch;
  public final ActorSystems actors;

  private final int first;
  private final List<List<Resident>> residents;
  private final List<LaneThread> threads = new ArrayList<>();
  private final AtomicReferenceArray<Lane> lanes;
  private List<Relay<RoundCommand, LaneReport>> relays = List.of();
  private final CompletableFuture<Result> result = new CompletableFuture<>();

  /**
   * Takes the lanes from {@code first} on, as many as the settings have workers.
   *
   * @param residents for every lane of the run
   */
  public LaneGroup(RunPlan plan, int first, List<List<Resident>> residents, ActorSystems actors) {
    this(
        plan,
        first,
        residents,
        actors,
        new SharedStateWatch(
            plan.run().data(),
            residents.stream().flatMap(List::stream).map(Resident::state).toList(),
            plan.spansNodes()));
  }

  /** The same, with a watch that knows the residents already. */
  public LaneGroup(
      RunPlan plan,
      int first,
      List<List<Resident>> residents,
      ActorSystems actors,
      SharedStateWatch watch) {
    this.watch = watch;
    this.plan = plan;
    this.first = first;
    this.residents = residents;
    this.actors = actors;
    int count = plan.settings().workers;
    lanes = new AtomicReferenceArray<>(count);
    while (threads.size() < count) {
      threads.add(new LaneThread(this::abort, count <= Runtime.getRuntime().availableProcessors()));
    }
  }

  /** Starts the threads, which end when the {@link #result} completes. Work begins with a poll. */
  public void start(Links links) {
    @Nullable MetaObject[] pairs = new MetaObject[plan.run().size()];
    relays = Relay.tree(first, first + threads.size(), new Mail(links), LaneReport::merge);
    for (int at = 0; at < threads.size(); at++) {
      int own = at;
      LaneThread thread = threads.get(own);
      thread.execute(
          () -> {
            PairHost host = new PairHost(thread, actors, result, this::abort);
            int number = first + own;
            Lane lane =
                new Lane(
                    plan,
                    number,
                    residents.get(number),
                    pairs,
                    host,
                    links.postOf(number),
                    System::nanoTime);
            lanes.set(own, lane);
            thread.workOn(lane, links.sockets());
          });
      thread.start();
    }
    var unused = result.whenComplete((done, fault) -> retire());
    checkOverruns();
  }

  private void checkOverruns() {
    if (!result.isDone()) {
      started().forEach(Lane::checkOverrun);
      NEXT_CHECK.execute(this::checkOverruns);
    }
  }

  private void retire() {
    for (int at = 0; at < threads.size(); at++) {
      int own = at;
      // The next lanes of this node need the room, while the run still shows these lanes' progress.
      var unused = threads.get(own).retire().thenRun(() -> lanes.set(own, null));
    }
  }

  public void poll(Poll<RoundCommand> poll) {
    poll(0, poll);
  }

  private void poll(int own, Poll<RoundCommand> poll) {
    threads.get(own).execute(() -> lanes.getPlain(own).receive(relays.get(own).open(poll)));
  }

  /** Takes a lane's own report, on its thread. */
  public void gather(int lane, Report<LaneReport> report) {
    relays.get(lane - first).add(report);
  }

  /** The ways between the relays. */
  private final class Mail implements Relay.Links<RoundCommand, LaneReport> {
    private final Links links;

    Mail(Links links) {
      this.links = links;
    }

    @Override
    public void poll(int lane, Poll<RoundCommand> poll) {
      LaneGroup.this.poll(lane - first, poll);
    }

    @Override
    public void report(int lane, Report<LaneReport> report) {
      threads.get(lane - first).execute(() -> gather(lane, report));
    }

    @Override
    public void reportAll(Report<LaneReport> report) {
      links.report(report);
    }
  }

  public void deliver(int lane, Batch batch) {
    threads.get(lane - first).execute(() -> lanes.getPlain(lane - first).receive(batch));
  }

  /** Completing it ends the run. */
  public CompletableFuture<Result> result() {
    return result;
  }

  /** Ends the run with a fault, unless it has ended. */
  public void abort(Throwable fault) {
    if (fault instanceof SimulationException
        || fault instanceof InputException
        || fault instanceof SuspendedException) {
      result.completeExceptionally(fault);
    } else if (fault instanceof OutOfMemoryError) {
      String advice = plan.settings().hosting == Hosting.ACTORS ? ", or host it fused" : "";
      result.completeExceptionally(
          new SimulationException("The run ran out of memory: raise -Xmx" + advice, fault));
    } else {
      result.completeExceptionally(new SimulationException("The run failed: " + fault, fault));
    }
  }

  LaneThread firstThread() {
    return threads.get(0);
  }

  /** The objects that are handling a request just now. */
  List<String> activeObjects() {
    return started()
        .map(Lane::activeRequest)
        .filter(Objects::nonNull)
        .map(request -> request.target.name())
        .toList();
  }

  /**
   * Answers for one object if GVT rounds cannot, because some object is stuck in a request. It
   * keeps trying until the reply is there, from whichever side.
   */
  void inspectIfStuck(Address<?> object, CompletableFuture<Admin.Reply> reply) {
    Map<Lane, @Nullable Request> before = new HashMap<>();
    started().forEach(lane -> before.put(lane, lane.activeRequest()));
    SOON.execute(
        () -> {
          before.forEach((lane, request) -> inspectAround(lane, request, object, reply));
          if (!reply.isDone()) {
            inspectIfStuck(object, reply);
          }
        });
  }

  /** What was read of a lane is sound if it was inside the same request before and after. */
  private void inspectAround(
      Lane stuck,
      @Nullable Request request,
      Address<?> object,
      CompletableFuture<Admin.Reply> reply) {
    if (request == null || request != stuck.activeRequest() || reply.isDone()) {
      return;
    }
    try {
      ObjectStatus status = stuck.status(object);
      answer(request == stuck.activeRequest() ? status : null, reply);
    } catch (RuntimeException wentOn) {
      return;
    }
    for (int at = 0; at < threads.size(); at++) {
      Lane other = lanes.get(at);
      if (other != null && other != stuck && other.activeRequest() == null) {
        threads.get(at).execute(() -> answer(other.status(object), reply));
      }
    }
  }

  private static void answer(@Nullable ObjectStatus status, CompletableFuture<Admin.Reply> reply) {
    if (status != null) {
      reply.complete(new Admin.Inspected(List.of(status)));
    }
  }

  private Stream<Lane> started() {
    return IntStream.range(0, lanes.length()).mapToObj(lanes::get).filter(Objects::nonNull);
  }
}
