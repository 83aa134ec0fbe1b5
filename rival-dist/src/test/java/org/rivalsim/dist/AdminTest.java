package org.rivalsim.dist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class AdminTest {
  private static final String TO_LAZY = "{\"match\": \"*\", \"cancellation\": \"lazy\"}";
  private static LiveRival run;
  private static String host;
  private static String authorised;

  @BeforeAll
  static void startPaused() {
    run = new LiveRival("run " + Ring.NAME + " --until inf --protocol time-warp --workers 2");
    run.admin("pause").succeeded();
    host = "Host: 127.0.0.1:" + run.port() + "\r\n";
    authorised = host + "Authorization: Bearer " + run.token() + "\r\n";
  }

  @AfterAll
  static void stoppingGivesTheSequentialAnswerUpToThere() {
    run.close();
    JsonNode summary = run.await().json();
    assertThat(summary.get("stopReason").asText()).isEqualTo("stopped");
    String sequential = "run " + Ring.NAME + " --protocol sequential --json --until";
    assertThat(summary.get("digest"))
        .isEqualTo(Rival.run(sequential, summary.get("endTime")).json().get("digest"));
    assertThat(tokenFile()).doesNotExist();
    assertThat(run.admin("status").err()).contains("no live run on port " + run.port());
  }

  @Test
  void retunesAndInspectsObjectsByGlob() {
    JsonNode answer = run.admin("retune a-* --protocol uds --risk 3 --aggressiveness inf").json();
    assertThat(answer.get("retuned").asInt()).isEqualTo(2);
    assertThat(run.admin("inspect a-*").json().get("objects"))
        .map(object -> object.get("risk").asText() + " " + object.get("aggressiveness").asText())
        .containsExactly("3.0 inf", "3.0 inf");
    assertThat(run.admin("inspect <*").json().at("/objects/0/name").asText())
        .isEqualTo(Ring.MARKUP);
  }

  @Test
  void resumesAndPausesAgain() {
    double before = run.admin("status").json().get("gvt").asDouble();
    run.admin("resume").succeeded();
    while (run.admin("status").json().get("gvt").asDouble() == before) {
      Thread.onSpinWait();
    }
    run.admin("pause").succeeded();
    assertThat(run.admin("status").json().get("state").asText()).isEqualTo("paused");
  }

  @Test
  void aRefusalGivesItsReason() {
    Rival nobody = run.admin("retune nobody --risk 1");
    assertThat(nobody.status()).isEqualTo(2);
    assertThat(nobody.err()).contains("nobody");
    assertThat(run.admin("retune --risk -1").err()).contains("risk: must be at least 0");
    assertThat(run.admin("drain 1").err()).contains("the run has no worker nodes");
    assertThat(run.admin("drain").err()).contains("needs a worker node");
  }

  @Test
  void aRequestThatIsTurnedAwayChangesNothing() throws IOException {
    String foreignHost = authorised.replace("127.0.0.1", "rival.example");
    String foreignOrigin = authorised + "Origin: http://rival.example\r\n";
    for (String route : new String[] {"POST /api/retune", "POST /api/resume", "POST /api/stop"}) {
      assertThat(send(route, host, TO_LAZY)).startsWith("HTTP/1.1 401");
      assertThat(send(route, host + "Authorization: Bearer 0\r\n", TO_LAZY))
          .startsWith("HTTP/1.1 401");
      assertThat(send(route, foreignHost, TO_LAZY)).startsWith("HTTP/1.1 403");
      assertThat(send(route, foreignOrigin, TO_LAZY)).startsWith("HTTP/1.1 403");
      assertThat(send(route, authorised, TO_LAZY + " ".repeat(17_000))).startsWith("HTTP/1.1 413");
    }
    assertThat(send("GET /api/stop", authorised, "")).startsWith("HTTP/1.1 404");
    assertThat(send("POST /api/retune", authorised, "[1")).startsWith("HTTP/1.1 400");
    assertThat(run.admin("status").json().get("state").asText()).isEqualTo("paused");
    assertThat(run.admin("inspect").json().findValuesAsText("cancellation"))
        .containsOnly("aggressive");
  }

  @Test
  void metricsMatchTheStatusAndNeedTheToken() throws IOException {
    assertThat(send("GET /metrics", host, "")).startsWith("HTTP/1.1 401");
    long committed = run.admin("status").json().at("/events/committed").asLong();
    assertThat(send("GET /metrics", authorised, ""))
        .contains("\nrival_committed_events_total " + committed + "\n")
        .contains("\nrival_until +Inf\n", "\nrival_paused 1\n");
  }

  @Test
  void onlyItsOwnerCanReadTheToken() throws IOException {
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(tokenFile())))
        .isEqualTo("rw-------");
    assertThat(tokenFile()).content().startsWith("rival-admin-1 " + run.port() + " ");
  }

  @Test
  void aPortInUseHasTheStatusOfAPassingFault() {
    Rival second = Rival.run("run " + Ring.NAME + " --admin-port " + run.port());
    assertThat(second.status()).isEqualTo(75);
    assertThat(second.err()).contains("cannot listen on port " + run.port());
  }

  private static Path tokenFile() {
    return Path.of(System.getenv("RIVAL_STATE_DIR"), "admin-" + run.port() + ".token");
  }

  /** A plain socket, because HTTP clients will not send a Host of our choosing. */
  private static String send(String route, String headers, String body) throws IOException {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), run.port())) {
      String request =
          route
              + " HTTP/1.1\r\n"
              + headers
              + "Connection: close\r\nContent-Length: "
              + body.length()
              + "\r\n\r\n"
              + body;
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
