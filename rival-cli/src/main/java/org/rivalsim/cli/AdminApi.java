package org.rivalsim.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.http.javadsl.model.HttpMethods;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.Tuning;
import org.rivalsim.spi.ModelMap;
import org.rivalsim.spi.Parameters;

/** The routes of the admin endpoint, for requests that {@link AdminGuard} has let through. */
final class AdminApi {
  private static final Map<String, String> PAGES =
      Map.of(
          "/", "dashboard.html",
          "/dashboard.js", "dashboard.js",
          "/map.js", "map.js",
          "/rival.css", "rival.css",
          "/uplot.js", "uPlot.iife.min.js",
          "/uplot.css", "uPlot.min.css");
  private static final int MAX_INSPECTED = 1000;
  private static final Duration WATCHER_PATIENCE = Duration.ofSeconds(3);

  private final Scenario scenario;
  private final Steering run;
  private final CountDownLatch endingSeen = new CountDownLatch(1);
  private volatile @Nullable Map<String, Object> ending;
  private volatile boolean watched;
  private @Nullable ModelMap map;

  AdminApi(Scenario scenario, Steering run) {
    this.scenario = scenario;
    this.run = run;
  }

  /** The dashboard's own files hold nothing about the run, and so need no token. */
  static boolean isPage(HttpRequest request) {
    return request.method().equals(HttpMethods.GET)
        && PAGES.containsKey(request.getUri().getPathString());
  }

  /** Publishes the summary or the error, and gives an open dashboard a moment to fetch it. */
  void finish(Map<String, Object> outcome) {
    ending = outcome;
    try {
      if (watched) {
        boolean unused = endingSeen.await(WATCHER_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  HttpResponse answer(HttpRequest request, String body) {
    String path = request.getUri().getPathString();
    if (isPage(request)) {
      String file = Objects.requireNonNull(PAGES.get(path));
      String type = file.endsWith(".js") ? "javascript" : file.endsWith(".css") ? "css" : "html";
      return Responses.text("text/" + type + "; charset=UTF-8", Assets.text(file));
    }
    try {
      String route = request.method().value() + " " + path;
      return switch (route) {
        case "GET /metrics" -> Responses.text(Metrics.CONTENT_TYPE, Metrics.of(run.status()));
        case "GET /api/status" -> Responses.json(run.status());
        case "GET /api/run" -> Responses.json(overview());
        case "GET /api/objects" -> Responses.json(inspect(request));
        case "GET /api/map" -> Responses.json(map());
        case "GET /api/load" -> Responses.json(load());
        case "POST /api/retune" -> Responses.json(retune(body));
        case "POST /api/pause" -> acknowledge(run::pause, "paused");
        case "POST /api/resume" -> acknowledge(run::resume, "running");
        case "POST /api/stop" -> acknowledge(run::stop, "stopped");
        default -> Responses.error(404, "there is no " + route);
      };
    } catch (InputException e) {
      return Responses.error(400, String.valueOf(e.getMessage()));
    } catch (SimulationException e) {
      return Responses.error(409, String.valueOf(e.getMessage()));
    }
  }

  /** All that the dashboard polls for, in one request. */
  private Map<String, Object> overview() {
    watched = true;
    Map<String, Object> outcome = ending;
    var overview = new LinkedHashMap<String, Object>();
    overview.put("model", scenario.model());
    overview.put("setup", "seed " + scenario.simulation().seed() + ", " + scenario.sync());
    overview.put("protocols", Engines.objectProtocols());
    overview.put("maxHeapBytes", Runtime.getRuntime().maxMemory());
    overview.put("status", run.status());
    if (outcome != null) {
      overview.putAll(outcome);
      endingSeen.countDown();
    }
    return overview;
  }

  private Map<String, Object> inspect(HttpRequest request) {
    Parameters query =
        Parameters.of(request.getUri().query().toMap())
            .allowOnly("match", "limit")
            .withDefault("match", "*")
            .withDefault("limit", "20");
    return Map.of(
        "objects", run.inspect(query.string("match"), query.integer("limit", 1, MAX_INSPECTED)));
  }

  private synchronized ModelMap map() {
    if (map == null) {
      map =
          scenario.simulation().model() instanceof ModelMap.Source source
              ? source.map()
              : new ModelMap(List.of(), List.of());
    }
    return map;
  }

  private Map<String, Object> load() {
    Map<String, Long> committed = run.committedByObject();
    return Map.of(
        "load",
        map().segments().stream().map(s -> committed.getOrDefault(s.object(), 0L)).toList());
  }

  private Map<String, Object> retune(String body) {
    Parameters request =
        Parameters.of(parse(body)).allowOnly(TuningOptions.keysWith("match", "in-cluster"));
    Tuning change = TuningOptions.read(request, Engines.objectProtocols());
    if (change.equals(Tuning.unchanged())) {
      throw new InputException("nothing to change: give a protocol, a window or a cancellation");
    }
    if (request.has("in-cluster") && request.has("match")) {
      throw new InputException("select objects by match or by inCluster, not by both");
    }
    long count =
        request.has("in-cluster")
            ? run.retuneCluster(request.string("in-cluster"), change)
            : run.retune(request.string("match"), change);
    return Map.of("retuned", count);
  }

  private static HttpResponse acknowledge(Runnable action, String state) {
    action.run();
    return Responses.json(Map.of("state", state));
  }

  /** Parses one JSON object. */
  static Map<String, Object> parse(String json) {
    try {
      Map<String, Object> object =
          new ObjectMapper()
              .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .readValue(json, new TypeReference<LinkedHashMap<String, Object>>() {});
      return Optional.ofNullable(object)
          .orElseThrow(() -> new InputException("expected one JSON object, not null"));
    } catch (JsonProcessingException e) {
      throw new InputException("expected one JSON object: " + e.getOriginalMessage(), e);
    }
  }
}
