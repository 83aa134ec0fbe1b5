package org.rivalsim.cli.internal.admin;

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
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpMethods;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.Tuning;
import org.rivalsim.cli.internal.input.Inbox;
import org.rivalsim.cli.internal.output.Assets;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.Engines;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cli.internal.scenario.TuningKeys;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ObjectStatus;
import org.rivalsim.parallel.Selector;
import org.rivalsim.spi.ModelMap;
import org.rivalsim.spi.Parameters;

/** The routes of the admin endpoint, for requests that {@link AccessControl} has let through. */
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
  private final @Nullable Steering steering;
  private final Supplier<RunStatus> progress;
  private final CountDownLatch endingSeen = new CountDownLatch(1);
  private volatile @Nullable Map<String, Object> ending;
  private volatile boolean watched;
  private @Nullable ModelMap map;

  private record Steering(LiveRun run, ObjectSampler sampler, Inbox inbox) {}

  /** For a live run of the parallel engine. */
  AdminApi(Scenario scenario, LiveRun run, Inbox inbox) {
    this.scenario = scenario;
    var sampler = new ObjectSampler(run, scenario.sync().workers());
    steering = new Steering(run, sampler, inbox);
    progress =
        () -> {
          ObjectSample sample = sampler.recent();
          return RunStatus.of(run.progress(), false, scenario.simulation().until(), sample);
        };
  }

  /** For work that can only be watched. */
  AdminApi(Scenario scenario, Supplier<RunStatus> progress) {
    this.scenario = scenario;
    this.progress = progress;
    steering = null;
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
        case "GET /metrics" -> Responses.text(Metrics.CONTENT_TYPE, Metrics.of(status()));
        case "GET /api/status" -> Responses.json(status());
        case "GET /api/run" -> Responses.json(overview());
        case "GET /api/objects" -> Responses.json(inspect(request));
        case "GET /api/map" -> Responses.json(map());
        case "GET /api/load" -> Responses.json(load());
        case "POST /api/retune" -> acknowledge(retune(body));
        case "POST /api/move" -> acknowledge(move(body));
        case "POST /api/drain" -> acknowledge(drain(body));
        case "POST /api/send" -> acknowledge(Map.of("time", steering().inbox.send(body).time()));
        case "POST /api/pause" ->
            acknowledge(Map.of("state", "paused", "time", steering().run.pause()));
        case "POST /api/resume" -> {
          steering().run.resume();
          yield acknowledge(Map.of("state", "running"));
        }
        case "POST /api/stop" ->
            acknowledge(Map.of("state", "stopped", "time", steering().run.stop()));
        default -> Responses.error(404, "there is no " + route);
      };
    } catch (InputException e) {
      return Responses.error(400, String.valueOf(e.getMessage()));
    } catch (SimulationException e) {
      return Responses.error(409, String.valueOf(e.getMessage()));
    }
  }

  private RunStatus status() {
    return ending == null ? progress.get() : progress.get().finished();
  }

  private Steering steering() {
    if (steering == null) {
      throw new InputException(
          "this can be watched, but not inspected or steered: that needs a single run with one of the protocols "
              + String.join(", ", Engines.objectProtocols()));
    }
    return steering;
  }

  /** All that the dashboard polls for, in one request. */
  private Map<String, Object> overview() {
    watched = true;
    Map<String, Object> outcome = ending;
    var overview = new LinkedHashMap<String, Object>();
    overview.put("model", scenario.model());
    overview.put("setup", "seed " + scenario.simulation().seed() + ", " + scenario.sync());
    overview.put("protocols", Engines.objectProtocols());
    overview.put("steerable", steering != null);
    overview.put("maxHeapBytes", Runtime.getRuntime().maxMemory());
    overview.put("status", status());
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
    int limit = query.integer("limit", 1, MAX_INSPECTED);
    List<ObjectStatus> objects = steering().run.inspect(Selector.glob(query.string("match")));
    var answer = new LinkedHashMap<String, Object>();
    answer.put("matched", objects.size());
    answer.put("objects", objects.stream().limit(limit).map(AdminApi::describe).toList());
    return answer;
  }

  private static Map<String, Object> describe(ObjectStatus object) {
    var fields = new LinkedHashMap<String, Object>();
    fields.put("name", object.name());
    fields.put("group", object.group());
    fields.put("lane", object.lane());
    fields.put("hosting", Text.name(object.hosting()));
    fields.putAll(TuningKeys.toMap(object.tuning()));
    fields.put("window", object.window());
    fields.put("lvt", object.lvt());
    fields.put("egvt", object.egvt());
    fields.put("pending", object.pending());
    fields.put("uncommitted", object.uncommitted());
    fields.put("withheld", object.withheld());
    fields.put("committed", object.events().committed());
    fields.put("rolledBack", object.events().rolledBack());
    return fields;
  }

  private synchronized ModelMap map() {
    if (map == null) {
      map =
          steering != null && scenario.simulation().model() instanceof ModelMap.Source source
              ? source.map()
              : new ModelMap(List.of(), List.of());
    }
    return map;
  }

  private Map<String, Object> load() {
    Map<String, Long> committed = steering().sampler.recent().committed();
    return Map.of(
        "load",
        map().segments().stream().map(s -> committed.getOrDefault(s.object(), 0L)).toList());
  }

  private Map<String, Object> retune(String body) {
    Parameters request =
        Parameters.of(parse(body)).allowOnly(TuningKeys.keysWith("match", "group", "inCluster"));
    Tuning change = TuningKeys.read(request, Engines.objectProtocols());
    if (change.equals(Tuning.unchanged())) {
      throw new InputException("nothing to change: give a protocol, a window or a cancellation");
    }
    if (Stream.of("match", "group", "inCluster").filter(request::has).count() != 1) {
      throw new InputException("select objects by exactly one of match, group and inCluster");
    }
    Selector objects =
        request.has("match")
            ? Selector.glob(request.string("match"))
            : request.has("group")
                ? Selector.group(request.string("group"))
                : Selector.cluster(request.string("inCluster"));
    Admin.Retuned reply = steering().run.retune(objects, change);
    return Map.of("retuned", reply.objects(), "refusals", reply.refusals());
  }

  private Map<String, Object> move(String body) {
    Parameters request = Parameters.of(parse(body)).allowOnly("match", "lane", "hosting");
    if (!request.has("lane") && !request.has("hosting")) {
      throw new InputException("nothing to change: give a lane or a hosting");
    }
    Selector objects = Selector.glob(request.string("match"));
    Hosting hosting = request.has("hosting") ? request.choice("hosting", Hosting.class) : null;
    int moved =
        request.has("lane")
            ? steering().run.move(objects, request.integer("lane", 0, Integer.MAX_VALUE))
            : 0;
    return Map.of("moved", hosting == null ? moved : steering().run.rehost(objects, hosting));
  }

  private Map<String, Object> drain(String body) {
    String node = Parameters.of(parse(body)).allowOnly("node").string("node");
    return Map.of("moved", steering().run.drain(node));
  }

  private HttpResponse acknowledge(Map<String, Object> answer) {
    steering().sampler.outdate();
    return Responses.json(new TreeMap<>(answer));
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
