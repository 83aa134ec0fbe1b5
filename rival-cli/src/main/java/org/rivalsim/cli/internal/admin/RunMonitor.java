package org.rivalsim.cli.internal.admin;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Input;
import org.rivalsim.Result;
import org.rivalsim.cli.internal.input.Inbox;
import org.rivalsim.cli.internal.input.InputFile;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.Engines;
import org.rivalsim.cli.internal.scenario.Pacing;
import org.rivalsim.cli.internal.scenario.RunListener;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cluster.internal.ClusterRun;
import org.rivalsim.parallel.LiveRun;

/** Follows a live run: shows progress, serves the admin endpoint and keeps a short history. */
public final class RunMonitor implements RunListener, AutoCloseable {
  private static final long SAMPLE_MILLIS = 200;
  private static final int MAX_HISTORY = 200;

  /** The first runs are slow, while the JVM warms up, and say little about the rest. */
  private static final int FEW_RUNS = 3;

  private final Scenario scenario;
  private final Pacing pacing;
  private final @Nullable InputFile inputs;
  private final ProgressLine progress;
  private final @Nullable AdminServer server;
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final List<RunStatus> history = new ArrayList<>();
  private volatile @Nullable AdminApi api;
  private final long startNanos = System.nanoTime();
  private RunStatus.@Nullable Runs runs;
  private int runsHere;
  private double time;
  private long committed;
  private double secondsBehind;
  private long lastReachedNanos = startNanos;
  private long samples;
  private long keepEvery = 1;

  /**
   * Takes over the server, and closes it in the end.
   *
   * @param runs how many runs are planned, if this follows replications or an experiment; else 0
   */
  public RunMonitor(Scenario scenario, int runs, @Nullable AdminServer server, PrintWriter err) {
    this(scenario, runs, Pacing.NONE, null, server, err);
  }

  /** The same for a run that may be paced, and whose inputs may be recorded. */
  public RunMonitor(
      Scenario scenario,
      int runs,
      Pacing pacing,
      @Nullable InputFile inputs,
      @Nullable AdminServer server,
      PrintWriter err) {
    this.scenario = scenario;
    this.pacing = pacing;
    this.inputs = inputs;
    this.server = server;
    this.runs = runs == 0 ? null : new RunStatus.Runs(0, runs);
    history.add(RunStatus.of(0, scenario.simulation().until(), 0, 0));
    progress = new ProgressLine(err, ProgressLine.ON_TERMINAL);
    if (server != null) {
      if (runs > 0 || !Engines.startsLiveRun(scenario, pacing)) {
        var answers = new AdminApi(scenario, this::status);
        api = answers;
        server.serve(answers);
      }
      err.println("Dashboard: " + server.dashboardUrl());
    }
  }

  @Override
  public void started(LiveRun live) {
    List<Input> known =
        live instanceof ClusterRun saved ? saved.knownInputs() : scenario.simulation().inputs();
    if (inputs != null && (pacing.awaitsInput() || !known.isEmpty())) {
      inputs.begin(known);
    }
    if (server != null) {
      var inbox =
          new Inbox(
              live, scenario.simulation().model(), inputs == null ? input -> {} : inputs::add);
      var answers = new AdminApi(scenario, live, inbox);
      api = answers;
      server.serve(answers);
    }
    var unused =
        clock.scheduleWithFixedDelay(
            () ->
                sample(
                    RunStatus.of(
                        live.progress(), false, scenario.simulation().until(), ObjectSample.NONE)),
            SAMPLE_MILLIS,
            SAMPLE_MILLIS,
            TimeUnit.MILLISECONDS);
  }

  @Override
  public void reached(double time, long events, double lag) {
    long now = System.nanoTime();
    if (now - lastReachedNanos >= TimeUnit.MILLISECONDS.toNanos(SAMPLE_MILLIS)) {
      lastReachedNanos = now;
      sample(advance(time, events, lag));
    }
  }

  private double seconds() {
    return (double) (System.nanoTime() - startNanos) / 1e9;
  }

  /** The history covers the whole run in bounded space, by thinning out as it fills. */
  private synchronized void sample(RunStatus status) {
    if (clock.isShutdown()) {
      return;
    }
    progress.show(status);
    if (samples++ % keepEvery == 0) {
      history.add(status);
    }
    if (history.size() == MAX_HISTORY) {
      for (int i = 1; i < history.size(); i++) {
        history.remove(i);
      }
      keepEvery *= 2;
    }
  }

  /** One more replication has finished. */
  public synchronized void replicationDone(long events) {
    runDone(runsHere + 1, scenario.replications(), events, "replications");
  }

  /** One more run has finished here. Others of those done may be from before an interruption. */
  public synchronized void runDone(int done, int planned, long events, String what) {
    runs = new RunStatus.Runs(done, planned);
    committed += events;
    double seconds = seconds();
    double left = seconds / ++runsHere * (planned - done);
    String estimate = seconds > 1 && runsHere > FEW_RUNS ? ProgressLine.timeLeft(left) : "";
    progress.show(Text.of(done) + " of " + Text.of(planned) + " " + what + estimate, seconds);
  }

  private synchronized RunStatus status() {
    return RunStatus.of(
        time, scenario.simulation().until(), seconds(), committed, runs, secondsBehind);
  }

  private synchronized RunStatus advance(double to, long events, double lag) {
    secondsBehind = lag;
    time = to;
    committed = events;
    return status();
  }

  public synchronized List<RunStatus> history() {
    return List.copyOf(history);
  }

  /** A single run has ended, perhaps well after its last sample. */
  public void ended(Result result) {
    advance(result.endTime(), result.events().committed(), 0);
    if (inputs != null) {
      inputs.finish(result);
    }
  }

  /** Ends the progress line, and shows an open dashboard the summary or the error. */
  public void finish(String key, Object outcome) {
    silence();
    AdminApi answers = api;
    if (answers != null) {
      answers.finish(Map.of(key, outcome));
    }
  }

  private synchronized void silence() {
    if (!clock.isShutdown()) {
      clock.shutdownNow();
      progress.close();
    }
  }

  @Override
  public void close() {
    silence();
    if (server != null) {
      server.close();
    }
  }
}
