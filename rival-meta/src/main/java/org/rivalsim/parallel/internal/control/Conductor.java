package org.rivalsim.parallel.internal.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Result;
import org.rivalsim.SimulationException;
import org.rivalsim.StopReason;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.estimator.GVTEstimator;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.internal.gvt.estimator.Rounds;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.SuspendedException;
import org.rivalsim.parallel.internal.balance.Balancer;
import org.rivalsim.parallel.internal.lane.Answer;
import org.rivalsim.parallel.internal.lane.ControlCommand;
import org.rivalsim.parallel.internal.lane.LaneReport;
import org.rivalsim.parallel.internal.lane.Load;
import org.rivalsim.parallel.internal.lane.RoundCommand;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Settings;
import org.slf4j.LoggerFactory;

/**
 * Leads a run from one fence to the next: scheduled retunes, stop conditions, pauses and the end.
 * Between two GVT rounds it serves an admin request. It has no thread, and a failed run is an
 * exception from one of its methods.
 */
public final class Conductor {
  private final Ticks ticks;
  private final Outcome outcome;
  private final RoundDriver driver;
  private final Checkpointer checkpointer;
  private final SharedStateWatch watch;
  private final OutputStage output;
  private final LongSupplier clock;
  private final Balancer balancer;
  private final Consumer<Result> finished;
  private final Runnable startActors;
  private final Fences fences;
  private final Pacer pacer;
  private final Outside outside;
  private final boolean awaitsInput;
  private final boolean spansNodes;
  private final AdminRequests admin;

  private volatile boolean paused;
  private boolean saidThatItWaits;
  private volatile boolean saving;

  /** Hears when the step at hand has ended. */
  private Runnable afterStep = () -> {};

  public Conductor(
      RunPlan plan,
      Consumer<GVTEstimator.Open<RoundCommand, LaneReport>> estimator,
      Runnable startActors,
      Consumer<Result> finished,
      LongSupplier clock,
      Executor later,
      Checkpointer checkpointer,
      SharedStateWatch watch,
      OutputStage output) {
    this.output = output;
    this.clock = clock;
    balancer = new Balancer(plan);
    this.startActors = startActors;
    this.watch = watch;
    this.checkpointer = checkpointer;
    this.finished = finished;
    ticks = plan.run().ticks();
    outcome = checkpointer.outcome(plan.run());
    driver =
        new RoundDriver(
            plan,
            outcome,
            estimator,
            clock,
            () -> SharedStateWatch.judge(List.of(watch.findings())),
            output);
    outside = new Outside(plan.run(), driver, outcome, output, checkpointer, watch);
    admin = new AdminRequests(plan, driver, this, checkpointer, outside);
    awaitsInput = plan.settings().awaitsInput && plan.settings().pace > 0;
    spansNodes = plan.spansNodes();
    Handover before = checkpointer.handedOver();
    fences = before != null ? before.fences() : new Fences(plan, outcome, checkpointer);
    pacer = new Pacer(fences.pace, plan.run().until(), clock, later);
    paused = before != null ? before.paused() : plan.settings().stepped;
    driver.showPaused(paused);
    if (before != null) {
      balancer.takeOver(before.balancer(), clock.getAsLong() - before.haltedNanos());
      before.warnings().forEach(driver::keepWarning);
    }
  }

  /** How the run stood after the last round. Any thread may ask. */
  public RunProgress progress() {
    return driver.progress();
  }

  /** See {@link org.rivalsim.parallel.Progress#secondsBehind}. Any thread may ask. */
  public double secondsBehind() {
    return paused ? 0 : pacer.secondsBehind();
  }

  /** Whether a checkpoint is being written. Any thread may ask. */
  public boolean isSaving() {
    return saving;
  }

  public void start() {
    driver.fence = checkpointer.startTime();
    driver.round(RoundCommand.FREEZE, report -> outside.injectKnown(this::begin));
  }

  /** A first checkpoint comes before any request: without one, no input could be resumed. */
  private void begin() {
    if (paused) {
      driver.reachFence(this::proceed);
    } else if (driver.fence == fences.nextSave) {
      driver.reachFence(this::atFence);
    } else {
      proceed();
    }
  }

  public void completed(Rounds.Estimate<LaneReport> estimate) {
    watch.lookIfDue();

    driver.completed(estimate);
  }

  public void ask(Admin.Request request, Consumer<Admin.Reply> replyTo) {
    admin.add(request, replyTo);
    if (paused && driver.isBetweenRounds()) {
      proceed();
    } else {
      pacer.wake();
    }
  }

  /** Serves a request, or else runs a round. Those alternate, so that requests cannot starve it. */
  private void proceed() {
    if (admin.isEmpty()) {
      advance();
    } else {
      admin.serveFirst();
    }
  }

  void advance() {
    if (paused) {
      if (!admin.isEmpty()) {
        proceed();
      }
      return;
    }
    driver.fence =
        Math.min(
            fences.next(), pacer.nextFence(Math.max(progress().time(), checkpointer.startTime())));
    ControlCommand measure = balancer.measureIfDue(clock.getAsLong());
    driver.round(
        measure == null ? RoundCommand.NONE : RoundCommand.of(measure),
        report -> {
          LaneTable better =
              measure == null ? null : review(RoundDriver.answers(report, Load.class));
          if (better != null) {
            rebalance(better);
          } else if (!report.isQuietAt(driver.fence)) {
            proceed();
          } else if (pacer.holdsAt(driver.fence) && driver.fence != fences.next()) {
            awaitClock(report.gvt());
          } else {
            atFence();
          }
        });
  }

  private @Nullable LaneTable review(List<Load> loads) {
    LaneTable better = balancer.review(loads, driver.table(), progress().time(), clock.getAsLong());
    if (balancer.wantsActors()) {
      startActors.run();
    }
    return better;
  }

  private void rebalance(LaneTable better) {
    if (spansNodes) {
      handOver(new Handover.Purpose(null, better, new CompletableFuture<>()), () -> {});
    } else {
      haltUnlessOver(
          () ->
              driver.migrate(
                  better,
                  () -> {
                    balancer.moved(clock.getAsLong());
                    proceed();
                  }));
    }
  }

  private void awaitClock(long earliestWork) {
    if (awaitsInput && earliestWork == Ticks.NEVER && !saidThatItWaits) {
      saidThatItWaits = true;
      LoggerFactory.getLogger(Conductor.class)
          .info(
              "At time {} the run has nothing left to do, and waits for input",
              ticks.text(driver.fence));
    }
    if (!isOpenToInput() && pacer.mayWaitInVain(earliestWork)) {
      takeCensus();
    } else if (admin.isEmpty()) {
      pacer.await(this::proceed);
    } else {
      proceed();
    }
  }

  /** Whether the run goes on when it has nothing left to do. */
  private boolean isOpenToInput() {
    return fences.endOfStep != Ticks.NEVER || awaitsInput;
  }

  private void takeCensus() {
    driver.command(
        new ControlCommand.Census(),
        Answer.Census.class,
        census -> output.runAfterAll(() -> checkEnd(census)));
  }

  private void atFence() {
    long fence = driver.fence;
    if (fence != Ticks.NEVER && fence == fences.endOfStep) {
      pause();
      afterStep.run();
      proceed();
    } else if (fence == Ticks.NEVER || fence == fences.nextStopCheck) {
      takeCensus();
    } else if (fence == fences.nextSave) {
      saveObjects(
          () -> {
            output.runAfterAll(() -> fences.nextSave = checkpointer.save(fence, outcome, effort()));
            saving = false;
            proceed();
          });
    } else {
      Settings.Retune due = fences.takeRetune();
      admin.retune(
          due.objects(),
          due.change(),
          reply -> {
            if (reply instanceof Admin.Refused refused) {
              LoggerFactory.getLogger(Conductor.class)
                  .warn("The retune at {} did nothing: {}", ticks.text(fence), refused.reason());
            }
            proceed();
          });
    }
  }

  private void saveObjects(Runnable then) {
    saving = true;
    driver.round(
        RoundCommand.of(new ControlCommand.Save()),
        report -> {
          judgeSharedState(report);
          then.run();
        });
  }

  private void checkEnd(List<Answer.Census> census) {
    List<ObjectReport> reports = reports(census);
    boolean drained = census.stream().noneMatch(Answer.Census::busy);
    if (driver.fence == Ticks.NEVER || (drained && !isOpenToInput())) {
      saveAndFinish(() -> outcome.ending(reports));
    } else if (driver.fence != fences.nextStopCheck) {
      proceed();
    } else if (!outcome.shouldStop(driver.fence, reports)) {
      fences.nextStopCheck = outcome.nextStopCheck(driver.fence);
      proceed();
    } else if (drained) {
      saveAndFinish(() -> outcome.ending(reports));
    } else {
      checkpointer.stopConditionHeld(outcome, reports);
      saveAndFinish(() -> outcome.stoppedAt(driver.fence));
    }
  }

  /** The ending releases output that is not yet due, so it is found after the save. */
  private void saveAndFinish(Supplier<Outcome.Ending> ending) {
    if (!checkpointer.savesAtEnd(outcome)) {
      finish(ending.get(), true);
      return;
    }
    saveObjects(
        () ->
            output.runAfterAll(
                () -> {
                  checkpointer.saveAtEnd(driver.fence, outcome, effort());
                  saving = false;
                  finish(ending.get(), true);
                }));
  }

  private void finish(Outcome.Ending ending, boolean forGood) {
    driver.round(
        RoundCommand.of(new ControlCommand.Finish(ending.time())),
        report -> {
          judgeSharedState(report).forEach(driver::warn);
          pacer.warning().ifPresent(driver::keepWarning);
          List<Answer.Census> last = RoundDriver.answers(report, Answer.Census.class);
          TreeMap<Long, SimulationException> failures = new TreeMap<>();
          last.forEach(lane -> failures.putAll(lane.failures()));
          if (!failures.isEmpty()) {
            throw failures.firstEntry().getValue();
          }
          Effort effort = checkpointer.total(effort());
          String choice = balancer.describe(driver.lanes(), progress().actors());
          output.runAfterAll(
              () -> {
                List<ObjectReport> reports = reports(last);
                Result result = outcome.result(ending, reports, effort, driver.warnings(), choice);
                if (forGood) {
                  saving = true;
                  checkpointer.finished(
                      ending, outcome, reports, effort, driver.warnings(), choice);
                }
                finished.accept(result);
              });
        });
  }

  /** Returns the warnings of all nodes, or throws. Other nodes add theirs to their reports. */
  private List<String> judgeSharedState(Report<LaneReport> report) {
    List<SharedStateWatch.Findings> nodes = new ArrayList<>(List.of(watch.findings()));
    RoundDriver.answers(report, Answer.SharedState.class)
        .forEach(node -> nodes.add(node.findings()));
    return SharedStateWatch.judge(nodes);
  }

  private Effort effort() {
    RunProgress now = progress();
    return new Effort(
        driver.wallNanos(),
        now.events(),
        now.groups(),
        new TreeMap<>(
            Map.of(
                "gvtRounds",
                now.round(),
                "migrations",
                now.migrations(),
                "actorPairs",
                (long) now.actors())));
  }

  void haltUnlessOver(Runnable then) {
    if (paused) {
      then.run();
    } else {
      driver.halt(() -> (driver.fence == Ticks.NEVER ? (Runnable) this::atFence : then).run());
    }
  }

  boolean isPaused() {
    return paused;
  }

  /** The run must have halted. */
  void pause() {
    output.runAfterAll(() -> {}); // Whoever pauses expects the output so far.
    paused = true;
    driver.showPaused(true);
  }

  /** Lifts the pause until the run has got to a tick. */
  void step(long tick, Runnable then) {
    fences.endOfStep = tick;
    afterStep = then;
    unpause();
    advance();
  }

  void unpause() {
    paused = false;
    fences.holdPaceAt(driver.fence);
    balancer.interrupt();
    driver.showPaused(false);
  }

  /** The run must have halted. It is saved first, so that going on later repeats nothing. */
  void stop() {
    Runnable end =
        () ->
            driver.command(
                new ControlCommand.Census(),
                Answer.Census.class,
                census -> output.runAfterAll(() -> finish(endingOfStop(census), false)));
    if (checkpointer.keepsCheckpoints() && driver.fence != fences.nextStopCheck) {
      saveObjects(
          () -> {
            output.runAfterAll(() -> checkpointer.suspend(driver.fence, outcome, effort()));
            saving = false;
            end.run();
          });
    } else {
      end.run();
    }
  }

  /**
   * A paced run that only waits for input ends as its replay does, which has nothing to wait for.
   */
  private Outcome.Ending endingOfStop(List<Answer.Census> census) {
    if (fences.pace != null && census.stream().noneMatch(Answer.Census::busy)) {
      Outcome.Ending drained = outcome.ending(reports(census));
      if (drained.reason() == StopReason.DRAINED) {
        return drained;
      }
    }
    return outcome.stoppedAt(driver.fence);
  }

  /** Ends the run at a checkpoint, or replies why not and goes on. */
  void suspend(Consumer<Admin.Reply> replyTo) {
    if (checkpointer.keepsCheckpoints()) {
      haltUnlessOver(
          () -> {
            if (driver.fence == fences.nextStopCheck) {
              atFence(); // A resumed run takes this check as done. The request is served again.
            } else {
              saveObjects(() -> output.runAfterAll(() -> endAtCheckpoint(replyTo)));
            }
          });
    } else {
      replyTo.accept(new Admin.Refused("the run keeps no checkpoints"));
      advance();
    }
  }

  private void endAtCheckpoint(Consumer<Admin.Reply> replyTo) {
    OptionalLong saved = checkpointer.suspend(driver.fence, outcome, effort());
    saving = false;
    if (saved.isPresent()) {
      long time = saved.getAsLong();
      replyTo.accept(new Admin.Done(ticks.units(time)));
      throw new SuspendedException(ticks.units(time));
    }
    replyTo.accept(new Admin.Refused("the checkpoint could not be written"));
    advance();
  }

  /** The user places the objects from now on. */
  void stopBalancing() {
    balancer.standDown();
  }

  /** Halts, runs {@code last}, and leaves the run to the next conductor, unless it ends first. */
  void handOver(Handover.Purpose purpose, Runnable last) {
    haltUnlessOver(
        () ->
            driver.round(
                new RoundCommand(true, new ControlCommand.HandOver()),
                report -> {
                  judgeSharedState(report).forEach(driver::warn);
                  output.runAfterAll(last);
                  checkpointer.handOver(standing(purpose));
                }));
  }

  private Handover standing(Handover.Purpose purpose) {
    return new Handover(
        purpose,
        driver.fence,
        outcome,
        checkpointer.total(effort()),
        driver.table(),
        driver.zones(),
        fences,
        balancer,
        paused,
        driver.warnings(),
        clock.getAsLong());
  }

  private static List<ObjectReport> reports(List<Answer.Census> answers) {
    return answers.stream().flatMap(lane -> lane.reports().stream()).toList();
  }
}
