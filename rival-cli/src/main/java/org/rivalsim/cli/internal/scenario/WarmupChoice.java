package org.rivalsim.cli.internal.scenario;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.experiment.RunPool;
import org.rivalsim.internal.stats.Aggregate;
import org.rivalsim.internal.stats.Pilot;
import org.rivalsim.internal.stats.Warmup;

/**
 * What {@code --warmup auto} chose. The scenarios of an experiment share one warm-up, since their
 * totals could else not be compared.
 *
 * @param reason a sentence for people; empty if the user gave the warm-up
 */
public record WarmupChoice(double time, String reason, List<String> warnings) {
  public static final WarmupChoice GIVEN = new WarmupChoice(0, "", List.of());
  private static final int MOST_PILOTS = 5;
  private static final int MOST_NAMED = 4;

  /**
   * Makes the pilot runs, and says on {@code err} what they showed.
   *
   * @param label names a scenario in a warning, if there are several
   */
  public static WarmupChoice of(
      List<Scenario> scenarios, IntFunction<String> label, PrintWriter err) {
    if (scenarios.stream().anyMatch(one -> Double.isInfinite(one.simulation().until()))) {
      throw new InputException("--warmup auto: needs an end; add --until T");
    }
    int each = Math.min(MOST_PILOTS, scenarios.get(0).replications());
    err.println("Choosing the warm-up from " + Text.count(each * scenarios.size(), "pilot run"));
    List<Pilot> pilots = pilots(scenarios, each);
    var found = new ArrayList<Warmup>();
    for (int at = 0; at < scenarios.size(); at++) {
      found.add(Warmup.of(pilots.subList(at * each, (at + 1) * each)));
    }
    Warmup longest = found.stream().max(Comparator.comparingDouble(Warmup::time)).orElseThrow();
    double given = scenarios.stream().mapToDouble(one -> one.simulation().warmup()).max().orElse(0);
    List<String> warnings = warnings(found, label);
    var choice =
        given > longest.time()
            ? new WarmupChoice(
                given,
                "The warm-up is the %s that a scenario gives; MSER-5 found no need for more."
                    .formatted(Text.exact(given)),
                warnings)
            : new WarmupChoice(longest.time(), reason(longest, warnings.isEmpty()), warnings);
    err.println(Text.printable(choice.reason));
    return choice;
  }

  /** The scenario with this warm-up, unless the user gave one. */
  public Scenario applyTo(Scenario scenario) {
    if (time > 0 && time >= scenario.simulation().until()) {
      throw new InputException(
          "--warmup auto: one scenario needs %s, and another ends at %s; give them one --until"
              .formatted(Text.exact(time), Text.exact(scenario.simulation().until())));
    }
    return equals(GIVEN) ? scenario : scenario.with(scenario.simulation().warmup(time));
  }

  /** What follows the end of a run in a heading. */
  public String describe(double warmup) {
    String chosen = equals(GIVEN) ? "" : " chosen by MSER-5";
    return warmup > 0 || !chosen.isEmpty() ? ", with a warm-up of " + Text.of(warmup) + chosen : "";
  }

  private static List<Pilot> pilots(List<Scenario> scenarios, int each) {
    SyncSettings sync = scenarios.get(0).sync();
    var pilots = new TreeMap<Integer, Pilot>();
    // A parallel engine uses every worker already.
    int threads = sync.protocol().equals(Engines.SEQUENTIAL) ? sync.workers() : 1;
    try (var pool = new RunPool<Map.Entry<Integer, Pilot>>(threads)) {
      for (int at = 0; at < each * scenarios.size(); at++) {
        int index = at;
        pool.start(() -> Map.entry(index, pilot(scenarios.get(index / each), index % each + 1)));
      }
      while (pilots.size() < each * scenarios.size()) {
        Map.Entry<Integer, Pilot> finished = pool.next();
        pilots.put(finished.getKey(), finished.getValue());
      }
    }
    return List.copyOf(pilots.values());
  }

  private static Pilot pilot(Scenario scenario, int replication) {
    Engine engine =
        Engines.choose(
            Engines.forDebugger(scenario.with(scenario.nodes().alone())), RunListener.NONE);
    try {
      return Pilot.run(scenario.simulation(), replication, engine);
    } catch (SimulationException e) {
      throw new SimulationException(
          "the pilot run of --warmup auto (--seed %d): %s"
              .formatted(Aggregate.seed(scenario.simulation().seed(), replication), e.getMessage()),
          e.getCause());
    }
  }

  private static String reason(Warmup found, boolean settles) {
    if (found.time() > 0) {
      return "MSER-5 chose a warm-up of %s, the longest that it found, for '%s'."
          .formatted(Text.exact(found.time()), found.decidedBy());
    }
    return "MSER-5 chose a warm-up of 0"
        + (settles ? ": it finds no bias from the start." : ", but the run never settles.");
  }

  /** A warning that all scenarios share is given once, and one that some share names them. */
  private static List<String> warnings(List<Warmup> found, IntFunction<String> label) {
    var warnings = new ArrayList<String>();
    for (Warmup.Course course : Warmup.Course.values()) {
      var labels = new ArrayList<String>();
      var names = new ArrayList<String>();
      for (int at = 0; at < found.size(); at++) {
        Warmup one = found.get(at);
        if (one.course() == course
            && (course != Warmup.Course.GOES_ON || !one.unsettled().isEmpty())) {
          labels.add(label.apply(at));
          names.addAll(one.unsettled());
        }
      }
      if (!labels.isEmpty()) {
        String where = labels.size() == found.size() ? "" : " with " + some(labels, "; ");
        warnings.add(
            "The run never settles"
                + where
                + ": "
                + why(course, names.stream().distinct().toList()));
      }
    }
    return warnings;
  }

  private static String why(Warmup.Course course, List<String> unsettled) {
    return switch (course) {
      case GOES_ON ->
          "MSER-5 finds no steady state for %s. Look for a queue that grows without bound; otherwise the run is too short for how slowly the model changes."
              .formatted(some(unsettled, ", "));
      case DRAINS ->
          "nothing is left to do before its end. Such a model needs replications, and no warm-up.";
      case FALLS_SILENT ->
          "its second half records too little to show a steady state. If the model's activity dies out, use replications and no warm-up; otherwise lengthen the run.";
    };
  }

  private static String some(List<String> all, String separator) {
    return String.join(separator, all.subList(0, Math.min(all.size(), MOST_NAMED)))
        + (all.size() > MOST_NAMED ? " and " + (all.size() - MOST_NAMED) + " more" : "");
  }
}
