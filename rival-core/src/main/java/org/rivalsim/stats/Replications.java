package org.rivalsim.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.state.StableHash;

/** Runs of one simulation on independent streams, with a mean and an interval for each result. */
public final class Replications {
  private final List<Result> runs;
  private final Map<String, Interval> intervals = new LinkedHashMap<>();
  private final Map<String, Object> means;

  private Replications(List<Result> runs) {
    this.runs = List.copyOf(runs);
    means = merge("", runs.stream().<Map<?, ?>>map(Result::results).toList());
  }

  /** Runs them side by side on the sequential engine, one on each core. */
  public static Replications run(Simulation simulation, int count) {
    int cores = Runtime.getRuntime().availableProcessors();
    return run(simulation, count, cores, (one, number) -> one.run(Engine.sequential()));
  }

  /**
   * Runs them in a way of your own, such as on a parallel engine or each with its own output.
   *
   * @param threads how many run at a time
   * @param runner gets each replication and its number, from 1
   */
  public static Replications run(
      Simulation simulation,
      int count,
      int threads,
      BiFunction<Simulation, Integer, Result> runner) {
    if (count < 1 || threads < 1) {
      throw new InputException(
          "replications and threads must be 1 or more, not " + count + " and " + threads);
    }
    return new Replications(runAll(simulation, count, threads, runner));
  }

  /** Each run, in the order of their numbers. */
  public List<Result> runs() {
    return runs;
  }

  /** The model's results, with each number replaced by its mean over the runs. */
  public Map<String, Object> means() {
    return Collections.unmodifiableMap(means);
  }

  /** The Student interval of each mean by its dotted path, as in {@code stations.desk.meanWait}. */
  public Map<String, Interval> intervals() {
    return Collections.unmodifiableMap(intervals);
  }

  /** A fingerprint of all the runs' digests. */
  public String digest() {
    return "%016x".formatted(StableHash.of(runs.stream().map(Result::digest).toList()));
  }

  /** The first keeps the seed. The rest are hashed, so seeds 1 and 2 share no replication. */
  private static long seed(long seed, int number) {
    return number == 1 ? seed : StableHash.mix(StableHash.combine(StableHash.mix(seed), number));
  }

  private static List<Result> runAll(
      Simulation first, int count, int threads, BiFunction<Simulation, Integer, Result> runner) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      var finished = new ExecutorCompletionService<Result>(pool);
      List<Future<Result>> futures =
          IntStream.rangeClosed(1, count)
              .mapToObj(
                  n -> finished.submit(() -> one(first.seed(seed(first.seed(), n)), n, runner)))
              .toList();
      for (int i = 0; i < futures.size(); i++) {
        finished.take().get();
      }
      var runs = new ArrayList<Result>();
      for (Future<Result> future : futures) {
        runs.add(future.get());
      }
      return runs;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) Objects.requireNonNull(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SimulationException("the replications were interrupted");
    } finally {
      pool.shutdownNow();
    }
  }

  private static Result one(
      Simulation simulation, int number, BiFunction<Simulation, Integer, Result> runner) {
    try {
      return runner.apply(simulation, number);
    } catch (SimulationException e) {
      throw new SimulationException(
          "replication %d (--seed %d): %s".formatted(number, simulation.seed(), e.getMessage()),
          e.getCause());
    }
  }

  private Map<String, Object> merge(String prefix, List<Map<?, ?>> maps) {
    var keys = new LinkedHashSet<Object>();
    maps.forEach(map -> keys.addAll(map.keySet()));
    // One run's own interval says nothing about the mean of all runs.
    if (keys.contains("mean") || keys.contains("rate")) {
      keys.removeAll(List.of("low", "high"));
    }
    var merged = new LinkedHashMap<String, Object>();
    for (Object key : keys) {
      Object value = mergeValues(prefix + key, maps.stream().map(map -> map.get(key)).toList());
      if (value != null) {
        merged.put(key.toString(), value);
      }
    }
    return merged;
  }

  /** Runs that lack a value are left out of its mean. What is no number is the first run's. */
  private @Nullable Object mergeValues(String path, List<?> values) {
    List<?> present = values.stream().filter(Objects::nonNull).toList();
    if (present.isEmpty() || present.stream().allMatch(Replications::isInterval)) {
      return null;
    }
    if (present.stream().allMatch(Map.class::isInstance)) {
      return merge(path + ".", present.stream().<Map<?, ?>>map(map -> (Map<?, ?>) map).toList());
    }
    if (present.stream().allMatch(List.class::isInstance)) {
      List<List<?>> lists = present.stream().<List<?>>map(list -> (List<?>) list).toList();
      return IntStream.range(0, lists.stream().mapToInt(List::size).max().orElse(0))
          .mapToObj(
              i ->
                  mergeValues(
                      path + "." + i,
                      lists.stream().filter(l -> i < l.size()).map(l -> l.get(i)).toList()))
          .toList();
    }
    if (present.stream().allMatch(Number.class::isInstance)) {
      return mean(
          path,
          present.stream()
              .mapToDouble(n -> ((Number) n).doubleValue())
              .filter(n -> !Double.isNaN(n))
              .toArray());
    }
    return present.get(0);
  }

  private static boolean isInterval(@Nullable Object value) {
    return value instanceof Map<?, ?> map && map.keySet().equals(Set.of("low", "high"));
  }

  private double mean(String path, double[] sample) {
    int n = sample.length;
    double mean = Arrays.stream(sample).average().orElse(Double.NaN);
    if (n > 1 && Double.isFinite(mean)) {
      double variance = Arrays.stream(sample).map(x -> (x - mean) * (x - mean)).sum() / (n - 1);
      double half =
          TDistribution.of(n - 1.0).inverseCumulativeProbability(0.975) * Math.sqrt(variance / n);
      intervals.put(path, new Interval(mean - half, mean + half));
    }
    return mean;
  }
}
