package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExperimentCommandTest {
  private static final String KIOSK = Kiosk.NAME + " --until 200 --seed 7 --replications 6";
  private static final String EXPERIMENT = "experiment " + KIOSK;

  @TempDir Path directory;

  @Test
  void eachScenarioIsWhatRunGives() throws IOException {
    JsonNode found =
        Rival.run(
                EXPERIMENT
                    + " --vary clerks=2..3 --vary gaps=[1,2],[4] --minimize wait.mean --json --out",
                directory)
            .json();
    JsonNode alone = Rival.run("run " + KIOSK + " --set clerks=3 --set gaps=2 --json").json();

    JsonNode third = found.at("/scenarios/2");
    assertThat(third.get("parameters").toString())
        .isEqualTo("{\"clerks\":\"3\",\"gaps\":\"[1,2]\"}");
    for (String field : List.of("results", "intervals", "digest")) {
      assertThat(third.get(field)).as(field).isEqualTo(alone.get(field));
    }
    assertThat(found.at("/scenarios/3/differences/wait.mean/high").asDouble()).isNegative();
    assertThat(found.at("/best")).isEqualTo(found.at("/scenarios/3/parameters"));
    assertThat(Files.readAllLines(directory.resolve("results.csv")))
        .startsWith(
            "clerks,gaps,result,value,low95,high95,difference,differenceLow95,differenceHigh95")
        .anyMatch(row -> row.startsWith("3,\"[1,2]\",wait.mean," + alone.at("/results/wait/mean")));
    assertThat(directory.resolve("report.html")).content().contains("Best: clerks=3, gaps=[4].");
  }

  @Test
  void aWinnerWithAWarningOfItsOwnIsNotNamedWithoutIt() throws IOException {
    Path desk = directory.resolve("desk.conf");
    Files.writeString(
        desk,
        """
        until = 2000
        model.stations.desk {
          arrivals { distribution = exponential, mean = 1 }
          service { distribution = exponential, mean = 2 }
        }
        """);
    String vary = " --vary stations.desk.servers=1,4 --replications 2 --config";

    assertThat(Rival.run("experiment queueing --maximize meanWait" + vary, desk).out())
        .contains("But it has a warning that others lack: Station 'desk' is overloaded");
    assertThat(Rival.run("experiment queueing --minimize meanWait" + vary, desk).out())
        .contains("Best: ")
        .doesNotContain("others lack");
  }

  @Test
  void furtherJvmsGiveTheSameAnswer() {
    String line = EXPERIMENT + " --vary mean-service=0.5..1.5:0.5 --series 50 --workers 1 --json";
    assertThat(Rival.run(line + " --nodes 2 --dedicated-coordinator").json())
        .isEqualTo(Rival.run(line).json());
  }

  @Test
  void anInterruptedExperimentGoesOn() throws IOException {
    Path veto = Files.createFile(directory.resolve("veto"));
    Path out = directory.resolve("out");
    String line = EXPERIMENT + " --vary clerks=2..4 --workers 1 --json --set";
    Rival failed = Rival.run(line, "veto=" + veto, "--out", out);
    assertThat(failed.err()).contains("clerks=2, replication 2 (--seed ");
    Files.writeString(
        journals(out).get(0), "0123abcd{\"scenario\":0,\"repl", StandardOpenOption.APPEND);
    assertThat(Rival.run(line, "veto=" + veto, "--out", out, "--until", 100).err())
        .doesNotContain("Going on");
    Files.delete(veto);

    Rival resumed = Rival.run(line, "veto=" + veto, "--out", out);
    assertThat(resumed.err()).contains("Going on after 3 finished runs", "4 of 18 runs");
    assertThat(resumed.json()).isEqualTo(Rival.run(line, "veto=" + veto).json());
    assertThat(journals(out)).as("only that of the other experiment").hasSize(1);
  }

  @Test
  void anExperimentSaysThatItBranchedAndGoesOnOnlyFromTheSameBranch() throws IOException {
    Path veto = Files.createFile(directory.resolve("veto"));
    Path out = directory.resolve("out");
    String line = EXPERIMENT + " --vary mean-service=0.5,1.5 --workers 1 --json --set";
    Object[] at100 = {"veto=" + veto, "--out", out, "--branch-at", 100};
    assertThat(Rival.run(line, at100).err()).contains("replication 2 (--seed ");
    assertThat(Rival.run(line, "veto=" + veto, "--out", out, "--branch-at", 150).err())
        .doesNotContain("Going on");
    Files.delete(veto);

    Rival resumed = Rival.run(line, at100);
    JsonNode whole = Rival.run(line, "veto=" + veto).json();
    assertThat(resumed.err()).contains("Going on after 2 finished runs");
    assertThat(resumed.json().get("branchAt").asDouble()).isEqualTo(100);
    assertThat(resumed.json().at("/scenarios/0/digest"))
        .isNotEqualTo(whole.at("/scenarios/0/digest"));
    assertThat(resumed.json().at("/scenarios/1/digest")).isEqualTo(whole.at("/scenarios/1/digest"));
    assertThat(out.resolve("report.html")).content().contains("ran once up to 100");
    assertThat(
            Rival.run(EXPERIMENT + " --branch-at 100 --vary mean-service=1 --vary clerks=3").err())
        .contains("clerks=3 cannot take effect at 100");
  }

  @Test
  void filesAreLaidOverTheScenarioAndTheirNamesStayText() throws IOException {
    Path base =
        Files.writeString(directory.resolve("base.conf"), "model { clerks = 3, prices.each = 5 }");
    Path slow = Files.writeString(directory.resolve("=<b>slow.conf"), "model.mean-service = 2.5");
    Path swiss =
        Files.writeString(directory.resolve("swiss.conf"), "model.prices.currency = swiss-franc");
    Path out = directory.resolve("out");
    JsonNode found =
        Rival.run(
                EXPERIMENT + " --series 50 --json --config",
                base,
                "--scenario",
                slow,
                "--scenario",
                swiss,
                "--out",
                out)
            .json();

    assertThat(found.at("/scenarios/1/results/SWISS_FRANC/total"))
        .isEqualTo(
            Rival.run("run " + KIOSK + " --json --config", base).json().at("/results/EURO/total"));
    assertThat(found.at("/scenarios/0/results/SWISS_FRANC/total").asText()).isEqualTo("0.0");
    assertThat(out.resolve("periods.csv"))
        .content()
        .contains("\n'=<b>slow,series.wait,150,200,,mean,");
    assertThat(out.resolve("report.html"))
        .content()
        .contains("By period", "&lt;b&gt;slow")
        .doesNotContain("<b>");
  }

  @Test
  void aPrecisionAddsReplications() {
    JsonNode found = Rival.run(EXPERIMENT + " --result busy.mean --precision 2% --json").json();
    JsonNode interval = found.at("/scenarios/0/intervals/busy.mean");
    assertThat(found.get("replications").asInt()).isGreaterThan(6);
    assertThat(interval.get("high").asDouble() - interval.get("low").asDouble())
        .isLessThanOrEqualTo(0.04 * found.at("/scenarios/0/results/busy/mean").asDouble());
  }

  @Test
  void aBestThatTheRunsDoNotShowIsNotClaimed() {
    Path out = directory.resolve("tie");
    assertThat(
            Rival.run(EXPERIMENT + " --vary prices.each=1,2 --minimize wait.mean --out", out)
                .succeeded()
                .out())
        .contains("These runs cannot tell it from each=2.", "the true best is one of these 2");
    assertThat(out.resolve("best.csv")).content().contains("contender,shortfallHigh95", ",true,0");
    assertThat(out.resolve("summary.json")).content().contains("\"contenders\"");
    assertThat(out.resolve("report.html")).content().contains("one of these 2", "may be best");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          --vary clerks | expected NAME=A,B,C
          --vary clerks=1,,2 | a value is missing
          --vary clerks=1,1 | values that all differ
          --vary clerks=2,0 | in the scenario clerks=0
          --vary clerk=1,2 | Did you mean 'clerks'?
          --vary mean-service=0.5..2 | needs a step
          --vary clerks=1..99999999999 | more than 10,000 values
          --vary clerks=1..200 --vary prices.each=1..200 | at most 10,000 scenarios
          --precision 2% | name the result
          --precision wait.mean=2 | must be below 100%
          --result wait.maen | Did you mean 'wait.mean'?
          --minimize mean | names several results
          """)
  void mistakesAreNamed(String flags, String message) {
    Rival run = Rival.run(EXPERIMENT + " " + flags);
    assertThat(run.err()).contains(message).doesNotContain("\tat ");
    assertThat(run.status()).isEqualTo(2);
  }

  private static List<Path> journals(Path out) throws IOException {
    try (Stream<Path> files = Files.list(out)) {
      return files.filter(file -> file.toString().endsWith(".journal")).toList();
    }
  }
}
