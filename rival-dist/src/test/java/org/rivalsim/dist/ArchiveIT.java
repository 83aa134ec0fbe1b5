package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
  private static final Pattern JAR = Pattern.compile("(.*?)(?:-([0-9][-0-9.]*))?\\.jar");

  @TempDir static Path directory;
  private static Installed rival;

  @BeforeAll
  static void install() throws IOException, InterruptedException {
    // Java 17 archives no class whose path has a space.
    rival = Installed.in(directory.resolve("rival"));
  }

  @Test
  void preparingLeavesARecordThatTheJvmAccepts() throws IOException, InterruptedException {
    rival.run(Map.of(), "sh", "bin/prepare").succeeded();
    Map<String, String> logged = Map.of("JAVA_OPTS", "-Xlog:class+load:file=loaded");
    var run = rival.run(logged, "sh", "bin/rival", "run", "phold", "--until", 1, "--json");
    assertThat(run.json().get("digest"))
        .isEqualTo(Rival.run("run phold --until 1 --json").json().get("digest"));
    assertThat(run.err()).doesNotContainIgnoringCase("warning");
    assertThat(Files.readAllLines(rival.home().resolve("loaded")))
        .filteredOn(line -> line.contains(" org.rivalsim.Simulation "))
        .singleElement(STRING)
        .contains("shared objects file");
  }

  @Test
  void everyLibraryIsListedWithItsLicence() throws IOException {
    String list = Files.readString(rival.home().resolve("notices/README.txt"));
    assertThat(artifacts())
        .filteredOn(artifact -> !artifact.matches("(rival|examples)-.*"))
        .isNotEmpty()
        .allSatisfy(
            library ->
                assertThat(list).containsPattern(":" + Pattern.quote(library) + ".*\\R    \\w"));
    assertThat(rival.home().resolve("notices")).isDirectoryRecursivelyContaining("glob:**/NOTICE");
  }

  @Test
  void theBomHasEveryJarOfRivalsAtItsVersion() throws IOException {
    String bom = Files.readString(Path.of("rival-bom/pom.xml"));
    String version = matches("<version>(.*)</version>", bom).get(0);
    assertThat(matches("org.rivalsim</groupId>\\s*<artifactId>(?!rival-bom)(.*)<", bom))
        .map(artifact -> artifact + ":" + version)
        .containsExactlyInAnyOrderElementsOf(
            artifacts().stream().filter(name -> name.matches("(rival|examples)-.*")).toList());
  }

  @Test
  void linksLeadToFilesInTheArchive() throws IOException {
    assertThat(rival.home().resolve("README.md")).exists();
    try (Stream<Path> files = Files.walk(rival.home())) {
      for (Path page : files.filter(file -> file.toString().endsWith(".md")).toList()) {
        for (String link : matches("]\\(([^:)#]+)(#[^)]*)?\\)", Files.readString(page))) {
          assertThat(page.resolveSibling(link)).as("a link in %s", page).exists();
        }
      }
    }
  }

  @Test
  void aNewProjectPassesItsTestsAndRunsAsPrinted() throws IOException, InterruptedException {
    Path project = directory.resolve("my shop");
    Map<String, String> quick =
        Map.of(
            "RIVAL_STATE_DIR",
            directory.resolve("state").toString(),
            "JAVA_TOOL_OPTIONS",
            "-XX:TieredStopAtLevel=1");
    var commands = new ArrayList<String>();
    rival
        .run(quick, "sh", "bin/rival", "new", project, "--json")
        .json()
        .get("commands")
        .forEach(command -> commands.add(command.asText()));
    assertThat(rival.run(quick, "sh", "-ec", String.join("\n", commands)).succeeded().out())
        .contains("Tests run: 2, Failures: 0, Errors: 0", "Bottleneck: till.", "Best: tills=4.");
    assertThat(project.resolve("results/report.html")).exists();

    Rival again = rival.run(quick, "sh", "bin/rival", "new", project);
    assertThat(again.err()).contains("is not empty");
    assertThat(again.status()).isEqualTo(2);
  }

  /** jshell refuses a class path with any file that does not end in ".jar". */
  @Test
  void theClassPathLeadsToTheHttpServer() throws IOException {
    try (Stream<Path> http = Files.list(rival.lib().resolve("http"));
        var link = new JarFile(rival.lib().resolve("http.jar").toFile())) {
      assertThat(link.getManifest().getMainAttributes().getValue("Class-Path").split(" "))
          .containsExactlyInAnyOrderElementsOf(
              http.map(jar -> "http/" + jar.getFileName()).toList());
    }
    assertThat(rival.lib()).isDirectoryNotContaining("glob:**.JAR");
  }

  /** The jars under {@code lib}, as NAME:VERSION, or as NAME: if the file has no version. */
  private static List<String> artifacts() throws IOException {
    try (Stream<Path> jars = Files.walk(rival.lib())) {
      return jars.filter(jar -> Files.isRegularFile(jar) && !jar.endsWith("http.jar"))
          .map(jar -> JAR.matcher(jar.getFileName().toString()).replaceAll("$1:$2"))
          .toList();
    }
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
