package org.rivalsim.internal.experiment;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.experiment.Comparison;
import org.rivalsim.internal.stats.Aggregate;
import org.rivalsim.internal.stats.Coverage;
import org.rivalsim.internal.stats.RunWarnings;
import org.rivalsim.internal.stats.SeriesBudget;
import org.rivalsim.internal.stats.StatisticName;

/**
 * Deals out the runs of an experiment, and compares their results. What it finds depends neither on
 * the number of runners nor on the order in which they finish. Runners may come and go meanwhile.
 *
 * <p>A run must give results for statistics that only other runs touched. Each task is told of
 * those seen so far, and the few runs that came before a statistic was first seen are run again.
 */
public final class ExperimentRun {
  public static final int USUAL_MAX_REPLICATIONS = 1000;
  public static final Listener UNHEARD = (observation, done, planned) -> {};
  private static final long MAX_RUNS = 1_000_000;

  /** An early estimate of the variance is poor, so a round at most multiplies the runs by this. */
  private static final int MOST_GROWTH = 4;

  /** A run that ends its JVM must not end one node after another for ever. */
  private static final int MOST_LOSSES = 5;

  /** Hears of each run that finishes, on the thread that called {@link #run}. */
  public interface Listener {
    void finished(Observation observation, int done, int planned);
  }

  /** The comparison, with the values of each run behind it. */
  public record Findings(Comparison comparison, List<Aggregate> aggregates) {}

  record Key(int scenario, int replication) {}

  /** A runner, with the replication of its latest task; 0 before the first. */
  private record Seat(Task.Runner runner, int latest) {}

  private sealed interface Event {}

  private record Joined(Task.Runner runner) implements Event {}

  private record Finished(Task.Runner runner, Observation observation) implements Event {}

  private record Dropped(Key key, Task.Lost loss) implements Event {}

  private final List<Map<String, String>> scenarios;
  private final int runnersHere;
  private final boolean branches;
  private final Deque<Seat> idle = new ArrayDeque<>();
  private final RunPool<Event> pool;
  private final Map<Key, Integer> losses = new HashMap<>();
  private final Listener listener;
  private final Map<Key, Observation> observations = new HashMap<>();

  /** For each scenario, what its own runs recorded, and the totals that any run did. */
  private final List<Coverage> known;

  /** Takes the runners of this JVM, of which there may be none if others will {@link #join}. */
  public ExperimentRun(
      List<Map<String, String>> scenarios, List<Task.Runner> runners, Listener listener) {
    this(scenarios, runners, listener, false);
  }

  /** The same, with whether the scenarios of a replication branch from one run. */
  public ExperimentRun(
      List<Map<String, String>> scenarios,
      List<Task.Runner> runners,
      Listener listener,
      boolean branches) {
    this.branches = branches;
    this.scenarios = scenarios;
    runnersHere = runners.size();
    runners.forEach(runner -> idle.add(new Seat(runner, 0)));
    pool = RunPool.unbounded(runnersHere);
    this.listener = listener;
    known = new ArrayList<>(Collections.nCopies(scenarios.size(), Coverage.NONE));
  }

  /** Adds a runner in another JVM. Any thread may call it. */
  public void join(Task.Runner runner) {
    pool.post(CompletableFuture.completedFuture(new Joined(runner)));
  }

  /** Makes {@link #run} throw, unless it needs no more runs. Any thread may call it. */
  public void abort(RuntimeException failure) {
    pool.post(CompletableFuture.failedFuture(failure));
  }

  /** Takes a run that has finished, perhaps before an interruption. */
  public void add(Observation observation) {
    observations.put(new Key(observation.scenario(), observation.replication()), observation);
    Set<StatisticName> totals =
        observation.added().names().stream()
            .filter(name -> name.object() == null)
            .collect(Collectors.toSet());
    if (!totals.isEmpty()) {
      known.replaceAll(coverage -> coverage.plus(new Coverage(totals, 0)));
    }
    known.set(observation.scenario(), known.get(observation.scenario()).plus(observation.added()));
  }

  /**
   * Runs at least so many replications, and more as the precisions demand, up to a limit. Call it
   * once.
   */
  public Findings run(int least, List<Precision> precisions, int most) {
    if ((long) least * scenarios.size() > MAX_RUNS) {
      throw new InputException("an experiment may have at most 1,000,000 runs");
    }
    long limit = Math.min(most, MAX_RUNS / scenarios.size());
    int count = least;
    try (pool) {
      while (true) {
        List<Aggregate> aggregates = complete(count);
        double shortage =
            precisions.stream().mapToDouble(p -> p.shortage(aggregates)).max().orElse(0);
        if (shortage <= 1 || count >= limit) {
          return new Findings(compare(count, aggregates, precisions), aggregates);
        }
        double wanted = count * Math.min(MOST_GROWTH, Math.max(1.1, shortage));
        count = (int) Math.min(limit, (long) Math.ceil(wanted));
      }
    }
  }

  private List<Aggregate> complete(int count) {
    int planned = count * scenarios.size();
    execute(keys(count).filter(key -> !observations.containsKey(key)).toList(), planned);
    List<Aggregate> aggregates = aggregate(count);
    Set<String> paths =
        aggregates.stream()
            .flatMap(one -> one.pathsOutsideSeries().stream())
            .collect(Collectors.toSet());
    boolean series = aggregates.stream().anyMatch(Aggregate::hasSeries);
    List<Key> early =
        keys(count)
            .filter(key -> cameTooEarly(key, aggregates.get(key.scenario), paths, series))
            .toList();
    execute(early, planned);
    return early.isEmpty() ? aggregates : aggregate(count);
  }

  private boolean cameTooEarly(Key key, Aggregate aggregate, Set<String> paths, boolean series) {
    Observation observation = observation(key.scenario, key.replication);
    Coverage all = known.get(key.scenario);
    return observation.added().span() < all.span()
        || (observation.covered() < all.names().size()
            && (series
                || paths.stream()
                    .map(aggregate.samples()::get)
                    .anyMatch(
                        sample -> sample == null || Double.isNaN(sample[key.replication - 1]))));
  }

  /** Goes round all scenarios for each replication, so that a faulty one is met early. */
  private Stream<Key> keys(int count) {
    return IntStream.range(0, count * scenarios.size())
        .mapToObj(i -> new Key(i % scenarios.size(), 1 + i / scenarios.size()));
  }

  private void execute(List<Key> keys, int planned) {
    var waiting = new Backlog(keys, branches);
    // The results of each replication are kept, and their means.
    int kept = planned / scenarios.size() + 1;
    int atOnce =
        Math.min(keys.size(), Math.min(runnersHere, Runtime.getRuntime().availableProcessors()));
    long[] seriesBytes = new long[scenarios.size()];
    for (int left = keys.size(); left > 0; ) {
      while (!waiting.isEmpty() && !idle.isEmpty()) {
        Seat seat = idle.remove();
        Key key = waiting.take(seat.latest);
        var task = new Task(key.scenario, key.replication, seat.latest, known.get(key.scenario));
        pool.start(() -> SeriesBudget.among(atOnce, kept, () -> perform(task, seat.runner)));
      }
      Event event = pool.next();
      if (event instanceof Joined joined) {
        idle.add(new Seat(joined.runner, 0));
      } else if (event instanceof Dropped dropped) {
        countLoss(dropped);
        waiting.putBack(dropped.key);
      } else if (event instanceof Finished finished) {
        Observation seen = finished.observation;
        left--;
        idle.add(new Seat(finished.runner, seen.replication()));
        add(seen);
        listener.finished(seen, planned - left, planned);
        seriesBytes[seen.scenario()] = SeriesBudget.bytesOf(seen.results());
        if (seriesBytes[seen.scenario()] > 0) {
          SeriesBudget.require(kept * Arrays.stream(seriesBytes).sum(), true);
        }
      }
    }
  }

  private void countLoss(Dropped dropped) {
    Key key = dropped.key;
    if (dropped.loss.mayBeTheCause && losses.merge(key, 1, Integer::sum) == MOST_LOSSES) {
      throw new SimulationException(
          "%s, replication %d: %d nodes were lost in turn while they ran it. It may be what ends them, as by taking all their memory."
              .formatted(Grid.describe(scenarios.get(key.scenario)), key.replication, MOST_LOSSES));
    }
  }

  private Event perform(Task task, Task.Runner runner) {
    String where = Grid.describe(scenarios.get(task.scenario()));
    try {
      return new Finished(runner, runner.run(task));
    } catch (Task.Lost loss) {
      return new Dropped(new Key(task.scenario(), task.replication()), loss);
    } catch (SimulationException e) {
      throw new SimulationException(where + ", " + e.getMessage(), e.getCause());
    } catch (InputException e) {
      throw new InputException(where + ": " + e.getMessage(), e);
    }
  }

  private Observation observation(int scenario, int replication) {
    return Objects.requireNonNull(observations.get(new Key(scenario, replication)));
  }

  private Stream<Observation> runsOf(int scenario, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(number -> observation(scenario, number));
  }

  private List<Aggregate> aggregate(int count) {
    return IntStream.range(0, scenarios.size())
        .mapToObj(at -> new Aggregate(runsOf(at, count).map(Observation::results).toList()))
        .toList();
  }

  private Comparison compare(int count, List<Aggregate> aggregates, List<Precision> precisions) {
    var compared = new ArrayList<Comparison.Scenario>();
    for (int at = 0; at < scenarios.size(); at++) {
      Aggregate own = aggregates.get(at);
      List<String> ofRuns =
          RunWarnings.ofReplications(
              runsOf(at, count).flatMap(run -> run.warnings().stream()), known.get(at));
      compared.add(
          new Comparison.Scenario(
              scenarios.get(at),
              own.means(),
              own.intervals(),
              at == 0 ? Map.of() : own.differencesFrom(aggregates.get(0)),
              Aggregate.digest(runsOf(at, count).map(Observation::digest).toList()),
              Stream.concat(ofRuns.stream(), own.warnings().stream()).distinct().toList()));
    }
    List<String> warnings =
        Stream.concat(
                precisions.stream().flatMap(one -> one.warnings(aggregates, count).stream()),
                branches ? twins(compared).stream() : Stream.empty())
            .distinct()
            .toList();
    return new Comparison(count, List.copyOf(compared), warnings);
  }

  /** No check can tell that the code which reads a value has already run for the last time. */
  private static Optional<String> twins(List<Comparison.Scenario> compared) {
    Map<String, Comparison.Scenario> byDigest = new HashMap<>();
    for (Comparison.Scenario scenario : compared) {
      Comparison.Scenario twin = byDigest.putIfAbsent(scenario.digest(), scenario);
      if (twin != null) {
        return Optional.of(
            "The runs of %s are exactly those of %s: after the branch, their difference changed nothing."
                .formatted(Grid.describe(scenario.parameters()), Grid.describe(twin.parameters())));
      }
    }
    return Optional.empty();
  }
}
