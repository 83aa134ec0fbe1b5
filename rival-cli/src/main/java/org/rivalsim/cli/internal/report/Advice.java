package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.rivalsim.EventCounts;
import org.rivalsim.Result;
import org.rivalsim.cli.internal.admin.RunStatus;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.Engines;
import org.rivalsim.cli.internal.scenario.SyncSettings;
import org.rivalsim.parallel.Hosting;

/** What a run's own counts suggest trying next. */
final class Advice {
  private static final double MUCH_WASTE = 0.25;
  private static final double FEW_EVENTS_A_ROUND = 100;
  private static final double SMALL_EVENTS_A_SECOND = 100_000;
  private static final double SHORT_SECONDS = 1;

  private Advice() {}

  static List<String> from(Result result, SyncSettings sync) {
    var advice = new ArrayList<String>();
    result.engineChoice().ifPresent(choice -> advice.add("The engine chose: " + choice + "."));
    EventCounts events = result.events();
    if (RunStatus.waste(events) > MUCH_WASTE) {
      advice.add(
          Text.percent(RunStatus.waste(events))
              + " of the requests handled were rolled back. Try smaller windows;"
              + " 'rival sweep' times a grid of them.");
    }
    result
        .groups()
        .forEach(
            (match, counts) -> {
              if (RunStatus.waste(counts) > MUCH_WASTE && RunStatus.waste(events) <= MUCH_WASTE) {
                advice.add(
                    "Group %s rolled back %s of its requests. Give it a smaller aggressiveness."
                        .formatted(match, Text.percent(RunStatus.waste(counts))));
              }
            });
    if (events.nullMessages() > events.committed()) {
      advice.add("There were more null messages than events. Try more lookahead, or optimism.");
    }
    long rounds = result.engineCounts().getOrDefault("gvtRounds", 0L);
    if (!sync.mayUseFewerWorkers()
        && events.rolledBack() == 0
        && (double) events.committed() < FEW_EVENTS_A_ROUND * rounds) {
      advice.add(
          "A GVT round committed only %s events on average, so workers mostly waited."
                  .formatted(Plots.brief((double) events.committed() / rounds))
              + " Try more lookahead or wider windows, or leave the workers to the engine.");
    }
    if (Engines.objectProtocols().contains(sync.protocol())) {
      if (result.wallSeconds() < SHORT_SECONDS) {
        advice.add("The run took under a second, so its speed mostly shows the JVM warming up.");
      } else if (sync.hosting() == Hosting.ACTORS
          && (double) events.committed() > SMALL_EVENTS_A_SECOND * result.wallSeconds()) {
        advice.add("Events are small next to the cost of actor messages. Try --hosting auto.");
      }
    }
    advice.add(
        "'rival profile' says whether more cores would help this model, and what limits it.");
    return advice;
  }
}
