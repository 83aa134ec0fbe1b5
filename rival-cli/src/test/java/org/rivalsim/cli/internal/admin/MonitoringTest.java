package org.rivalsim.cli.internal.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.EventCounts;

class MonitoringTest {
  private static final EventCounts EVENTS = new EventCounts(3000, 1000, 0, 0, 0);

  @TempDir Path directory;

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

  private static RunStatus status(double seconds) {
    var groups = List.of(new RunStatus.Group("a\"\n*", 2, Map.of(), EVENTS, 0, 10));
    return new RunStatus(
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
        List.of(),
        null,
        0);
  }
}
