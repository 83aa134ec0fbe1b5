package org.rivalsim.spacetime.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.DoubleConsumer;
import org.rivalsim.EventCounts;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.internal.object.Effects;
import org.rivalsim.internal.object.Failure;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.internal.rollback.ProcessedEvent;

/**
 * One run of the space-time algorithm (Bagrodia, Chandy and Liao 1991, sections 5 and 6). For each
 * interval in turn: group the objects into regions, give them the first estimate of their inputs,
 * iterate to the fixed point, and commit.
 *
 * <p>It converges because a request only causes later ones: each iteration makes the earliest wrong
 * input right, and nothing before that changes again.
 */
public final class FixedPointRun {
  private final Blueprint run;
  private final Layout layout;
  private final Outcome outcome;
  private final Space space;
  private final SharedStateWatch watch;
  private final Intervals lengths;
  private final Queue<Request> estimates;
  private long intervals;
  private long iterations;

  public FixedPointRun(Simulation simulation, Layout layout) {
    if (!simulation.inputs().isEmpty()) {
      throw new InputException(
          "The space-time engine takes no inputs. Use the sequential or the parallel engine.");
    }
    this.layout = layout;
    run = new Blueprint(simulation);
    outcome = new Outcome(run);
    space = new Space(run, layout.grouping, layout.regions == 0 ? layout.workers : layout.regions);
    watch = new SharedStateWatch(run.data(), space.states(), false);
    lengths = new Intervals(run, layout.interval);
    List<Request> forecast = new ArrayList<>(layout.forecast.requests(run));
    forecast.sort(Comparator.comparingLong(message -> message.sendTime));
    estimates = new ArrayDeque<>(forecast);
  }

  /** Runs, telling the observer each convergence time; it may read {@link #events}. */
  public Result run(DoubleConsumer observer) {
    long began = System.nanoTime();
    Outcome.Ending ending;
    try (Crew crew = new Crew(layout.workers)) {
      ending = computeAll(crew, observer);
    }
    Effects effects = new Effects();
    for (ObjectState state : space.states()) {
      state.finish(ending.time(), effects);
      if (effects.emissions != null) {
        outcome.add(effects.emissions);
      }
    }
    Work work = work();
    Effort effort =
        new Effort(
            System.nanoTime() - began,
            new EventCounts(0, work.eventsUndone, work.withdrawn, 0, 0),
            Map.of(),
            Map.of(
                "intervals", intervals, "iterations", iterations, "recomputed", work.recomputed()));
    return outcome.result(
        ending, reports(), effort, SharedStateWatch.judge(List.of(watch.findings())), null);
  }

  public long events() {
    Work work = work();
    return work.events - work.eventsUndone;
  }

  private Outcome.Ending computeAll(Crew crew, DoubleConsumer observer) {
    long fence = outcome.nextStopCheck(0);
    for (long start = convergenceTime(); start != Ticks.NEVER; start = convergenceTime()) {
      if (start < fence) {
        compute(start, Math.min(fence, lengths.endFrom(start)), crew);
        commit(Math.min(fence, convergenceTime()));
        observer.accept(run.ticks().units(start));
      } else if (space.regions().stream().noneMatch(Region::hasPending)) {
        break;
      } else if (outcome.shouldStop(fence, reports())) {
        return outcome.stoppedAt(fence);
      } else {
        fence = outcome.nextStopCheck(fence);
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new SimulationException("The run was interrupted at time " + run.ticks().text(start));
      }
    }
    return outcome.ending(reports());
  }

  private long convergenceTime() {
    return space.regions().stream().mapToLong(Region::convergedBefore).min().orElseThrow();
  }

  private void compute(long start, long end, Crew crew) {
    long began = System.nanoTime();
    Work before = work();
    space.regroup(intervals++, start);
    List<Region> regions = space.regions();
    long certainBefore = Ticks.plus(start, run.lookahead());
    Interval interval = new Interval(start, end, certainBefore, layout.budget / regions.size());
    regions.forEach(region -> region.begin(interval));
    giveEstimates(interval);

    Iteration iteration = layout.asynchronous ? Iteration::asynchronous : Iteration::synchronous;
    long needed = iteration.converge(regions, interval, crew);
    iterations += needed;

    Work after = work();
    double ran = (double) (after.handled + after.coasted - before.handled - before.coasted);
    double wasted = (double) (after.recomputed() - before.recomputed());
    lengths.learn(interval, System.nanoTime() - began, needed, wasted / Math.max(1, ran));
  }

  /** Only a message that is yet to be sent, to another region of the interval, is estimated. */
  private void giveEstimates(Interval interval) {
    while (!estimates.isEmpty() && estimates.element().sendTime < interval.end()) {
      Request message = estimates.remove();
      int from = space.regionOf(message.sender);
      long senderLvt = space.worldline(message.sender).state().lvt();
      if ((interval.start == 0 || message.sendTime > Math.max(senderLvt, interval.start - 1))
          && message.arrival >= interval.certainBefore
          && message.arrival < Math.min(interval.end(), run.until())
          && from != space.regionOf(message.target)) {
        space.regions().get(from).expect(message);
      }
    }
  }

  private void commit(long before) {
    watch.lookIfDue();
    List<ProcessedEvent.Output> outputs = new ArrayList<>();
    space.regions().forEach(region -> region.commit(before, outputs));
    Failure failure = null;
    for (ProcessedEvent.Output output : outputs) {
      if (output.failure() != null) {
        failure = Failure.earlier(failure, output.failure());
      } else if (output.emissions() != null) {
        outcome.add(output.emissions());
      }
    }
    if (failure != null) {
      outcome.release(failure.request().arrival);
      SharedStateWatch.judge(List.of(watch.findings()));
      throw failure.exception();
    }
    outcome.release(before);
  }

  private Work work() {
    Work sum = new Work();
    space.regions().forEach(region -> sum.add(region.work));
    return sum;
  }

  private List<ObjectReport> reports() {
    return space.states().stream().map(ObjectState::report).toList();
  }
}
