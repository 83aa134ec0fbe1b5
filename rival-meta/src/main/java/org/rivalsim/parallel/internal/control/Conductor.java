package org.rivalsim.parallel.internal.control;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Result;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.estimator.GVTEstimator;
import org.rivalsim.internal.gvt.estimator.Rounds;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.parallel.Admin;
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
  private final Saver saver;
  private final OutputStage output;
  private final LongSupplier clock;
  private final Balancer balancer;
  private final Finisher finisher;
  private final Runnable startActors;
  private final Fences fences;
  private final Pacer pacer;
  private final Outside outside;
  private final boolean awaitsInput;
  private final boolean spansNodes;
  private final AdminRequests admin;

  private volatile boolean paused;
  private boolean saidThatItWaits;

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

    this.checkpointer = checkpointer;

    ticks = plan.run().ticks();
    outcome = checkpointer.outcome(plan.run());
    driver = new RoundDriver(plan, outcome, estimator, clock, watch, output);
    saver = new Saver(driver, output);
    outside = new Outside(plan.run(), driver, outcome, output, checkpointer, watch);
    admin = new AdminRequests(plan, driver, this, checkpointer, outside);
    awaitsInput = plan.settings().awaitsInput && plan.settings().pace > 0;
    spansNodes = plan.spansNodes();
    Handover before = checkpointer.handedOver();
    fences = before != null ? before.fences() : new Fences(plan, outcome, checkpointer);
    pacer = new Pacer(fences.pace, plan.run().until(), clock, later);
    finisher =
        new Finisher(driver, outcome, output, checkpointer, saver, balancer, pacer, finished);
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
    return saver.isSaving();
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
      finisher.takeCensus(this::checkEnd);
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

  private void atFence() {
    long fence = driver.fence;
    if (fence != Ticks.NEVER && fence == fences.endOfStep) {
      pause();
      afterStep.run();
      proceed();
    } else if (fence == Ticks.NEVER || fence == fences.nextStopCheck) {
      finisher.takeCensus(this::checkEnd);
    } else if (fence == fences.nextSave) {
      saver.save(
          () -> fences.nextSave = checkpointer.save(fence, outcome, driver.effort()),
          this::proceed);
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

  private void checkEnd(List<Answer.Census> census) {
    List<ObjectReport> reports = Finisher.reports(census);
    boolean drained = Finisher.isDrained(census);
    if (driver.fence == Ticks.NEVER || (drained && !isOpenToInput())) {
      finisher.finishForGood(() -> outcome.ending(reports));
    } else if (driver.fence != fences.nextStopCheck) {
      proceed();
    } else if (!outcome.shouldStop(driver.fence, reports)) {
      fences.nextStopCheck = outcome.nextStopCheck(driver.fence);
      proceed();
    } else if (drained) {
      finisher.finishForGood(() -> outcome.ending(reports));
    } else {
      checkpointer.stopConditionHeld(outcome, reports);
      finisher.finishForGood(() -> outcome.stoppedAt(driver.fence));
    }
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

  /** The run must have halted. */
  void stop() {
    finisher.stop(checkpointer.keepsCheckpoints() && driver.fence != fences.nextStopCheck);
  }

  /** Ends the run at a checkpoint, or replies why not and goes on. */
  void suspend(Consumer<Admin.Reply> replyTo) {
    if (checkpointer.keepsCheckpoints()) {
      haltUnlessOver(
          () -> {
            if (driver.fence == fences.nextStopCheck) {
              atFence(); // A resumed run takes this check as done. The request is served again.
            } else {
              finisher.suspend(
                  ticks,
                  time -> replyTo.accept(new Admin.Done(time)),
                  () -> refuse(replyTo, "the checkpoint could not be written"));
            }
          });
    } else {
      refuse(replyTo, "the run keeps no checkpoints");
    }
  }

  private void refuse(Consumer<Admin.Reply> replyTo, String reason) {
    replyTo.accept(new Admin.Refused(reason));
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
                  driver.judgeSharedState(report).forEach(driver::warn);
                  output.runAfterAll(last);
                  checkpointer.handOver(standing(purpose));
                }));
  }

  private Handover standing(Handover.Purpose purpose) {
    return new Handover(
        purpose,
        driver.fence,
        outcome,
        checkpointer.total(driver.effort()),
        driver.table(),
        driver.zones(),
        fences,
        balancer,
        paused,
        driver.warnings(),
        clock.getAsLong());
  }
}
