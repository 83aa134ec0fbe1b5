package org.rivalsim.dist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir Path directory;

  @Test
  void passesWordsWholeThroughALinkAndAPathWithSpaces() throws IOException {
    assertThat(argumentsOfJava("-Xmx1g -Dglob=*"))
        .containsSequence("-XX:+UseParallelGC", "-Xmx1g", "-Dglob=*", "-cp")
        .endsWith(directory + "/my rival/lib/*", "org.rivalsim.cli.Main", "run", "a b", "*");
  }

  @Test
  void leavesTheCollectorToJavaOpts() throws IOException {
    assertThat(argumentsOfJava("-XX:+UseG1GC"))
        .contains("-XX:+UseG1GC")
        .doesNotContain("-XX:+UseParallelGC");
  }

  @Test
  void usesAnAotCacheOnlyWithTheJavaAndJarsThatMadeIt() throws IOException {
    Path home = directory.resolve("my rival");
    Path jar = Files.createFile(Files.createDirectories(home.resolve("lib")).resolve("a.jar"));
    Path cache = Files.createDirectories(home.resolve("cache"));
    Path java = Files.createSymbolicLink(cache.resolve("java"), home.resolve("bin/java"));
    Path aot = Files.createFile(cache.resolve("classes.aot"));
    String flag = "-XX:AOTCache=" + aot;
    assertThat(argumentsOfJava("")).contains(flag);
    assertThat(argumentsOfJava("-Xshare:off")).doesNotContain(flag);

    Files.move(java, cache.resolve("aside"));
    Files.createSymbolicLink(java, jar);
    assertThat(argumentsOfJava("")).as("another Java").doesNotContain(flag);
    Files.move(cache.resolve("aside"), java, StandardCopyOption.REPLACE_EXISTING);
    assertThat(argumentsOfJava("")).contains(flag);

    // An unpacked jar has the time of its build, which may be long past.
    Files.setLastModifiedTime(Files.writeString(jar, "changed"), FileTime.fromMillis(0));
    assertThat(argumentsOfJava("")).as("another jar").doesNotContain(flag);
  }

  @Test
  void withJsonNothingElseReachesStandardOutput() throws IOException, InterruptedException {
    Path errors = directory.resolve("errors");
    Process run =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "org.rivalsim.cli.Main",
                "run",
                Ring.NAME,
                "--set",
                "fault=prints",
                "--json")
            .redirectError(errors.toFile())
            .start();
    String out = new String(run.getInputStream().readAllBytes(), UTF_8);
    assertThat(run.waitFor()).isZero();
    assertThat(Rival.parse(out).get("model").asText()).isEqualTo(Ring.NAME);
    assertThat(errors).content().contains("lap three").doesNotContain("SLF4J");
  }

  /** Installs {@code bin/rival} with a {@code java} that only prints its arguments. */
  @BeforeEach
  void install() throws IOException {
    Path bin = Files.createDirectories(directory.resolve("my rival/bin"));
    Path script = Files.copy(Path.of("rival-dist/src/main/bin/rival"), bin.resolve("rival"));
    Path java = Files.writeString(bin.resolve("java"), "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    Files.createSymbolicLink(directory.resolve("link"), directory.relativize(script));
  }

  private List<String> argumentsOfJava(String options) throws IOException {
    var launch = new ProcessBuilder("sh", directory + "/link", "run", "a b", "*");
    launch.environment().keySet().retainAll(List.of("PATH"));
    launch.environment().put("JAVA_HOME", directory + "/my rival");
    launch.environment().put("JAVA_OPTS", options);
    return new String(launch.start().getInputStream().readAllBytes(), UTF_8).lines().toList();
  }
}
