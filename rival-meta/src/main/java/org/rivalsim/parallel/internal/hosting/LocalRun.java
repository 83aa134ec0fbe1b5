package org.rivalsim.parallel.internal.hosting;

import java.lang.ref.WeakReference;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.gvt.estimator.EstimatorActor;
import org.rivalsim.internal.gvt.estimator.GVTEstimator;
import org.rivalsim.internal.gvt.estimator.Poll;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.internal.gvt.estimator.Rounds;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.internal.stepping.Pace;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.Progress;
import org.rivalsim.parallel.Selector;
import org.rivalsim.parallel.internal.control.Checkpointer;
import org.rivalsim.parallel.internal.control.Conductor;
import org.rivalsim.parallel.internal.control.RunProgress;
import org.rivalsim.parallel.internal.control.Watchdog;
import org.rivalsim.parallel.internal.hosting.actors.ActorSystems;
import org.rivalsim.parallel.internal.hosting.actors.GuestDispatcher;
import org.rivalsim.parallel.internal.lane.LaneReport;
import org.rivalsim.parallel.internal.lane.Post;
import org.rivalsim.parallel.internal.lane.Resident;
import org.rivalsim.parallel.internal.lane.RoundCommand;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Settings;
import org.rivalsim.parallel.internal.transport.Batch;
import org.slf4j.LoggerFactory;

/** A run from the JVM that conducts it: starts its threads, answers for it, and ends them. */
public final class LocalRun implements LiveRun {
  public static final Admin.Reply ENDED = new Admin.Refused("the run has ended");

  /** Reaches the lanes of a run, wherever they are. */
  public interface Lanes {
    /** Starts them. Their reports may come from any thread. */
    void start(Consumer<Report<LaneReport>> reports);

    void poll(Poll<RoundCommand> poll);

    Checkpointer checkpointer();
  }

  private record Complaint(long time, String text) {}

  private final LaneGroup group;

  /** The conductor's, which is the first lane's: the reports of all lanes meet there. */
  private final LaneThread thread;

  private final OutputThread output;
  private final Conductor conductor;
  private final GVTEstimator<RoundCommand, LaneReport> estimator;

  /** Null while the estimator is fused with the conductor. */
  private volatile @Nullable ActorRef<GVTEstimator.Command<RoundCommand, LaneReport>>
      estimatorActor;

  private final Set<Consumer<Admin.Reply>> unanswered = ConcurrentHashMap.newKeySet();
  private final Watchdog watchdog = new Watchdog();
  private volatile @Nullable Complaint complaint;
  private @Nullable ActorRef<Admin.Command> admin;

  /** Starts a run in this JVM. What is wrong with the model or the settings is thrown from here. */
  public static LiveRun start(Simulation simulation, Settings settings) {
    return start(
        settings,
        Checkpointer.NONE,
        actors -> {
          RunPlan plan = new RunPlan(simulation, settings, settings.workers);
          return new LaneGroup(plan, 0, Resident.instantiate(plan), actors);
        });
  }

  /** Starts a run that takes over the objects of a cut. */
  static LiveRun goOnFrom(Cut cut, Settings settings) {
    return start(
        settings,
        Checkpointer.startingAt(cut),
        actors -> {
          RunPlan plan = new RunPlan(cut.run(), settings, settings.workers);
          return new LaneGroup(plan, 0, Resident.of(plan, cut), actors, cut.watch());
        });
  }

  private static LiveRun start(
      Settings settings, Checkpointer origin, Function<ActorSystems, LaneGroup> lanes) {
    ActorSystems actors = new ActorSystems(settings.system);
    try {
      if (settings.hosting == Hosting.ACTORS) {
        actors.request();
      }
      LaneGroup group = lanes.apply(actors);
      var unused = group.result().whenComplete((result, fault) -> actors.close());
      return new LocalRun(group, new OwnLanes(group, origin));
    } catch (RuntimeException | Error refused) {
      actors.close();
      throw refused;
    }
  }

  /** Starts a run that may have more lanes than those of this JVM. */
  public LocalRun(LaneGroup group, Lanes lanes) {
    this.group = group;
    RunPlan plan = group.plan;
    thread = group.firstThread();
    output = new OutputThread(group::abort);
    estimator = new GVTEstimator<>(lanes::poll, this::completed, LaneReport::merge);
    if (plan.settings().hosting == Hosting.ACTORS || plan.spansNodes()) {
      spawnEstimator();
    }
    conductor =
        new Conductor(
            plan,
            this::open,
            group.actors::request,
            group.result()::complete,
            System::nanoTime,
            CompletableFuture.delayedExecutor(Pace.STEP.toNanos(), TimeUnit.NANOSECONDS, thread),
            lanes.checkpointer(),
            group.watch,
            output);
    lanes.start(report -> tellEstimator(new GVTEstimator.Reported<>(report)));
    thread.execute(conductor::start);

    var unused = group.result().whenComplete((result, fault) -> onEnd());
    watchLater();
  }

  /** Between two rounds, the estimator becomes an actor once any pair is. */
  private void open(GVTEstimator.Open<RoundCommand, LaneReport> open) {
    if (estimatorActor == null && conductor.progress().actors() > 0) {
      spawnEstimator();
    }
    tellEstimator(open);
  }

  private void spawnEstimator() {
    estimatorActor =
        group.actors.spawn(
            "gvt-estimator",
            EstimatorActor.create(estimator, group::abort),
            GuestDispatcher.PROPS,
            group.result());
  }

  /**
   * Without an actor all lanes are in this JVM, so every command comes on the conductor's thread.
   */
  private void tellEstimator(GVTEstimator.Command<RoundCommand, LaneReport> command) {
    var actor = estimatorActor;
    if (actor != null) {
      actor.tell(command);
    } else {
      estimator.onCommand(command);
    }
  }

  private void completed(Rounds.Estimate<LaneReport> estimate) {
    thread.execute(() -> conductor.completed(estimate));
  }

  private void onEnd() {
    unanswered.forEach(replyTo -> replyTo.accept(ENDED));
    var unusedThread = thread.retire();
    output.close();
  }

  /** Waits, once the run has ended, until it writes no more output or checkpoints. */
  public void awaitSilence() {
    thread.retire().join();
    output.awaitClosed();
  }

  private void watchLater() {
    // The timer must not keep an ended run's objects alive.
    WeakReference<LocalRun> run = new WeakReference<>(this);
    CompletableFuture.delayedExecutor(
            group.plan.settings().patience.toNanos(), TimeUnit.NANOSECONDS)
        .execute(() -> Optional.ofNullable(run.get()).ifPresent(LocalRun::watch));
  }

  private void watch() {
    if (!group.result().isDone()) {
      RunProgress now = conductor.progress();
      String text =
          watchdog
              .diagnose(now, group.activeObjects(), output.isWriting(), conductor.isSaving())
              .orElse(null);
      complaint = text == null ? null : new Complaint(now.time(), text);
      if (text != null) {
        LoggerFactory.getLogger(Watchdog.class).warn("{}", text);
      }
      watchLater();
    }
  }

  private CompletableFuture<Admin.Reply> submit(Admin.Request request) {
    CompletableFuture<Admin.Reply> reply = new CompletableFuture<>();
    Consumer<Admin.Reply> replyTo = reply::complete;
    unanswered.add(replyTo);
    var unused = reply.thenRun(() -> unanswered.remove(replyTo));
    if (group.result().isDone()) {
      replyTo.accept(ENDED);
      return reply;
    }
    thread.execute(() -> conductor.ask(request, replyTo));
    if (request instanceof Admin.Inspect inspect
        && inspect.objects().kind() == Selector.Kind.OBJECT) {
      group
          .plan
          .run()
          .find(inspect.objects().text())
          .ifPresent(object -> group.inspectIfStuck(object, reply));
    }
    return reply;
  }

  @Override
  public Progress progress() {
    RunProgress now = conductor.progress().withLag(conductor.secondsBehind());
    Complaint last = complaint;
    return last != null && last.time() == now.time() ? now.withComplaint(last.text()) : now;
  }

  @Override
  public Admin.Reply ask(Admin.Request request) {
    return waitFor(submit(request));
  }

  @Override
  public synchronized ActorRef<Admin.Command> admin() {
    if (admin == null) {
      admin =
          group.actors.adminActor(
              command -> {
                var unused = submit(command.request()).thenAccept(command.replyTo()::tell);
              },
              group.result());
    }
    return admin;
  }

  @Override
  public <M> ActorRef<M> actorFor(String object) {
    return group.actors.inputActor(object, this, this::submit, group.result());
  }

  @Override
  public CompletionStage<Result> result() {
    return group.result().minimalCompletionStage();
  }

  @Override
  public Result await() {
    return waitFor(group.result());
  }

  @Override
  public void close() {
    group.abort(new SimulationException("The run was abandoned"));
  }

  /** Waits, and throws what the run failed with. */
  public static <T> T waitFor(CompletableFuture<T> future) {
    try {
      return future.get();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new SimulationException("Interrupted while waiting for the run", interrupted);
    } catch (ExecutionException failed) {
      throw failed.getCause() instanceof RuntimeException explained
          ? explained
          : new SimulationException("The run failed", failed);
    }
  }

  private record OwnPost(LaneGroup group, int lane) implements Post {
    @Override
    public void send(int toLane, Batch batch) {
      group.deliver(toLane, batch);
    }

    @Override
    public void report(Report<LaneReport> report) {
      group.gather(lane, report);
    }
  }

  /** The lanes of a run that has them all in this JVM. */
  private record OwnLanes(LaneGroup group, Checkpointer checkpointer) implements Lanes {
    @Override
    public void start(Consumer<Report<LaneReport>> reports) {
      group.start(
          new LaneGroup.Links() {
            @Override
            public Post postOf(int lane) {
              return new OwnPost(group, lane);
            }

            @Override
            public void report(Report<LaneReport> report) {
              reports.accept(report);
            }
          });
    }

    @Override
    public void poll(Poll<RoundCommand> poll) {
      group.poll(poll);
    }
  }
}
