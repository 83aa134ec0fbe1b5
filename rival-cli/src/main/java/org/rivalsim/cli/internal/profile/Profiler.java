package org.rivalsim.cli.internal.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.object.Effects;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.sequential.SequentialRun;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.parallel.internal.placement.Topology;

/**
 * Finds from one sequential run how much parallelism a model has. A request can start once its
 * object's last one and its own cause are done; the longest such chain is the critical path (Berry
 * and Jefferson 1985).
 */
public final class Profiler implements SequentialRun.Handler {
  private static final int MOST_CORES = 64;
  private static final int LISTED = 5;

  /** Beyond this many requests, the path keeps a sample of them. */
  private static final int EXACT_REQUESTS = 1 << 16;

  /** A collector's pause can fall on any request. */
  private static final int OUTLIER = 32;

  /**
   * A part of the model with its shares, from 0 to 1.
   *
   * @param work of the time of all requests; for a link, of those that crossed it
   * @param criticalPath of the time on the critical path
   */
  public record Limit(String name, double work, double criticalPath) {}

  /**
   * What the run has shown.
   *
   * @param predictedSpeedUp by the number of cores
   */
  public record Profile(
      Result result,
      double nanosPerRequest,
      double criticalPathSpeedUp,
      SortedMap<Integer, Double> predictedSpeedUp,
      List<Limit> objects,
      List<Limit> links) {}

  /** A request on a path, standing for those since the one before it. */
  private record Step(@Nullable Step before, String object, @Nullable String from, double nanos) {}

  /** When a request was done: with no limit on cores, and in each schedule. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Done(double unlimited, @Nullable Step path, double[] scheduled) {}

  private final SequentialRun run;
  private final List<LaneSchedule> schedules = new ArrayList<>();
  private final IdentityHashMap<Request, Done> causes = new IdentityHashMap<>();
  private final Map<Address<?>, Done> lastOfObject = new HashMap<>();
  private final Map<String, Double> workOfObject = new HashMap<>();
  private final Map<String, Double> workOfLink = new HashMap<>();
  private final int[] byPosition;
  private final double[] loads;
  private final double clockNanos = costOfReadingTheClock();
  private final Done nothing;
  private Done latest;
  private double total;
  private double recentNanos = 1e6;
  private long requests;

  public Profiler(Simulation simulation) {
    run = new SequentialRun(simulation, this);
    byPosition = new Topology(run.blueprint()).line(2);
    loads = new double[byPosition.length];
    for (int cores = 2; cores <= MOST_CORES; cores *= 2) {
      schedules.add(new LaneSchedule(cores, false, loads.length));
      schedules.add(new LaneSchedule(cores, true, loads.length));
    }
    nothing = new Done(0, null, new double[schedules.size()]);
    latest = nothing;
  }

  /** Runs the model, telling the observer the model time now and then. */
  public Profile run(DoubleConsumer observer) {
    Result result = run.run(observer);
    SortedMap<Integer, Double> predicted = new TreeMap<>();
    double best = 1; // The engine uses fewer cores where more do not help.
    for (LaneSchedule schedule : schedules) {
      best = Math.max(best, total / Math.max(1, schedule.end()));
      predicted.put(schedule.lanes, best);
    }
    Map<String, Double> objects = new HashMap<>();
    Map<String, Double> links = new HashMap<>();
    double path = 0;
    for (Step step = latest.path; step != null; step = step.before) {
      path += step.nanos;
      objects.merge(step.object, step.nanos, Double::sum);
      if (step.from != null) {
        links.merge(step.from + " -> " + step.object, step.nanos, Double::sum);
      }
    }
    return new Profile(
        result,
        total / (double) Math.max(1, requests),
        Math.max(1, total / Math.max(1, latest.unlimited)),
        predicted,
        limits(objects, path, workOfObject),
        limits(links, path, workOfLink));
  }

  @Override
  public void handle(ObjectState state, Request request, Effects effects) {
    long began = System.nanoTime();
    state.execute(request, effects);
    double measured =
        Math.max(0, (double) (System.nanoTime() - began) - clockNanos) + Overheads.SEQUENTIAL;
    double nanos = Math.min(measured, OUTLIER * recentNanos);
    recentNanos += (nanos - recentNanos) / 64;
    if (Long.bitCount(++requests) == 1) {
      schedules.forEach(schedule -> schedule.rebalance(byPosition, loads));
    }
    total += nanos;
    loads[request.target.home] += nanos;
    Done done =
        schedule(request, nanos, Objects.requireNonNullElse(causes.remove(request), nothing));
    latest = done.unlimited > latest.unlimited ? done : latest;
    if (effects.vacant) {
      lastOfObject.remove(request.target);
    } else {
      lastOfObject.put(request.target, done);
    }
    for (Request sent = effects.sent; sent != null; sent = sent.sibling) {
      // The object's own last request is no earlier, and a cancelled timer would never be removed.
      if (!sent.isToSelf()) {
        causes.put(sent, done);
      }
    }
  }

  private Done schedule(Request request, double nanos, Done cause) {
    Done own = lastOfObject.getOrDefault(request.target, nothing);
    double covered =
        total / (double) Math.max(1, request.arrival) * (double) run.blueprint().lookahead();
    double[] scheduled = new double[schedules.size()];
    Arrays.setAll(
        scheduled,
        at ->
            schedules.get(at).run(request, nanos, cause.scheduled[at], own.scheduled[at], covered));
    boolean waited = cause.unlimited > own.unlimited;
    Done before = waited ? cause : own;
    long stride = Math.max(1, Long.highestOneBit(requests) / EXACT_REQUESTS);
    Step path = before.path;
    if ((StableHash.mix(requests) & (stride - 1)) == 0) {
      String object = request.target.name();
      double weighted = nanos * (double) stride;
      path = new Step(path, object, waited ? request.sender.name() : null, weighted);
      workOfObject.merge(object, weighted, Double::sum);
      if (!request.isToSelf()) {
        workOfLink.merge(request.sender.name() + " -> " + object, weighted, Double::sum);
      }
    }
    return new Done(before.unlimited + nanos, path, scheduled);
  }

  private List<Limit> limits(Map<String, Double> onPath, double path, Map<String, Double> work) {
    double sampled = workOfObject.values().stream().mapToDouble(nanos -> nanos).sum();
    return onPath.entrySet().stream()
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .limit(LISTED)
        .map(
            part ->
                new Limit(
                    part.getKey(),
                    work.getOrDefault(part.getKey(), 0.0) / sampled,
                    part.getValue() / path))
        .toList();
  }

  private static double costOfReadingTheClock() {
    long least = Long.MAX_VALUE;
    for (int trial = 0; trial < 10_000; trial++) {
      least = Math.min(least, -System.nanoTime() + System.nanoTime());
    }
    return (double) least;
  }
}
