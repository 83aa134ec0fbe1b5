package org.rivalsim.dist;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models that are source files, and the tutorials as they stand in the manual. */
class SourceFileTest {
  private static final String RUN = "run --protocol sequential --json";
  private static final String EMPTY =
      " implements org.rivalsim.Model { public void build(org.rivalsim.World w) {} }";

  @TempDir Path directory;

  @Test
  void theFirstModelCanBePasted() throws IOException {
    List<String> files = blocks("first-model", "java");
    String run = RUN + " --until 30000 --warmup 100";
    assertThat(
            Rival.run(run, write("Shop.java", files.get(0)))
                .json()
                .at("/results/till.wait/mean")
                .asDouble())
        .isCloseTo(0.5, within(0.05));
    assertThat(
            Rival.run(run, write("Mm1.java", files.get(2)))
                .json()
                .at("/results/wait/mean")
                .asDouble())
        .isCloseTo(0.5, within(0.05));
  }

  @Test
  void theQueueingTutorialCanBePasted() throws IOException {
    List<String> steps = blocks("queueing", "hocon");
    JsonNode first = Rival.run(RUN + " queueing --config", write("1.conf", steps.get(0))).json();
    assertThat(first.at("/results/stations/counter/meanWait").asDouble()).isCloseTo(7, within(1.5));
    Path whole = write("post.conf", String.join("", steps));
    JsonNode clerks =
        Rival.run(
                "experiment queueing --json --replications 1 --vary stations.counter.servers=3,4 --config",
                whole)
            .json();
    assertThat(clerks.findValues("servedWithinTarget"))
        .map(share -> share.asDouble() > 0.9)
        .containsExactly(false, true);
  }

  @Test
  void aFileBringsItsNeighboursAndOutlivesItsEdits() throws IOException {
    write("a/b/Gap.java", "\uFEFFpackage a.b; class Gap { static double get() { return 2; } }");
    String source =
        """
        package a.b;
        import org.rivalsim.*;
        public class Clock implements Model {
          static class Hand extends SimulationObject<String> {
            protected void start() { schedule("tick", 0); }
            protected void receive(String tick) { count("tické"); schedule(tick, Gap.get()); }
          }
          public void build(World world) { world.add("hand", Hand::new); }
        }
        """;
    Path file = Files.writeString(directory.resolve("a/b/Clock.java"), source, UTF_16);
    Path saved = directory.resolve("saved");
    JsonNode run =
        Rival.run(RUN + " --until 10 --checkpoint-every 6 --checkpoint", saved, file).json();
    assertThat(run.at("/results/tické/total").asInt()).isEqualTo(5);

    write("a/b/Gap.java", "package a.b; class Gap { static double get() { return 1; } }");
    assertThat(Rival.run(RUN + " --until 10", file).json().at("/results/tické/total").asInt())
        .isEqualTo(10);
    assertThat(Rival.run("resume --json", saved).json().get("digest")).isEqualTo(run.get("digest"));
  }

  @Test
  void aClassIsNotTakenForAnIncludedModel() throws IOException {
    JsonNode run = Rival.run(RUN, write("Traffic.java", "public class Traffic" + EMPTY)).json();
    assertThat(run.get("model").asText()).isEqualTo("Traffic");
    assertThat(run.at("/events/committed").asInt()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          class Bad { int x = y; } | Bad.java:1: error
          class Bad {} | has no class that implements Model
          class A% class B% | several models: A, B
          """)
  void mistakesAreNamed(String source, String message) throws IOException {
    Rival run = Rival.run(RUN, write("Bad.java", source.replace("%", EMPTY)));
    assertThat(run.err()).contains(message).doesNotContain("\tat ");
    assertThat(run.status()).isEqualTo(2);
  }

  private Path write(String name, String text) throws IOException {
    Path file = directory.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\\R(.*?)```")
        .matcher(Files.readString(Path.of("docs", page + ".md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
