package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the manual and the shipped scenarios true. Runs at the root of the repository. */
class ManualTest {
  private static final Pattern JAVA_BLOCK = Pattern.compile("(?s)```java\\R(.*?)```");
  private static final Pattern LOCAL_LINK = Pattern.compile("]\\(([^:)#]+)(#[^)]*)?\\)");
  private static final Pattern COMMAND = Pattern.compile("rival run (\\S+) .*?--config");

  @TestFactory
  Stream<DynamicTest> everyJavaSnippetIsAnExcerptOfCompiledCode() {
    List<String> sources =
        files(".", ".java").stream()
            .filter(file -> file.getNameCount() > 2 && file.getName(2).toString().equals("src"))
            .map(file -> unindented(read(file)))
            .toList();
    return pages()
        .flatMap(
            page ->
                JAVA_BLOCK
                    .matcher(read(page))
                    .results()
                    .map(
                        block ->
                            DynamicTest.dynamicTest(
                                page.toString(),
                                () -> {
                                  String snippet = unindented(block.group(1));
                                  assertThat(
                                          sources.stream()
                                              .anyMatch(source -> source.contains(snippet)))
                                      .as(
                                          "%s has a snippet that is in no source file:%n%s",
                                          page, snippet)
                                      .isTrue();
                                })));
  }

  @TestFactory
  Stream<DynamicTest> everyLinkLeadsToAFile() {
    return pages()
        .flatMap(
            page ->
                LOCAL_LINK
                    .matcher(read(page))
                    .results()
                    .map(
                        link ->
                            DynamicTest.dynamicTest(
                                page.toString(),
                                () ->
                                    assertThat(page.resolveSibling(link.group(1)))
                                        .as("a link in %s", page)
                                        .exists())));
  }

  /** One run for all modules, which is several times quicker than the plugin's run for each. */
  @Test
  void theJavadocOfThePublicApiHasNoFault(@TempDir Path pages) {
    Stream<Path> api =
        files(".", ".java").stream()
            .filter(
                file ->
                    file.toString()
                        .matches("\\./(rival|examples)-\\w+/src/main/java/(?!.*/internal/).*"));
    Stream<Object> options =
        Stream.of(
            "-Xdoclint:all,-missing",
            "-Werror",
            "-quiet",
            "-encoding",
            "UTF-8",
            "-d",
            pages,
            "-cp",
            System.getProperty("java.class.path"));
    Installed.tool("javadoc", Stream.concat(options, api).toArray()).succeeded();
    assertThat(pages.resolve("org/rivalsim/process/Site.html")).exists();
  }

  /** A scenario names its model in a comment that gives its command. */
  @TestFactory
  Stream<DynamicTest> everyScenarioRunsAndGivesTheSequentialDigest() {
    return files("config", ".conf").stream()
        .map(file -> DynamicTest.dynamicTest(file.toString(), () -> run(file)));
  }

  private static void run(Path scenario) {
    var command = COMMAND.matcher(read(scenario));
    assertThat(command.find()).as("%s has a comment with its command", scenario).isTrue();
    String line = "run " + command.group(1) + " --json --until 200 --warmup 0 --replications 1";
    var asWritten = Rival.run(line, "--config", scenario).json();
    var sequential = Rival.run(line, "--config", scenario, "--protocol", "sequential").json();
    assertThat(asWritten.at("/events/committed").asLong()).isPositive();
    assertThat(asWritten.get("digest")).isEqualTo(sequential.get("digest"));
  }

  private static Stream<Path> pages() {
    return Stream.concat(files("docs", ".md").stream(), Stream.of(Path.of("README.md")))
        .filter(Files::exists);
  }

  private static String unindented(String text) {
    return text.strip().lines().map(String::strip).collect(Collectors.joining("\n"));
  }

  private static List<Path> files(String directory, String extension) {
    try (Stream<Path> all = Files.walk(Path.of(directory))) {
      return all.filter(file -> file.toString().endsWith(extension)).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
