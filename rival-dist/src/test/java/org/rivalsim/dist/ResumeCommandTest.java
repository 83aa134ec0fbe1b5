package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.cli.internal.output.OutDirectory;
import org.rivalsim.cluster.internal.store.CheckpointStore;

class ResumeCommandTest {
  @TempDir Path directory;

  @Test
  void resumesOnTwoNodesAndNeitherLosesNorDoublesARow() throws IOException {
    Path expected = directory.resolve("expected");
    Path out = directory.resolve("out");
    Path saved = directory.resolve("saved");
    String run = "run " + Ring.NAME + " --until 8 --json --protocol sequential --out";
    JsonNode sequential = Rival.run(run, expected).json();
    // The checkpoint at 6 has messages that lie past this end.
    Rival.run(run, out, "--checkpoint", saved, "--checkpoint-every", 3, "--until", 6.1).succeeded();
    Files.writeString(saved.resolve("checkpoint-00000004.rival"), "damaged");

    JsonNode resumed =
        Rival.run(
                "resume --until 8 --json --nodes 2 --protocol uds --risk 1 --aggressiveness 2",
                saved)
            .json();

    assertThat(resumed.at("/sync/nodes").asInt()).isEqualTo(2);
    assertThat(resumed.get("digest")).isEqualTo(sequential.get("digest"));
    assertThat(out.resolve("passes.csv")).hasSameBinaryContentAs(expected.resolve("passes.csv"));
  }

  @Test
  void theSameCommandStartsARunAndGoesOnWithIt() throws IOException {
    Path expected = directory.resolve("expected");
    Path out = directory.resolve("out");
    Path saved = Files.createDirectory(directory.resolve("saved"));
    Files.writeString(saved.resolve("checkpoint.partial"), "killed before the first was whole");
    String run = "run " + Ring.NAME + " --until 8 --json --out";
    JsonNode sequential = Rival.run(run, expected, "--protocol", "sequential").json();

    for (int workers = 1; workers <= 3; workers++) {
      Rival again = Rival.run(run, out, "--checkpoint", saved, "--resume", "--workers", workers);

      assertThat(again.json().get("digest")).isEqualTo(sequential.get("digest"));
      assertThat(out.resolve("passes.csv")).hasSameBinaryContentAs(expected.resolve("passes.csv"));
      Files.writeString(out.resolve("passes.csv"), "7.9,half a r", StandardOpenOption.APPEND);
    }
    Files.delete(out.resolve("passes.csv"));
    assertThat(Rival.run(run, out, "--checkpoint", saved, "--resume").err())
        .as("it did not start afresh")
        .contains("passes.csv is missing");
  }

  @Test
  void aDirectoryInUseHasTheStatusOfAPassingFault() {
    Path out = directory.resolve("out");
    Path saved = directory.resolve("saved");
    String run = "run " + Ring.NAME + " --until 2 --resume --out";
    Rival.run(run, out, "--checkpoint", saved).succeeded();

    var checkpoints = new CheckpointStore(saved);
    try (checkpoints) {
      assertThat(Rival.run(run, out, "--checkpoint", saved).status()).isEqualTo(75);
      assertThat(Rival.run("resume", saved).status()).isEqualTo(75);
    }
    var results = new OutDirectory(out, List.of());
    try (results) {
      assertThat(Rival.run("resume", saved).status()).isEqualTo(75);
    }
    Rival.run("resume", saved).succeeded();
  }

  @Test
  void aFinishedRunGivesItsResultsAgainWithoutRunning() throws IOException {
    Path out = directory.resolve("out");
    Path saved = directory.resolve("saved");
    String run = "run " + Ring.NAME + " --until 8 --json --out";
    JsonNode first = Rival.run(run, out, "--checkpoint", saved).json();
    String statistics = Files.readString(out.resolve("statistics.csv"));
    String passes = Files.readString(out.resolve("passes.csv"));
    Files.delete(out.resolve("statistics.csv"));

    // A run that handled even one more request would have taken longer.
    assertThat(Rival.run("resume --json", saved).json().get("wallSeconds"))
        .isNotNull()
        .isEqualTo(first.get("wallSeconds"));
    assertThat(Rival.run(run, out, "--checkpoint", saved, "--resume").json()).isEqualTo(first);
    assertThat(out.resolve("statistics.csv")).hasContent(statistics);
    assertThat(out.resolve("passes.csv")).hasContent(passes);
  }

  @Test
  void aLaterEndGivesTheFilesOfARunThatAlwaysHadIt() throws IOException {
    Path expected = directory.resolve("expected");
    Path out = directory.resolve("out");
    Path saved = directory.resolve("saved");
    String run = "run queueing --json --series 10 --set period=20 --set records=true --until ";
    JsonNode whole = Rival.run(run + "130 --protocol sequential --out", expected).json();
    Rival.run(run + "50 --checkpoint-every 40 --out", out, "--checkpoint", saved).succeeded();

    assertThat(Rival.run("resume --until 40", saved).err()).contains("earlier end: it has 50");
    JsonNode resumed = Rival.run("resume --json --until 130", saved).json();

    assertThat(resumed.get("digest")).isEqualTo(whole.get("digest"));
    for (String name : List.of("results", "statistics", "periods", "visits")) {
      assertThat(out.resolve(name + ".csv"))
          .hasSameBinaryContentAs(expected.resolve(name + ".csv"));
    }
  }

  @Test
  void namesWhatDiffersFromTheSavedRun() {
    Path saved = directory.resolve("saved");
    String resume = " --resume --checkpoint";
    String phold = "run phold --until 2 --set objects=8";
    Rival.run(phold + resume, saved).succeeded();

    Map.of(
            "run tandem --until 2",
            "the model was phold, not tandem",
            phold + " --seed 2 --until 3",
            "--until was 2, not 3; --seed was 1, not 2",
            phold + " --warmup 1",
            "--warmup was 0, not 1",
            phold + " --ticks-per-unit 1000",
            "--ticks-per-unit was 1000000000, not 1000",
            phold + " --series 1",
            "--series was absent, not 1",
            phold + " --set remote=0.5",
            "remote was '0.25', not '0.5'",
            "run phold --until 2",
            "objects was '8', not '1024'")
        .forEach((line, difference) -> assertRefused(Rival.run(line + resume, saved), difference));
    assertRefused(
        Rival.run(phold + resume, saved, "--out", directory.resolve("out")), "--out was absent");
    Rival.run("run PHOLD --set Remote=0.25 --set objects=8 --until 2.0" + resume, saved)
        .succeeded();
  }

  @Test
  void aScenarioMayMoveAndBeRewrittenButNotChange() throws IOException {
    String desk =
        "desk { arrivals.file = log.csv, service { distribution = constant, value = 2 } }";
    String lab = "lab { service { distribution = constant, value = 1 } }";
    String stations = "model.stations { " + desk + ", " + lab + " }";
    String log = "time\n1\n2\n7\n";
    JsonNode first = queueing("first", stations, log).json();
    Files.delete(directory.resolve("first/log.csv"));

    assertThat(queueing("moved", "# The same.\n\n" + stations, log).json().get("digest"))
        .isEqualTo(first.get("digest"));
    assertRefused(queueing("log", stations, log + "8\n"), "input file log.csv");
    assertRefused(
        queueing("slower", stations.replace("= 2", "= 3"), log),
        "stations.desk.service.value was '2', not '3'");
    assertRefused(
        queueing("order", "model.stations {\n" + lab + "\n" + desk + "\n}", log),
        "the keys of stations were in another order");
  }

  private Rival queueing(String folder, String scenario, String log) throws IOException {
    Path home = Files.createDirectory(directory.resolve(folder));
    Files.writeString(home.resolve("log.csv"), log);
    Path file = Files.writeString(home.resolve("scenario.conf"), scenario);
    String line = "run queueing --until 20 --json --resume --checkpoint";
    return Rival.run(line, directory.resolve("saved"), "--config", file);
  }

  private static void assertRefused(Rival used, String reason) {
    assertThat(used.err()).contains(reason);
    assertThat(used.status()).isEqualTo(2);
  }

  @Test
  void badUsageNamesTheFlag() {
    Map.of(
            "run phold --nodes 0", "--nodes: must be from 1",
            "run phold --nodes 2 --protocol sequential", "--nodes: needs one of the protocols",
            "run phold --checkpoint-every 1", "needs --checkpoint DIR",
            "run phold --resume", "--resume: needs --checkpoint DIR",
            "run phold --insecure", "need --listen",
            "node --seeds nowhere", "HOST:PORT")
        .forEach(
            (line, complaint) -> {
              Rival used = Rival.run(line);
              assertThat(used.status()).as(line).isEqualTo(2);
              assertThat(used.err()).contains(complaint);
            });
  }
}
