package org.rivalsim.examples.queueing.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rivalsim.InputException;
import org.rivalsim.spi.Parameters;
import org.rivalsim.spi.Spelling;

/** The plans of a network that follows one scenario until a time, and another from then on. */
final class Replanning {
  private static final List<String> CHANGEABLE =
      List.of(
          "servers",
          "arrivals",
          "service",
          "service-by-class",
          "patience",
          "waiting-room",
          "routing",
          "routing-by-class");

  final List<StationPlan> plans = new ArrayList<>();
  final Changes changes;

  private final double time;

  /**
   * Compares the two.
   *
   * @throws InputException with the key that cannot change in mid-run
   */
  Replanning(Scenario before, Scenario after, double time) {
    this.time = time;
    for (String key : after.model().keysThatDifferFrom(before.model())) {
      if (!Spelling.same(key, "stations")) {
        throw refusal(key, "holds for the whole run");
      }
    }
    if (!before.sections().keys().equals(after.sections().keys())) {
      throw refusal("stations", "must have the same names, in the same order");
    }
    Map<Integer, Map<Integer, Double>> changed = new TreeMap<>();
    for (StationPlan plan : after.stations) {
      StationPlan old = before.stations.get(plans.size());
      Parameters section = after.sections().section(plan.name);
      Parameters oldSection = before.sections().section(plan.name);
      List<String> keys = section.keysThatDifferFrom(oldSection);
      keys.forEach(key -> check(key, old, plan));
      Shifts shifts = shifts(old, plan);
      Map<Integer, Double> streams = streams(old, plan, oldSection, section);
      if (!shifts.equals(old.shifts)
          || !streams.isEmpty()
          || keys.stream().anyMatch(key -> Spelling.same(key, "waiting-room"))) {
        changed.put(plans.size(), streams);
      }
      plans.add(new StationPlan(plan, shifts, old));
    }
    changes = new Changes(time, changed);
  }

  private static void check(String key, StationPlan old, StationPlan plan) {
    if (CHANGEABLE.stream().noneMatch(known -> Spelling.same(known, key))) {
      throw refusal(
          plan,
          key,
          "holds for the whole run. What may change is " + String.join(", ", CHANGEABLE));
    } else if (!old.routes.targets().equals(plan.routes.targets())) {
      throw refusal(plan, "routing", "must lead to the same stations as before");
    }
  }

  private Shifts shifts(StationPlan old, StationPlan plan) {
    if (!changes(old.shifts.steps(), plan.shifts.steps(), plan, "servers")) {
      return old.shifts;
    }
    Shifts both = old.shifts.until(time, plan.shifts);
    if (old.shifts.isUnlimited() != plan.shifts.isUnlimited()
        || old.shifts.isUnlimited() != both.isUnlimited()) {
      throw refusal(plan, "servers", "cannot change between a number and infinite");
    } else if (plan.failures != null
        && !plan.failures.together()
        && both.mostFrom(0) > old.shifts.mostFrom(0)) {
      throw refusal(
          plan,
          "servers",
          "fail one by one from time 0, so the base must have them all. Give it a schedule with a step of %d servers after the end"
              .formatted(both.mostFrom(0)));
    }
    return both;
  }

  private Map<Integer, Double> streams(
      StationPlan old, StationPlan plan, Parameters oldSection, Parameters section) {
    if (old.inflows.size() != plan.inflows.size()) {
      throw refusal(
          plan,
          "arrivals",
          "must have as many streams as before. Give the base a stream with the rate 0");
    }
    List<Parameters> oldStreams = oldSection.list("arrivals", Parameters::section);
    List<Parameters> streams = section.list("arrivals", Parameters::section);
    Map<Integer, Double> retimed = new TreeMap<>();
    for (int stream = 0; stream < streams.size(); stream++) {
      Inflow was = old.inflows.get(stream);
      Inflow is = plan.inflows.get(stream);
      if (streams.get(stream).keysThatDifferFrom(oldStreams.get(stream)).isEmpty()) {
        continue;
      } else if (was instanceof LogInflow || is instanceof LogInflow) {
        throw refusal(plan, "arrivals", "come from a log, which holds for the whole run");
      } else if (!was.classes().equals(is.classes())) {
        throw refusal(plan, "arrivals", "must keep their class");
      }
      if (was instanceof GapInflow gaps && is instanceof GapInflow newGaps) {
        if (gaps.gap().mean() != newGaps.gap().mean()) {
          retimed.put(stream, newGaps.gap().mean() / gaps.gap().mean());
        }
      } else if (!(was instanceof RateInflow rates && is instanceof RateInflow newRates)
          || changes(rates.rates(), newRates.rates(), plan, "arrivals")) {
        retimed.put(stream, Double.NaN);
      }
    }
    return retimed;
  }

  private boolean changes(Steps old, Steps steps, StationPlan plan, String key) {
    boolean changes = !old.agreesFrom(time, steps);
    if (!changes && !old.agreesFrom(0, steps)) {
      throw refusal(plan, key, "differ only before that time");
    }
    return changes;
  }

  private static InputException refusal(StationPlan plan, String key, String why) {
    return refusal("stations." + plan.name + "." + key, why);
  }

  private static InputException refusal(String key, String why) {
    return new InputException("'" + key + "' " + why);
  }
}
