package org.rivalsim.parallel.internal.control;

import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.rivalsim.Result;
import org.rivalsim.SimulationException;
import org.rivalsim.StopReason;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.parallel.SuspendedException;
import org.rivalsim.parallel.internal.balance.Balancer;
import org.rivalsim.parallel.internal.lane.Answer;
import org.rivalsim.parallel.internal.lane.ControlCommand;
import org.rivalsim.parallel.internal.lane.RoundCommand;

/**
 * Ends a run that stands at a fence: saves it if it may go on later, lets its objects finish, and
 * makes the result.
 */
record Finisher(
    RoundDriver driver,
    Outcome outcome,
    OutputStage output,
    Checkpointer checkpointer,
    Saver saver,
    Balancer balancer,
    Pacer pacer,
    Consumer<Result> finished) {

  /** Asks all objects for their reports, and gives the answers to the owner of the outcome. */
  void takeCensus(Consumer<List<Answer.Census>> then) {
    driver.command(
        new ControlCommand.Census(),
        Answer.Census.class,
        census -> output.runAfterAll(() -> then.accept(census)));
  }

  /** The ending releases output that is not yet due, so it is found after the save. */
  void finishForGood(Supplier<Outcome.Ending> ending) {
    if (checkpointer.savesAtEnd(outcome)) {
      saver.save(
          () -> checkpointer.saveAtEnd(driver.fence, outcome, driver.effort()),
          () -> output.runAfterAll(() -> finish(ending.get(), true)));
    } else {
      finish(ending.get(), true);
    }
  }

  /** Ends the run on request. If it is saved first, going on later repeats nothing. */
  void stop(boolean saveFirst) {
    Runnable end = () -> takeCensus(census -> finish(endingOfStop(census), false));
    if (saveFirst) {
      saver.save(() -> checkpointer.suspend(driver.fence, outcome, driver.effort()), end);
    } else {
      end.run();
    }
  }

  /** A paced run that only waits for input ends as its replay does, which waits for nothing. */
  private Outcome.Ending endingOfStop(List<Answer.Census> census) {
    if (pacer.hasPace() && isDrained(census)) {
      Outcome.Ending drained = outcome.ending(reports(census));
      if (drained.reason() == StopReason.DRAINED) {
        return drained;
      }
    }
    return outcome.stoppedAt(driver.fence);
  }

  /**
   * Tells {@code saved} the checkpoint's time and ends the run there, unless that is not written.
   */
  void suspend(Ticks ticks, DoubleConsumer saved, Runnable otherwise) {
    saver.save(
        () ->
            checkpointer
                .suspend(driver.fence, outcome, driver.effort())
                .ifPresent(
                    time -> {
                      saved.accept(ticks.units(time));
                      throw new SuspendedException(ticks.units(time));
                    }),
        otherwise);
  }

  private void finish(Outcome.Ending ending, boolean forGood) {
    driver.round(
        RoundCommand.of(new ControlCommand.Finish(ending.time())),
        report -> {
          driver.judgeSharedState(report).forEach(driver::warn);
          pacer.warning().ifPresent(driver::keepWarning);
          List<Answer.Census> last = RoundDriver.answers(report, Answer.Census.class);
          TreeMap<Long, SimulationException> failures = new TreeMap<>();
          last.forEach(lane -> failures.putAll(lane.failures()));
          if (!failures.isEmpty()) {
            throw failures.firstEntry().getValue();
          }
          output.runAfterAll(() -> conclude(ending, reports(last), forGood));
        });
  }

  private void conclude(Outcome.Ending ending, List<ObjectReport> reports, boolean forGood) {
    Effort effort = checkpointer.total(driver.effort());
    String choice = balancer.describe(driver.lanes(), driver.progress().actors());
    Result result = outcome.result(ending, reports, effort, driver.warnings(), choice);
    if (forGood) {
      saver.whileSaving(
          () -> checkpointer.finished(ending, outcome, reports, effort, driver.warnings(), choice));
    }
    finished.accept(result);
  }

  static boolean isDrained(List<Answer.Census> census) {
    return census.stream().noneMatch(Answer.Census::busy);
  }

  static List<ObjectReport> reports(List<Answer.Census> census) {
    return census.stream().flatMap(lane -> lane.reports().stream()).toList();
  }
}
