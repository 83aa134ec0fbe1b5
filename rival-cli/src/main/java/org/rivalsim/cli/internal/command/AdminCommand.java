package org.rivalsim.cli.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.net.URL;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.admin.AdminClient;
import org.rivalsim.cli.internal.input.MessageJson;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.stats.Values;
import org.rivalsim.spi.Parameters;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "admin",
    description =
        "Inspect, retune, move, drain, feed, pause, resume or stop a run that has --admin-port.",
    footer = {
      "",
      "Examples:",
      "  rival admin status",
      "  rival admin inspect 'lp-1*'",
      "  rival admin retune 'lp-*' --protocol uds --risk 0 --aggressiveness 20",
      "  rival admin drain beta:7355",
      "  rival admin send ward MoreDoctors count=2"
    })
public final class AdminCommand implements Callable<Integer> {
  private static final Pattern JSON_VALUE =
      Pattern.compile("(?s)[\\[{\"].*|true|false|-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");

  private enum Action {
    STATUS,
    INSPECT,
    RETUNE,
    MOVE,
    DRAIN,
    SEND,
    PAUSE,
    RESUME,
    STOP,
    URL
  }

  @CommandLine.Parameters(
      index = "0",
      paramLabel = "ACTION",
      description =
          "status, inspect, retune, move, drain, send, pause, resume, stop, or url for the dashboard.")
  private String action = "";

  @CommandLine.Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "GLOB",
      description =
          "The objects to inspect, retune or move; all by default. For drain, a worker node's HOST:PORT or number. For send, one object.")
  private @Nullable String glob;

  @CommandLine.Parameters(
      index = "2..*",
      paramLabel = "MESSAGE",
      description = "For send: the type, and its fields as one JSON object or as NAME=VALUE each.")
  private List<String> message = new ArrayList<>();

  @Option(
      names = {"--admin-port", "--port"},
      paramLabel = "P",
      description = "Which run, if you have more than one.")
  private @Nullable Integer port;

  @Mixin private TuningOptions tuning = new TuningOptions();

  @Option(
      names = "--cluster",
      paramLabel = "NAME",
      description = "Retune this Local Time Warp cluster, or with a GLOB, move objects into it.")
  private @Nullable String cluster;

  @Option(names = "--limit", paramLabel = "N", description = "Objects to inspect. Default: 20.")
  private int limit = 20;

  @Option(names = "--lane", paramLabel = "N", description = "Move objects to this worker, from 0.")
  private @Nullable String lane;

  @Option(
      names = "--hosting",
      paramLabel = "H",
      description = "Move objects to auto, actors or fused.")
  private @Nullable String hosting;

  @Mixin private Console console = new Console();

  @Override
  public Integer call() {
    Action chosen = Parameters.of(Map.of("ACTION", action)).choice("action", Action.class);
    Parameters flags = Parameters.of(tuning.flags());
    if (chosen != Action.RETUNE && (!flags.keys().isEmpty() || cluster != null)) {
      throw new InputException("only 'rival admin retune' takes a protocol, window or cluster");
    }
    if (chosen != Action.MOVE && (lane != null || hosting != null)) {
      throw new InputException("only 'rival admin move' takes a lane or a hosting");
    }
    if (chosen == Action.DRAIN && glob == null) {
      throw new InputException("'drain' needs a worker node, as HOST:PORT or by its number");
    }
    if ((chosen == Action.SEND) == message.isEmpty()) {
      throw new InputException(
          message.isEmpty()
              ? "'send' needs an object and a type, as in: rival admin send ward MoreDoctors count=2"
              : "'"
                  + Text.name(chosen)
                  + "' takes no '"
                  + message.get(0)
                  + "'. Put a glob in quotes.");
    }
    if (glob != null
        && chosen != Action.SEND
        && chosen != Action.DRAIN
        && chosen != Action.MOVE
        && chosen != Action.RETUNE
        && chosen != Action.INSPECT) {
      throw new InputException("'" + Text.name(chosen) + "' acts on the whole run, not on " + glob);
    }
    String match = glob == null ? "*" : glob;
    var client = AdminClient.find(port);
    Map<String, Object> answer =
        switch (chosen) {
          case STATUS -> client.get("status");
          case INSPECT ->
              client.get("objects?limit=" + limit + "&match=" + URLEncoder.encode(match, UTF_8));
          case RETUNE -> client.post("retune", retune(flags, match));
          case MOVE -> client.post("move", move(match));
          case DRAIN -> client.post("drain", Map.of("node", match));
          case SEND -> client.post("send", send(match));
          case PAUSE, RESUME, STOP -> client.post(Text.name(chosen), Map.of());
          case URL -> Map.of("url", client.dashboardUrl());
        };
    console.answer(answer, out -> print(chosen, answer, out));
    return ExitStatus.DONE;
  }

  private JsonNode send(String object) {
    ObjectNode request = JsonNodeFactory.instance.objectNode();
    request.put("object", object).put("type", message.get(0));
    if (message.size() == 2 && message.get(1).strip().startsWith("{")) {
      return request.set("fields", MessageJson.parse(message.get(1)));
    }
    ObjectNode fields = request.putObject("fields");
    for (String field : message.subList(1, message.size())) {
      int equals = field.indexOf('=');
      if (equals < 1) {
        throw new InputException("expected one JSON object, or NAME=VALUE, not '" + field + "'");
      }
      String name = field.substring(0, equals);
      if (fields.replace(name, valueOf(field.substring(equals + 1))) != null) {
        throw new InputException("the field '" + name + "' is given twice");
      }
    }
    return request;
  }

  /** What is no JSON is text, so that a word needs no quotes. */
  private static JsonNode valueOf(String text) {
    return JSON_VALUE.matcher(text).matches()
        ? MessageJson.parse(text)
        : JsonNodeFactory.instance.textNode(text);
  }

  private Map<String, Object> move(String match) {
    var request = new LinkedHashMap<String, Object>(Map.of("match", match));
    Optional.ofNullable(lane).ifPresent(value -> request.put("lane", value));
    Optional.ofNullable(hosting).ifPresent(value -> request.put("hosting", value));
    return request;
  }

  private Map<String, Object> retune(Parameters flags, String match) {
    var request = new LinkedHashMap<String, Object>();
    flags.toMap().forEach((flag, value) -> request.put(flag.substring("--".length()), value));
    if (cluster != null) {
      request.put(glob == null ? "inCluster" : "cluster", cluster);
    }
    if (cluster == null || glob != null) {
      request.put("match", match);
    }
    return request;
  }

  private static void print(Action action, Map<String, Object> answer, PrintWriter out) {
    if (action == Action.URL) {
      out.println(answer.get("url"));
      return;
    }
    var values = new LinkedHashMap<>(answer);
    values.values().removeIf(value -> value == null || value instanceof List<?>);
    Text.table(out, 2, Text.rows(values));
    answer.forEach(
        (name, value) -> {
          if (value instanceof List<?> items && !items.isEmpty()) {
            out.println(values.isEmpty() ? name : System.lineSeparator() + name);
            Text.table(out, 1, table(items));
          }
        });
  }

  /** One row an item, and one column for each field that any of them has. */
  private static List<List<String>> table(List<?> items) {
    var flat = items.stream().map(Values::flatten).toList();
    List<String> columns = flat.stream().flatMap(f -> f.keySet().stream()).distinct().toList();
    var rows = new ArrayList<List<String>>();
    rows.add(columns.stream().map(name -> name.substring(name.indexOf('.') + 1)).toList());
    flat.forEach(fields -> rows.add(columns.stream().map(c -> Text.of(fields.get(c))).toList()));
    return rows;
  }
}
