package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Input;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.spacetime.SpaceTimeEngine;
import org.rivalsim.spi.Parameters;

class LiveInputCommandTest {
  private static final String RUN = "run " + Counter.NAME;
  private static final String HEADER = "{\"format\":\"rival-inputs\",\"version\":1}\n";
  private static final String ORDER =
      "cups=2 size=extra-large tips=[0.1,-0.0] payment={\"type\":\"Card\",\"fields\":{\"holder\":\"Zo\u00eb\"}}";

  @TempDir Path directory;

  private static String refusal(Rival refused) {
    assertThat(refused.status()).isEqualTo(2);
    return refused.err();
  }

  @Test
  void whatIsSentIsRecordedResumedAndReplayed() throws Exception {
    Path out = directory.resolve("out");
    Path saved = directory.resolve("saved");
    Path inputs = out.resolve("inputs.jsonl");
    LiveRival run =
        new LiveRival(
            RUN + " --protocol sequential --pace 10 --checkpoint-every 1e6 --out",
            out,
            "--checkpoint",
            saved);
    try (run) {
      run.admin("send till Order " + ORDER).succeeded();
      run.admin("send cellar Delivery {\"crates\":3}").succeeded();
      assertThat(Files.readAllLines(inputs)).hasSize(3);
      while (!Files.exists(out.resolve("requests.csv"))
          || !Files.readString(out.resolve("requests.csv")).contains("EXTRA_LARGE")) {
        Thread.sleep(10);
      }
      Map.of(
              "till Delivery crates=1",
              "'till' takes no 'Delivery'",
              "cellar Order " + ORDER,
              "'cellar' takes no 'Order'",
              "cellar Counter",
              "'cellar' takes no 'Counter'",
              "cellar java.lang.Thread.State.NEW",
              "Did you mean 'Delivery'?",
              "celar Delivery",
              "Did you mean 'cellar'?",
              "till Load type=java.lang.Runtime",
              "cannot be given as JSON",
              "till Wait minutes=1",
              "cannot be replayed")
          .forEach((words, why) -> assertThat(refusal(run.admin("send " + words))).contains(why));
      run.admin("send till open").succeeded();
    }
    JsonNode live = run.await().json();
    assertThat(live.get("inputs").asInt()).isEqualTo(3);
    for (String protocol : List.of("sequential", "time-warp")) {
      JsonNode replay = Rival.run(RUN + " --json --protocol", protocol, "--replay", inputs).json();
      assertThat(replay.get("digest")).isEqualTo(live.get("digest"));
    }
    assertThat(Rival.run(RUN + " --protocol sequential --seed 2 --until 0 --replay", inputs).out())
        .contains("leaves out 3 inputs", "had another digest");

    Files.delete(inputs);
    Rival resumed = Rival.run("resume --pace 1000", saved).succeeded();
    assertThat(resumed.out()).contains("3 inputs from outside");
    assertThat(resumed.out())
        .contains(Rival.run(RUN + " --json --replay", inputs).json().get("digest").asText());
  }

  @Test
  void aReplayStopsAsTheRecordedRunDid() throws IOException {
    Parameters defaults = Parameters.parse("").withDefaults(new Ring().parameters());
    Simulation ring = Simulation.of(new Ring().create(defaults)).until(1000);
    Result stopped = ring.stopWhen(50.5, any -> true).run();
    Path file =
        Files.writeString(
            directory.resolve("stop.jsonl"),
            HEADER + "{\"digest\":\"%s\",\"stopped\":50.5}".formatted(stopped.digest()));
    Path saved = directory.resolve("saved");
    Path out = directory.resolve("out");
    JsonNode replay =
        Rival.run(
                "run " + Ring.NAME + " --until 1000 --json --replay",
                file,
                "--checkpoint",
                saved,
                "--out",
                out)
            .json();

    assertThat(replay.get("digest").asText()).isEqualTo(stopped.digest());
    assertThat(replay.get("stopReason").asText()).isEqualTo("stopped");
    assertThat(Files.readString(out.resolve("inputs.jsonl"))).contains("\"stopped\":50.5");
    assertThat(Rival.run("resume --json", saved).json().get("digest"))
        .isEqualTo(replay.get("digest"));
  }

  @Test
  void aPacedRunGivesTheSameAnswerAndEndsWithoutAnEndpoint() {
    String ring = "run " + Ring.NAME + " --until 50 --json --protocol ";
    JsonNode digest = Rival.run(ring + "sequential").json().get("digest");
    for (String protocol : List.of("sequential", "time-warp")) {
      assertThat(Rival.run(ring + protocol + " --pace 1000").json().get("digest"))
          .isEqualTo(digest);
      Rival.run(RUN + " --pace 0.001 --protocol", protocol).succeeded();
    }
  }

  @Test
  void whatCannotBePacedOrFedIsRefused() throws IOException {
    Path file = Files.writeString(directory.resolve("inputs.jsonl"), HEADER);
    assertThat(refusal(Rival.run(RUN + " --protocol space-time --pace 1")))
        .contains("--pace: space-time");
    assertThat(refusal(Rival.run(RUN + " --protocol space-time --replay", file)))
        .contains("--replay: space-time");
    assertThat(refusal(Rival.run(RUN + " --replications 2 --pace 1"))).contains("a single run");
    assertThat(refusal(Rival.run(RUN + " --pace 0"))).contains("--pace");
    assertThat(refusal(Rival.run(RUN + " --out", directory, "--replay", file)))
        .contains("is an input");
    Simulation fed =
        Simulation.of(new Counter()).inputs(List.of(new Input(1, "till", Counter.Sign.OPEN)));
    assertThatThrownBy(() -> fed.run(SpaceTimeEngine.synchronous()))
        .hasMessageContaining("takes no inputs");
  }

  @Test
  void aWrongLineIsNamed() throws IOException {
    Map<String, String> faults =
        Map.of(
            "{}",
            "Delivery: the field 'crates' is missing",
            "{\"crate\":1}",
            "Delivery has no field 'crate'. Did you mean 'crates'?",
            "{\"crates\":1.5}",
            "Delivery.crates: expected a whole number, not 1.5",
            "{\"crates\":\"1\"}",
            "Delivery.crates: expected a whole number, not \"1\"",
            "{\"crates\":null}",
            "Delivery.crates: expected a whole number, not null",
            "{\"crates\":1,\"crates\":2}",
            "expected JSON: Duplicate field",
            "[".repeat(100),
            "the JSON is nested more than 32 deep");
    for (Map.Entry<String, String> fault : faults.entrySet()) {
      String line = "{\"time\":1,\"object\":\"cellar\",\"type\":\"Delivery\",\"fields\":%s}";
      Path file =
          Files.writeString(
              directory.resolve("day.jsonl"), HEADER + "\n" + line.formatted(fault.getKey()));
      assertThat(refusal(Rival.run(RUN + " --replay", file)))
          .contains("day.jsonl:3: " + fault.getValue());
    }
    Path later = Files.writeString(directory.resolve("day.jsonl"), HEADER.replace("1", "2"));
    assertThat(refusal(Rival.run(RUN + " --replay", later))).contains("has version 2");
  }
}
