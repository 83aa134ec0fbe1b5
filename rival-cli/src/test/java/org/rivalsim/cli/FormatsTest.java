package org.rivalsim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.EventCounts;
import org.rivalsim.Output;
import org.rivalsim.stats.Interval;

class FormatsTest {
  private static final EventCounts EVENTS = new EventCounts(3000, 1000, 0, 0, 0);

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
    try (var files = new ChannelFiles(new OutDirectory(directory, List.of()), "")) {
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
    try (var files = new ChannelFiles(new OutDirectory(directory, List.of()), "")) {
      files.accept(new Output(1, "a", "log", 7));
      files.exiting();
      assertThat(directory.resolve("log.csv")).hasContent("time,object,value\n1,a,7");
      files.accept(new Output(2, "a", "log", 8));
      assertThat(directory.resolve("log.csv")).hasContent("time,object,value\n1,a,7\n2,a,8");
    }
  }

  @Test
  void anIntervalBesideAResultBelongsToIt() {
    Map<String, Object> desk =
        Map.of("wait", 2.0, "waitInterval", Map.of("low", 1, "high", 3.5), "jobs", 4);
    assertThat(Figure.all(Map.of("desk", desk), Map.of()))
        .containsOnly(
            Map.entry("desk.wait", new Figure(2.0, new Interval(1, 3.5))),
            Map.entry("desk.jobs", new Figure(4, Figure.NONE)));
  }

  @Test
  void jsonHasNoBareInfinityOrNan() {
    assertThat(Json.compact(new double[] {1, Double.POSITIVE_INFINITY, Double.NaN}))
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
  void numbersAreShortened() {
    assertThat(Stream.of(0.0, 0.012345, 999.6, 1234.0, 2.5e6, -4e9))
        .map(Plots::brief)
        .containsExactly("0", "0.0123", "1K", "1.23K", "2.5M", "-4B");
  }

  @Test
  void progressIsRedrawnOnATerminalAndSparseInALog() {
    String line = "25%  time 250  3,000 events  25.0% undone  ";
    assertThat(progress(true))
        .isEqualTo("\r\033[K" + line + "0:06 left\r\033[K" + line + "0:09 left\r\033[K");
    assertThat(progress(false).lines()).containsExactly(line + "0:06 left");
  }

  @Test
  void metricLabelsAreEscaped() {
    assertThat(Metrics.of(status(1)))
        .contains("rival_group_rolled_back_events_total{group=\"a\\\"\\n*\"} 1000\n");
  }

  @Test
  void readsTokenFormatOneAndSkipsRunsThatDied() throws IOException {
    long pid = ProcessHandle.current().pid();
    Files.writeString(directory.resolve("admin-80.token"), "rival-admin-1 80 " + pid + " abc\n");
    new AdminToken(81, Integer.MAX_VALUE, "def").publish(directory);
    assertThat(AdminToken.published(directory)).containsExactly(new AdminToken(80, pid, "abc"));
  }

  private static String progress(boolean terminal) {
    var text = new StringWriter();
    try (var line = new ProgressLine(new PrintWriter(text), terminal)) {
      line.show(status(2));
      line.show(status(3));
    }
    return text.toString();
  }

  private static Status status(double seconds) {
    var groups = List.of(new Status.Group("a\"\n*", 2, Map.of(), EVENTS, 0, 10));
    return new Status(
        "running",
        Optional.empty(),
        250,
        1000,
        seconds,
        0,
        EVENTS,
        groups,
        List.of(),
        List.of(),
        List.of());
  }
}
