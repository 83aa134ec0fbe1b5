package org.rivalsim.cli.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.cli.internal.input.MessageJson;
import org.rivalsim.cli.internal.output.JsonText;

/** Talks to the admin endpoint of a run on this machine. */
public final class AdminClient {
  private static final int TIMEOUT_MILLIS = 70_000;

  private final String root;
  private final String secret;

  private AdminClient(int port, String secret) {
    this.root = "http://" + AdminServer.LOOPBACK + ":" + port + "/";
    this.secret = secret;
  }

  /** Finds the user's run on a port, or their only run. No flag takes the token: ps shows flags. */
  public static AdminClient find(@Nullable Integer port) {
    String given = System.getenv("RIVAL_TOKEN");
    if (port != null && given != null && !given.isBlank()) {
      return new AdminClient(port, given.strip());
    }
    List<AdminToken> runs =
        AdminToken.published(AdminToken.directory()).stream()
            .filter(token -> port == null || token.port() == port)
            .toList();
    if (runs.isEmpty()) {
      throw new InputException(
          "you have no live run"
              + (port == null ? "" : " on port " + port)
              + ". Start one with 'rival run MODEL --admin-port P'.");
    }
    if (runs.size() > 1) {
      List<Integer> ports = runs.stream().map(AdminToken::port).sorted().toList();
      throw new InputException("you have live runs on ports " + ports + "; name one with --port");
    }
    return new AdminClient(runs.get(0).port(), runs.get(0).secret());
  }

  public String dashboardUrl() {
    return root + "#token=" + secret;
  }

  public Map<String, Object> get(String route) {
    return send(route, null);
  }

  public Map<String, Object> post(String route, Map<String, Object> body) {
    return send(route, JsonText.compact(body));
  }

  public Map<String, Object> post(String route, JsonNode body) {
    return send(route, MessageJson.text(body));
  }

  private Map<String, Object> send(String route, @Nullable String body) {
    try {
      var url = URI.create(root + "api/" + route).toURL();
      var connection = (HttpURLConnection) url.openConnection(Proxy.NO_PROXY);
      connection.setInstanceFollowRedirects(false);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      connection.setRequestProperty("Authorization", "Bearer " + secret);
      connection.setRequestProperty("Connection", "close");
      if (body != null) {
        connection.setDoOutput(true);
        connection.setRequestProperty("Content-Type", "application/json");
        try (OutputStream out = connection.getOutputStream()) {
          out.write(body.getBytes(UTF_8));
        }
      }
      return read(connection);
    } catch (IOException e) {
      throw new SimulationException("no answer from " + root + ": " + e.getMessage());
    }
  }

  private static Map<String, Object> read(HttpURLConnection connection) throws IOException {
    int status = connection.getResponseCode();
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      String text = in == null ? "" : new String(in.readAllBytes(), UTF_8);
      if (status == 200) {
        return AdminApi.parse(text);
      }
      String why = text.startsWith("{") ? "" + AdminApi.parse(text).get("error") : "HTTP " + status;
      throw status == 400 || status == 401
          ? new InputException("refused: " + why)
          : new SimulationException("refused: " + why);
    }
  }
}
