package org.rivalsim.dist;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.options.BoundingBox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rivalsim.cli.internal.output.Text;

/** {@code --trace} of processes, and {@code --timeline}. */
class TimelineCommandTest {
  private static final String RUN = "run " + Garage.NAME + " --json";
  private static final String SEQUENTIAL = " --protocol sequential";

  @TempDir Path out;

  @Test
  void aTraceFollowsANamedProcessFromSiteToSite() {
    assertThat(trace("car"))
        .containsExactly(
            "0  shop  car is spawned",
            "0  shop  car acquires resource 'lift'",
            "0  shop  car acquires resource 'mechanics'",
            "0  shop  car uses resource 'lift' and resource 'mechanics' for 4  (Garage.java:N)",
            "1  shop  car loses resource 'lift'",
            "1  shop  car releases resource 'mechanics'",
            "1  shop  car waits for resource 'lift' and resource 'mechanics'  (Garage.java:N)",
            "3  shop  car acquires resource 'lift'",
            "3  shop  car acquires resource 'mechanics'",
            "3  shop  car uses resource 'lift' and resource 'mechanics' for 3  (Garage.java:N)",
            "6  shop  car releases resource 'lift'",
            "6  shop  car releases resource 'mechanics'",
            "6  shop  car takes front from store 'tyres'",
            "6  shop  car waits for container 'oil'  (Garage.java:N)",
            "7  shop  car takes 3 from container 'oil'",
            "7  shop  car travels to yard, which takes 2",
            "9  yard  car arrives from shop",
            "9  yard  dry#1 is spawned by car",
            "9  yard  car delays 1  (Garage.java:N)",
            "10  yard  dry#1 is interrupted by car: rain",
            "10  yard  car ends");
  }

  @Test
  void aTraceShowsWhoUsesAStore() {
    assertThat(trace("shop/tyres"))
        .containsExactly(
            "0  shop  supplier#1 puts front into store 'tyres'",
            "0  shop  supplier#1 waits for room in store 'tyres'  (Garage.java:N)",
            "6  shop  car takes front from store 'tyres'",
            "6  shop  supplier#1 puts rear into store 'tyres'",
            "7  shop  supplier#1 takes rear from store 'tyres'");
  }

  private static List<String> trace(String glob) {
    return Rival.run(RUN + SEQUENTIAL + " --trace", glob)
        .succeeded()
        .err()
        .replaceAll("java:\\d+", "java:N")
        .lines()
        .filter(line -> line.matches("[\\d.]+  .*"))
        .toList();
  }

  @Test
  void theTimelineShowsProcessesResourcesAndPlainObjects() throws IOException {
    Map<String, List<String>> tracks = tracks(SEQUENTIAL + " --timeline *");
    assertThat(tracks.get("processes/car"))
        .containsExactly(
            "0 to 7: shop",
            "0 to 1: use resource 'lift' and resource 'mechanics'",
            "1 to 3: wait for resource 'lift' and resource 'mechanics'",
            "3 to 6: use resource 'lift' and resource 'mechanics'",
            "6 to 7: wait for container 'oil'",
            "7 to 9: travel to yard",
            "9 to 10: yard",
            "9 to 10: delay");
    assertThat(tracks.get("shop/lift"))
        .containsExactly("0 to 1: car", "1 to 3: ambulance", "3 to 6: car");
    assertThat(tracks.get("shop/mechanics (2)")).containsExactly("0 to 0.5: " + Garage.MARKUP);
    assertThat(tracks.get("shop/lift.line")).containsExactly("0: 1", "0.5: 0", "1: 1", "3: 0");
    assertThat(tracks.get("objects/office")).containsExactly("11 to 14: bill", "14 to 17: receipt");
    assertThat(Files.readString(out.resolve("timeline.json")))
        .contains("gives up on resource 'lift'", "from yard at 10");
  }

  @Test
  void globsAndAStartChooseWhatIsShown() throws IOException {
    assertThat(tracks(SEQUENTIAL + " --timeline shop/lift --timeline dry#* --timeline-from 2"))
        .isEqualTo(
            Map.of(
                "shop/lift", List.of("2 to 3: ambulance", "3 to 6: car"),
                "shop/lift.line", List.of("2: 1", "3: 0"),
                "processes/dry#1", List.of("9 to 10: yard", "9 to 10: delay")));
  }

  @Test
  void everyEngineWritesTheSameFileAndTheUsualDigest() throws IOException {
    String run = RUN + " --set rounds=10 --until 186.5";
    JsonNode digest = Rival.run(run + SEQUENTIAL).json().get("digest");
    List<String> files = new ArrayList<>();
    for (String engine :
        List.of(
            "sequential",
            "adaptive",
            "time-warp --workers 3",
            "time-warp --workers 2 --cancellation lazy",
            "chandy-misra --workers 2",
            "space-time --workers 2",
            "time-warp --nodes 2")) {
      JsonNode summary = Rival.run(run + " --timeline * --protocol " + engine, "--out", out).json();
      assertThat(summary.get("digest")).as(engine).isEqualTo(digest);
      files.add(Files.readString(out.resolve("timeline.json")));
      assertThat(files.get(files.size() - 1)).as(engine).isEqualTo(files.get(0));
    }
    assertThat(tracks().get("shop/lift")).hasSize(30);
  }

  @Test
  void underADebuggerTheCommandRunsSequentiallyAndDoesTheSame() {
    List<String> usual = trace("*");
    JsonNode digest = Rival.run(RUN).json().get("digest");
    System.setProperty("rival.debug", "true");
    try {
      JsonNode summary = Rival.run(RUN).json();
      assertThat(summary.at("/sync/protocol").asText()).isEqualTo("sequential");
      assertThat(summary.get("digest")).isEqualTo(digest);
      assertThat(trace("*")).isEqualTo(usual);
    } finally {
      System.clearProperty("rival.debug");
    }
  }

  @Test
  void aRunThatFailsLeavesItsTimeline() throws IOException {
    Rival run = Rival.run(RUN + " --set fire=6.5 --timeline lift --out", out);
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("the shop burns");
    assertThat(tracks().get("shop/lift")).endsWith("3 to 6: car");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --timeline * --replications 2              | 2 | --timeline: needs a single run
          --timeline-from 1                          | 2 | --timeline-from: needs --timeline
          --timeline * --timeline-from soon          | 2 | --timeline-from
          --timeline * --timeline-from 9 --until 5   | 2 | must be before the end
          --timeline * --timeline-from 99            | 0 | the run ended before that, at 17
          --timeline lft                             | 0 | no object that matches 'lft'
          """)
  void saysWhyThereIsNoTimeline(String options, int status, String message) {
    Rival run = Rival.run(RUN + SEQUENTIAL + " " + options, "--out", out);
    assertThat(run.err()).contains(message);
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void aUserReadsAndZoomsTheChart() {
    Rival.run(RUN + SEQUENTIAL + " --timeline * --until 16 --out", out).succeeded();
    var launch =
        new BrowserType.LaunchOptions()
            .setExecutablePath(DashboardTest.chromium())
            .setArgs(List.of("--disable-gpu", "--disable-quic"));
    try (Playwright playwright = Playwright.create();
        Browser browser = playwright.chromium().launch(launch)) {
      Page page = browser.newPage();
      List<String> errors = new ArrayList<>();
      page.onPageError(errors::add);
      page.navigate(out.resolve("report.html").toUri().toString());
      Locator span = page.locator("#gantt output");
      assertThat(span).hasText("0 to 16");

      page.fill("#gantt input", "mechanics (2)");
      Locator chart = page.locator("#gantt canvas");
      chart.hover(new Locator.HoverOptions().setPosition(180, 57));
      assertThat(page.locator("#gantt .tip")).containsText(Garage.MARKUP + " 0 to 0.5");

      page.getByText("Zoom in").click();
      assertThat(span).hasText("4 to 12");
      BoundingBox box = chart.boundingBox();
      page.mouse().move(box.x + 10, box.y + 10);
      page.mouse().down();
      page.mouse().move(box.x + box.width / 2, box.y + 10);
      page.mouse().up();
      assertThat(span).containsText("4 to 7.");
      page.getByText("Show all").click();
      assertThat(span).hasText("0 to 16");
      assertThat(errors).isEmpty();
    }
  }

  private Map<String, List<String>> tracks(String options) throws IOException {
    Rival.run(RUN + options, "--out", out).succeeded();
    return tracks();
  }

  /** The spans and levels of each track in the file, which must keep to the Trace Event format. */
  private Map<String, List<String>> tracks() throws IOException {
    JsonNode file = Rival.parse(Files.readString(out.resolve("timeline.json")));
    Map<String, String> names = new HashMap<>();
    Map<String, Deque<Long>> openEnds = new HashMap<>();
    Map<String, List<String>> tracks = new HashMap<>();
    long latest = 0;
    for (JsonNode event : file.get("traceEvents")) {
      assertThat(List.of("name", "cat", "ph")).allMatch(key -> event.path(key).isTextual());
      assertThat(List.of("ts", "pid", "tid")).allMatch(key -> event.path(key).isIntegralNumber());
      long start = event.get("ts").asLong();
      assertThat(start).isGreaterThanOrEqualTo(latest);
      latest = start;
      String name = event.get("name").asText();
      String process = event.get("pid").asText();
      String thread = process + "." + event.get("tid").asText();
      switch (event.get("ph").asText()) {
        case "M" -> {
          assertThat(name).matches("(process|thread)_(name|sort_index)");
          JsonNode value = event.get("args").get(name.substring(name.indexOf('_') + 1));
          assertThat(name.endsWith("name") ? value.isTextual() : value.isInt()).isTrue();
          names.putIfAbsent(name.startsWith("process") ? process : thread, value.asText());
        }
        case "X" -> {
          long end = start + event.get("dur").asLong();
          Deque<Long> around = openEnds.computeIfAbsent(thread, any -> new ArrayDeque<>());
          around.removeIf(earlier -> earlier <= start);
          assertThat(around).as("the slices of a thread nest").allMatch(outer -> end <= outer);
          assertThat(end).isGreaterThanOrEqualTo(start);
          around.push(end);
          tracks
              .computeIfAbsent(
                  names.get(process) + "/" + names.get(thread), any -> new ArrayList<>())
              .add(units(start) + " to " + units(end) + ": " + name);
        }
        case "C" -> {
          assertThat(event.get("args")).hasSize(1).allMatch(JsonNode::isNumber);
          tracks
              .computeIfAbsent(names.get(process) + "/" + name, any -> new ArrayList<>())
              .add(units(start) + ": " + Text.exact(event.at("/args/value").asDouble()));
        }
        default -> {
          assertThat(event.get("ph").asText() + event.get("s").asText()).isEqualTo("it");
          assertThat(names).containsKey(thread);
        }
      }
    }
    return tracks;
  }

  private static String units(long microseconds) {
    return Text.exact((double) microseconds / 1e6);
  }
}
