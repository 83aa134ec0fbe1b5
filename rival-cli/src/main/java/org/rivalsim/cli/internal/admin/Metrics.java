package org.rivalsim.cli.internal.admin;

import java.util.function.ToDoubleFunction;
import org.rivalsim.EventCounts;
import org.rivalsim.cli.internal.output.Text;

/** A run's status in Prometheus's text format. */
final class Metrics {
  static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=UTF-8";

  private final StringBuilder text = new StringBuilder();
  private final RunStatus status;

  private Metrics(RunStatus status) {
    this.status = status;
  }

  static String of(RunStatus status) {
    var metrics = new Metrics(status);
    metrics.gauge("gvt", "Global virtual time, in model units.", status.gvt());
    metrics.gauge("until", "The end of the run, in model units.", status.until());
    metrics.gauge("paused", "1 while the run is paused.", status.state().equals("paused") ? 1 : 0);
    metrics.gauge("wall_seconds", "Real time since the run began.", status.seconds());
    metrics.gauge("behind_seconds", "How far a paced run lags the clock.", status.secondsBehind());
    metrics.gauge("heap_bytes", "Heap in use in this JVM.", (double) status.heapBytes());
    RunStatus.Runs runs = status.runs();
    if (runs != null) {
      metrics.gauge(
          "runs_done", "Runs of the replications or experiment that have finished.", runs.done());
      metrics.gauge("runs_planned", "Runs that are to be made in all.", runs.planned());
    }
    metrics.counter("committed_events", "Requests committed", e -> (double) e.committed());
    metrics.counter("rolled_back_events", "Requests undone", e -> (double) e.rolledBack());
    metrics.counter("anti_messages", "Messages cancelled", e -> (double) e.antiMessages());
    metrics.counter("null_messages", "Null messages sent", e -> (double) e.nullMessages());
    metrics.byGroup("group_min_lead", "gauge", "Least LVT minus GVT.", RunStatus.Group::minLead);
    metrics.byGroup("group_max_lead", "gauge", "Greatest LVT minus GVT.", RunStatus.Group::maxLead);
    return metrics.text.toString();
  }

  private void gauge(String name, String help, double value) {
    header(name, "gauge", help);
    sample(name, value);
  }

  private void counter(String name, String help, ToDoubleFunction<EventCounts> count) {
    header(name + "_total", "counter", help + ".");
    sample(name + "_total", count.applyAsDouble(status.events()));
    byGroup(
        "group_" + name + "_total",
        "counter",
        help + ", by group.",
        group -> count.applyAsDouble(group.events()));
  }

  private void byGroup(
      String name, String type, String help, ToDoubleFunction<RunStatus.Group> value) {
    header(name, type, help);
    for (RunStatus.Group group : status.groups()) {
      String label = group.match().replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
      sample(name + "{group=\"" + label + "\"}", value.applyAsDouble(group));
    }
  }

  private void header(String name, String type, String help) {
    text.append("# HELP rival_").append(name).append(' ').append(help).append('\n');
    text.append("# TYPE rival_").append(name).append(' ').append(type).append('\n');
  }

  private void sample(String series, double value) {
    String number = Double.isInfinite(value) ? (value > 0 ? "+Inf" : "-Inf") : Text.exact(value);
    text.append("rival_").append(series).append(' ').append(number).append('\n');
  }
}
