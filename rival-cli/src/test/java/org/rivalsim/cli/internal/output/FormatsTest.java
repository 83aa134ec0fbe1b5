package org.rivalsim.cli.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Output;

class FormatsTest {
  @TempDir Path directory;

  @Test
  void csvKeepsFormulasAsTextAndNumbersAsNumbers() {
    assertThat(Stream.of("=1", " +1", "-x", "@a", "a,\"b\"", "a;=1", -1.5, -2L, Double.NaN))
        .map(CsvFile::cell)
        .containsExactly(
            "'=1", "' +1", "'-x", "'@a", "\"a,\"\"b\"\"\"", "\"a;=1\"", "-1.5", "-2", "");
  }

  @Test
  void channelsThatWouldShareAFileGetOneEach() {
    try (var out = new OutDirectory(directory, List.of());
        var files = new ChannelFiles(out, "")) {
      files.accept(new Output(1, "a", "results", 7));
      files.accept(new Output(2, "a", "Log", "x"));
      files.accept(new Output(3, "a", "log", Map.of("path", List.of(1, 2))));
    }
    assertThat(directory.resolve("results-2.csv")).hasContent("time,object,value\n1,a,7");
    assertThat(directory.resolve("Log.csv")).hasContent("time,object,value\n2,a,x");
    assertThat(directory.resolve("log-2.csv")).hasContent("time,object,path\n3,a,\"[1,2]\"");
  }

  @Test
  void recordsReachTheFileOnceTheJvmIsExiting() {
    try (var out = new OutDirectory(directory, List.of());
        var files = new ChannelFiles(out, "")) {
      files.accept(new Output(1, "a", "log", 7));
      files.exiting();
      assertThat(directory.resolve("log.csv")).hasContent("time,object,value\n1,a,7");
      files.accept(new Output(2, "a", "log", 8));
      assertThat(directory.resolve("log.csv")).hasContent("time,object,value\n1,a,7\n2,a,8");
    }
  }

  @Test
  void aFileThatIsRemovedReplacedOrCutWhileItIsWrittenFailsTheRun() throws IOException {
    Path file = directory.resolve("log.csv");
    CsvFile removed = written(file);
    Files.delete(file);
    assertThatThrownBy(removed::close).hasMessageEndingWith("log.csv: no such file or directory");

    CsvFile replaced = written(file);
    Path copy = Files.copy(file, directory.resolve("copy"));
    Files.delete(file);
    Files.move(copy, file);
    assertThatThrownBy(replaced::close).hasMessageContaining("replaced or changed");

    CsvFile cut = written(file);
    Files.writeString(file, "");
    assertThatThrownBy(cut::close).hasMessageContaining("replaced or changed");
  }

  private static CsvFile written(Path file) {
    CsvFile csv = new CsvFile(file);
    csv.row("a", 1);
    csv.flush();
    return csv;
  }

  @Test
  void jsonHasNoBareInfinityOrNan() {
    assertThat(JsonText.compact(new double[] {1, Double.POSITIVE_INFINITY, Double.NaN}))
        .isEqualTo("[1.0,\"inf\",null]");
  }

  @Test
  void aShellReadsACommandBackWordForWord() throws IOException {
    List<String> words = List.of("a b", "it's", "$(echo no)", "lp-*", "", "--set=x=1");
    String script = "printf '%s\\n' " + Text.command(words);
    byte[] printed = new ProcessBuilder("sh", "-c", script).start().getInputStream().readAllBytes();
    assertThat(new String(printed, UTF_8).lines()).isEqualTo(words);
  }

  @Test
  void floatsAndDoublesSpellWhatIsNoNumberAlike() {
    assertThat(Stream.of(Float.NaN, Float.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, 0.1f))
        .map(CsvFile::cell)
        .containsExactly("", "-inf", "-inf", "0.1");
  }

  @Test
  void halfASurrogatePairIsReplaced() {
    String smile = Character.toString(0x1F600);
    String text = smile + smile.charAt(0) + "x" + smile.charAt(1);
    try (var out = new OutDirectory(directory, List.of());
        CsvFile csv = out.csv("a.csv")) {
      csv.row(text);
      out.write("a.html", text);
    }
    assertThat(directory.resolve("a.csv")).content(UTF_8).isEqualTo(smile + "\uFFFDx\uFFFD\n");
    assertThat(directory.resolve("a.html")).content(UTF_8).isEqualTo(smile + "\uFFFDx\uFFFD");
  }

  @Test
  void oneRunAtATimeWritesInADirectory() {
    var first = new OutDirectory(directory, List.of());
    assertThatThrownBy(() -> new OutDirectory(directory.resolve("."), List.of()))
        .hasMessageContaining("another run is writing");
    first.close();
    new OutDirectory(directory, List.of()).close();
  }

  @Test
  void resumingKeepsOnlyTheRowsThatTheRunItselfWrote() throws IOException {
    try (var out = new OutDirectory(directory, List.of())) {
      String position;
      try (var files = new ChannelFiles(out, "")) {
        files.accept(new Output(1, "a", "log", 7));
        position = files.position();
        files.accept(new Output(2, "a", "log", 8));
      }
      try (var files = new ChannelFiles(out, "")) {
        files.rewind(position);
        files.accept(new Output(3, "a", "at an earlier end", 9));
        files.rewind(position);
        assertThat(files.position()).isEqualTo(position);
      }
      assertThat(directory.resolve("at-an-earlier-end.csv")).doesNotExist();
      Path log = directory.resolve("log.csv");
      assertThat(log).hasContent("time,object,value\n1,a,7");

      Files.writeString(log, "time,object,value\n1,a,9\n2,a,9\n");
      try (var files = new ChannelFiles(out, "")) {
        assertThatThrownBy(() -> files.rewind(position))
            .hasMessageContaining("no longer holds the rows");
      }
      assertThat(log).content().hasLineCount(3);
    }
  }
}
