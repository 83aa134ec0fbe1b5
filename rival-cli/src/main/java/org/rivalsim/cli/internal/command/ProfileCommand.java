package org.rivalsim.cli.internal.command;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.profile.Profiler;
import org.rivalsim.cli.internal.scenario.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "profile",
    description =
        "Run a model sequentially; say whether more cores would help, and what limits it.")
public final class ProfileCommand implements Callable<Integer> {
  private static final double WORTHWHILE = 1.2;

  @Mixin private ScenarioOptions options = new ScenarioOptions();
  @Mixin private Console console = new Console();

  @Override
  public Integer call() {
    Scenario scenario = options.withWarmup(options.load(), console.err());
    console.err().println("Profiling one sequential run of " + Text.printable(scenario.model()));
    Profiler.Profile profile = new Profiler(scenario.simulation()).run(time -> {});

    var answer = new LinkedHashMap<String, Object>();
    answer.put("model", scenario.model());
    answer.put("seed", scenario.simulation().seed());
    answer.put("digest", profile.result().digest());
    answer.put("events", Map.of("committed", profile.result().events().committed()));
    answer.put("nanosPerEvent", profile.nanosPerRequest());
    answer.put("criticalPathSpeedUp", profile.criticalPathSpeedUp());
    answer.put("predictedSpeedUp", profile.predictedSpeedUp());
    answer.put("objects", profile.objects());
    answer.put("links", profile.links());
    console.answer(answer, out -> print(profile, out));
    return ExitStatus.DONE;
  }

  private static void print(Profiler.Profile profile, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%s events of %.0f ns on average. With no overheads and no limit on cores, the critical path allows %s.%n%n",
        Text.of(profile.result().events().committed()),
        profile.nanosPerRequest(),
        times(profile.criticalPathSpeedUp()));
    var rows = new ArrayList<List<String>>(List.of(List.of("Cores", "Predicted speed-up")));
    profile
        .predictedSpeedUp()
        .forEach((cores, gain) -> rows.add(List.of(cores.toString(), times(gain))));
    Text.table(out, 1, rows);
    out.println();
    out.println(verdict(profile));
    if (profile.result().wallSeconds() < 2) {
      out.println(
          "This run was short, so its events were timed before they were compiled. Profile a longer one.");
    }
    print("Objects on the critical path", profile.objects(), out);
    print("Links on the critical path", profile.links(), out);
  }

  private static String verdict(Profiler.Profile profile) {
    double most = Collections.max(profile.predictedSpeedUp().values());
    if (most >= WORTHWHILE) {
      int enough =
          profile.predictedSpeedUp().entrySet().stream()
              .filter(one -> one.getValue() * WORTHWHILE >= most)
              .findFirst()
              .orElseThrow()
              .getKey();
      return "More cores should help, up to about "
          + enough
          + ". These are predictions, for a run of many seconds.";
    }
    return profile.criticalPathSpeedUp() < 2
        ? "More cores will not help: nearly every event waits for the one before. Run replications side by side."
        : "More cores will not help: objects wait for each other sooner than a message crosses cores. Run replications side by side.";
  }

  private static void print(String title, List<Profiler.Limit> limits, PrintWriter out) {
    if (!limits.isEmpty()) {
      var rows = new ArrayList<List<String>>(List.of(List.of(title, "Of the path", "Of all work")));
      limits.forEach(
          one ->
              rows.add(
                  List.of(one.name(), Text.percent(one.criticalPath()), Text.percent(one.work()))));
      out.println();
      Text.table(out, 1, rows);
    }
  }

  private static String times(double factor) {
    return String.format(Locale.ROOT, factor < 10 ? "%.1fx" : "%.0fx", factor);
  }
}
