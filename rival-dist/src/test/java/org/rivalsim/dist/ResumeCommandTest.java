package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumeCommandTest {
  @TempDir Path directory;

  @Test
  void resumesOnTwoNodesAndNeitherLosesNorDoublesARow() throws IOException {
    Path expected = directory.resolve("expected");
    Path out = directory.resolve("out");
    Path saved = directory.resolve("saved");
    String run = "run " + Ring.NAME + " --until 8 --json --protocol sequential --out";
    JsonNode sequential = Rival.run(run, expected).json();
    Rival.run(run, out, "--checkpoint", saved, "--checkpoint-every", 3).succeeded();
    Files.writeString(saved.resolve("checkpoint-00000003.rival"), "damaged");

    JsonNode resumed =
        Rival.run("resume --json --nodes 2 --protocol uds --risk 1 --aggressiveness 2", saved)
            .json();

    assertThat(resumed.at("/sync/nodes").asInt()).isEqualTo(2);
    assertThat(resumed.get("digest")).isEqualTo(sequential.get("digest"));
    assertThat(out.resolve("passes.csv")).hasSameBinaryContentAs(expected.resolve("passes.csv"));
  }

  @Test
  void badUsageNamesTheFlag() {
    Map.of(
            "run phold --nodes 0", "--nodes: must be from 1",
            "run phold --nodes 2 --protocol sequential", "--nodes: needs one of the protocols",
            "run phold --checkpoint-every 1", "needs --checkpoint DIR",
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
