package org.rivalsim.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Follows a live run: shows progress, serves the admin endpoint and keeps a short history. */
final class Monitor implements AutoCloseable {
  private static final long SAMPLE_MILLIS = 200;
  private static final int MAX_HISTORY = 200;

  private final Scenario scenario;
  private final ProgressLine progress;
  private final @Nullable AdminServer server;
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final List<Status> history = new ArrayList<>();
  private volatile @Nullable AdminApi api;
  private volatile @Nullable Steering run;
  private final long startNanos = System.nanoTime();
  private int replicationsDone;
  private long samples;
  private long keepEvery = 1;

  Monitor(Scenario scenario, @Nullable Integer adminPort, PrintWriter err) {
    this.scenario = scenario;
    progress = new ProgressLine(err, ProgressLine.ON_TERMINAL);
    server = adminPort == null ? null : new AdminServer(adminPort, AdminToken.directory());
    if (server != null) {
      err.println("Dashboard: " + server.dashboardUrl());
    }
  }

  void watch(Steering live) {
    run = live;
    if (server != null) {
      var answers = new AdminApi(scenario, live);
      api = answers;
      server.serve(answers);
    }
    var unused =
        clock.scheduleWithFixedDelay(
            () -> sample(live.status()), SAMPLE_MILLIS, SAMPLE_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** The history covers the whole run in bounded space, by thinning out as it fills. */
  private synchronized void sample(Status status) {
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

  synchronized void replicationDone() {
    double seconds = (double) (System.nanoTime() - startNanos) / 1e9;
    progress.show(++replicationsDone + " of " + scenario.replications() + " replications", seconds);
  }

  synchronized List<Status> history() {
    return List.copyOf(history);
  }

  /** The committed events of each object, or nothing if the engine does not tell. */
  Map<String, Long> committedByObject() {
    Steering live = run;
    return live == null ? Map.of() : live.committedByObject();
  }

  /** Ends the progress line, and shows an open dashboard the summary or the error. */
  void finish(String key, Object outcome) {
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
