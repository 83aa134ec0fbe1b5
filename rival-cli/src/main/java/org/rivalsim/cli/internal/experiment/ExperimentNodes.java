package org.rivalsim.cli.internal.experiment;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.BranchPoint;
import org.rivalsim.cli.internal.scenario.ClusterSettings;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cluster.internal.ExperimentRoster;
import org.rivalsim.cluster.internal.net.ChildJvms;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.internal.experiment.ExperimentRun;
import org.rivalsim.internal.experiment.Observation;
import org.rivalsim.internal.experiment.Task;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The JVMs that share an experiment's runs: this one, and either those that it starts or the nodes
 * that join it. The experiment waits for none of them. Each takes runs from when it is ready.
 */
public final class ExperimentNodes implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ExperimentNodes.class);
  private static final Duration WAIT_WHEN_FINISHED = Duration.ofSeconds(20);

  private final List<Scenario> scenarios;
  private final double branchTime;
  private final ClusterSettings settings;
  private final ChildJvms children = new ChildJvms();

  /** By scenario and replication. A run may be made twice, and then its last maker counts. */
  private final Map<List<Integer>, String> makers = new ConcurrentHashMap<>();

  private final List<RemoteRunner> workers = new CopyOnWriteArrayList<>();
  private @Nullable ExperimentRoster roster;
  private boolean finished;

  public ExperimentNodes(List<Scenario> scenarios, @Nullable BranchPoint branch) {
    this.scenarios = BranchPoint.withBase(scenarios, branch);
    branchTime = branch == null ? Plan.NO_BRANCH : branch.time();
    settings = scenarios.get(0).nodes();
  }

  /** The runners of this JVM. */
  public List<Task.Runner> runnersHere() {
    Task.Runner runner =
        Plan.runner(scenarios, branchTime); // Refuses bad settings before any worker does.
    return settings.dedicatedCoordinator()
        ? List.of()
        : Collections.nCopies(Plan.runsAtOnce(scenarios), counted("here", runner));
  }

  /** Starts the other JVMs, or listens for them. */
  public void start(ExperimentRun run) {
    if (settings.count() == 1) {
      return;
    }
    var arrivals = new Arrivals(run, Plan.offer(scenarios, branchTime));
    Endpoint listen = settings.listen();
    if (listen == null) {
      for (int node = 1; node < settings.count(); node++) {
        WorkerJvm.start(children, arrivals::admit);
      }
    } else {
      roster = new ExperimentRoster(listen, arrivals::admit, run::abort);
      LOG.info("Nodes can join at {}", roster.address());
      arrivals.watchForWorkers();
    }
  }

  /** Lets the workers go. If there was room for any, returns a line on who made the runs. */
  public Optional<String> finish() {
    finished = true;
    Optional.ofNullable(roster).ifPresent(ExperimentRoster::finish);
    endChildren();
    Map<String, Integer> counts = new TreeMap<>();
    makers.values().forEach(node -> counts.merge(node, 1, Integer::sum));
    return counts.isEmpty()
        ? Optional.empty()
        : Optional.of(
            counts.entrySet().stream()
                .map(node -> node.getValue() + " " + node.getKey())
                .collect(Collectors.joining(", ", "Runs made: ", "")));
  }

  /** Tells the workers why the experiment ends. */
  public void fail(RuntimeException failure) {
    if (roster != null) {
      roster.fail(Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
    }
  }

  @Override
  public void close() {
    endChildren();
    try (ExperimentRoster open = roster) {
      if (open != null && finished) {
        awaitLateNodes(open);
      } else if (open != null) {
        open.fail("the experiment failed");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void endChildren() {
    workers.forEach(RemoteRunner::left); // So that their end is no loss.
    children.close();
  }

  /** A scheduler starts all nodes together. One that is a moment late would wait, and then fail. */
  private void awaitLateNodes(ExperimentRoster open) throws InterruptedException {
    int expected = settings.count() - 1;
    if (open.awaitJoined(expected, Duration.ZERO) < expected) {
      Duration patience = Collections.min(List.of(settings.joinTimeout(), WAIT_WHEN_FINISHED));
      LOG.info("Waiting up to {} s to tell the other nodes", patience.toSeconds());
      int joined = open.awaitJoined(expected, patience);
      if (joined < expected) {
        LOG.warn(
            "Only {} of {} worker nodes joined {}. One that has tried says why it could not.",
            joined,
            expected,
            open.address());
      }
    }
  }

  private Task.Runner counted(String where, Task.Runner runner) {
    if (settings.count() == 1) {
      return runner;
    }
    return task -> {
      Observation made = runner.run(task);
      makers.put(List.of(task.scenario(), task.replication()), where);
      return made;
    };
  }

  /** Hands the experiment each worker that is ready, and ends it if nobody is left to run it. */
  private final class Arrivals implements RemoteRunner.Listener {
    private final ExperimentRun run;
    private final String offer;
    private final AtomicInteger arrived = new AtomicInteger();
    private final AtomicInteger departed = new AtomicInteger();

    Arrivals(ExperimentRun run, String offer) {
      this.run = run;
      this.offer = offer;
    }

    ExperimentRoster.Member admit(ExperimentRoster.Link link) {
      var worker = new RemoteRunner(link, this);
      workers.add(worker);
      arrived.incrementAndGet();
      link.send(offer);
      return worker;
    }

    @Override
    public void ready(RemoteRunner worker, int runsAtOnce) {
      if (settings.listen() != null) {
        LOG.info("Node {} is ready for {} at a time", worker.name(), Text.count(runsAtOnce, "run"));
      }
      Collections.nCopies(runsAtOnce, counted("on " + worker.name(), worker)).forEach(run::join);
    }

    @Override
    public void gone() {
      int count = departed.incrementAndGet();
      if (settings.listen() != null) {
        watchForWorkers();
      } else if (settings.dedicatedCoordinator() && count == settings.count() - 1) {
        abort("No worker node is left");
      }
    }

    /** Gives up if there is no worker now, and none arrives in time. */
    void watchForWorkers() {
      int known = arrived.get();
      long seconds = settings.joinTimeout().toSeconds();
      if (settings.dedicatedCoordinator() && known == departed.get()) {
        CompletableFuture.delayedExecutor(seconds, TimeUnit.SECONDS)
            .execute(
                () -> {
                  if (arrived.get() == known) {
                    abort(
                        "No worker node has joined "
                            + settings.listen()
                            + " for "
                            + seconds
                            + " s");
                  }
                });
      }
    }

    private void abort(String reason) {
      run.abort(new SimulationException(reason + ", and a dedicated coordinator makes no runs"));
    }
  }
}
