package org.rivalsim.dist;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Dialog;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardTest {
  private static final String SCENARIO =
      """
      until = inf
      sync { protocol = time-warp, workers = 2 }
      groups = [ { match = "a-*", protocol = chandy-misra }, { match = "%s", protocol = time-warp } ]
      """
          .formatted(Ring.MARKUP);

  @TempDir Path directory;

  private final List<String> pageErrors = new ArrayList<>();
  private final List<String> requests = new ArrayList<>();

  @Test
  void aUserRetunesAGroupAndSeesTheSequentialDigest() throws IOException {
    var launch =
        new BrowserType.LaunchOptions()
            .setExecutablePath(chromium())
            .setArgs(List.of("--disable-gpu", "--disable-quic"));
    Path scenario = Files.writeString(directory.resolve("ring.conf"), SCENARIO);
    PlaywrightAssertions.setDefaultAssertionTimeout(60_000);
    try (Playwright playwright = Playwright.create();
        Browser browser = playwright.chromium().launch(launch);
        var run = new LiveRival("run " + Ring.NAME, "--config", scenario, "--out", directory)) {
      Page page = browser.newPage();
      page.onPageError(pageErrors::add);
      page.onRequest(request -> requests.add(request.url()));
      page.onDialog(Dialog::accept);
      String root = "http://127.0.0.1:" + run.port() + "/";

      page.navigate(root);
      assertThat(page.locator("#notice")).containsText("needs the token");
      page.navigate("about:blank");
      page.navigate(run.url());
      assertThat(page.locator("#state")).hasText("running");
      assertThat(page.url()).isEqualTo(root);
      assertThat(page.locator("#map")).isVisible();

      retune(page, run);
      page.click("#pause");
      assertThat(page.locator("#state")).hasText("paused");
      assertShowsMarkupAsText(page);
      page.click("#stop");
      assertThat(page.locator("#state")).hasText("finished");
      String sequential = "run " + Ring.NAME + " --protocol sequential --json --until";
      var expected = Rival.run(sequential, run.await().json().get("endTime")).json();
      assertThat(page.locator("#digest")).hasText(expected.get("digest").asText());
      assertThat(requests).allMatch(url -> url.startsWith(root));

      requests.clear();
      page.navigate(directory.resolve("report.html").toUri().toString());
      assertShowsMarkupAsText(page);
      assertThat(requests).hasSize(1);
      assertThat(pageErrors).isEmpty();
    }
  }

  private static void retune(Page page, LiveRival run) {
    Locator group = page.locator(".group", new Page.LocatorOptions().setHasText("a-*"));
    group.getByLabel("Risk").fill("-1");
    group.getByText("Apply").click();
    assertThat(group.locator("output")).containsText("must be at least 0");
    group.getByLabel("Protocol").selectOption("uds");
    group.getByLabel("Risk").fill("2");
    group.getByLabel("Aggressiveness").fill("7");
    group.getByText("Apply").click();
    assertThat(group.locator("output")).hasText("Retuned 2 objects.");
    assertThat(group.locator(".setting")).containsText("uds, risk 2, aggressiveness 7");
    var metaObject = run.admin("inspect a-1").json().at("/objects/0");
    assertThat(metaObject.get("protocol").asText()).isEqualTo("uds");
    assertThat(metaObject.get("aggressiveness").asDouble()).isEqualTo(7);
  }

  private static void assertShowsMarkupAsText(Page page) {
    assertThat(page.locator("body")).containsText(Ring.MARKUP);
    assertThat(page.locator("img")).hasCount(0);
  }

  /** The browser that {@code -Drival.browser} names must exist. Otherwise any will do, or none. */
  static Path chromium() {
    String named = System.getProperty("rival.browser");
    Optional<Path> found =
        (named != null
                ? Stream.of(named)
                : Stream.of("chromium", "chromium-browser", "google-chrome"))
            .flatMap(
                name ->
                    Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(entry -> Path.of(entry).resolve(name)))
            .filter(Files::isExecutable)
            .findFirst();
    if (found.isEmpty() && named == null) {
      String why = "Skipping the dashboard's browser test: there is no Chromium on PATH.";
      System.err.println(why);
      assumeTrue(false, why);
    }
    return found.orElseThrow(() -> new AssertionError("no browser named " + named));
  }
}
