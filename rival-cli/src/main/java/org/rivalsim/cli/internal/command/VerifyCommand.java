package org.rivalsim.cli.internal.command;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.Engines;
import org.rivalsim.cli.internal.scenario.RunListener;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.verify.Verdict;
import org.rivalsim.verify.Verifier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "verify",
    description =
        "Run a model sequentially, as configured, with rollbacks and from a checkpoint; name what differs.")
public final class VerifyCommand implements Callable<Integer> {
  @Mixin private ScenarioOptions options = new ScenarioOptions();
  @Mixin private Console console = new Console();

  @Override
  public Integer call() {
    Scenario scenario = options.withWarmup(options.load(), console.err());
    console.err().println("Comparing the sequential engine with " + scenario.sync());
    Verdict verdict =
        Verifier.verify(scenario.simulation(), Engines.choose(scenario, RunListener.NONE));
    if (verdict.same()) {
      verdict = ResumeCheck.extend(verdict, scenario, console.err()::println);
    }
    return answer(scenario, verdict);
  }

  private int answer(Scenario scenario, Verdict verdict) {
    var findings = new ArrayList<Map<String, Object>>();
    for (var finding : verdict.findings()) {
      var fields = new LinkedHashMap<String, Object>();
      fields.put("kind", Text.name(finding.kind()));
      fields.put("object", finding.object());
      fields.put("time", finding.time());
      fields.put("explanation", finding.explanation());
      findings.add(fields);
    }
    var answer = new LinkedHashMap<String, Object>();
    answer.put("model", scenario.model());
    answer.put("seed", scenario.simulation().seed());
    answer.put("same", verdict.same());
    answer.put("digest", verdict.digest());
    answer.put("events", Map.of("committed", verdict.events()));
    answer.put("findings", findings);
    console.answer(answer, out -> out.println(Text.printableLines(verdict.toString())));
    return verdict.same() ? ExitStatus.DONE : ExitStatus.FAILED;
  }
}
