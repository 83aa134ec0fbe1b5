package org.rivalsim.cli.internal.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.io.TextFiles;
import org.rivalsim.io.TextLines;

/** The content of an {@link InputFile}, read for one model. */
public final class Replay {
  private static final int MAX_INPUTS = 1_000_000;
  private static final String INPUT = "input";
  private static final String HEADER = "header";
  private static final String END = "end";

  private final Path file;
  private final Simulation simulation;
  private final List<Input> inputs = new ArrayList<>();
  private final Map<String, MessageKinds> kindsByObject = new HashMap<>();
  private final Map<Class<?>, MessageKinds> kindsByClass = new HashMap<>();
  private @Nullable Blueprint built;
  private boolean hasHeader;
  private @Nullable String command;
  private @Nullable String digest;
  private double stopped = Double.POSITIVE_INFINITY;

  /** Reads the file, and names the line of whatever is wrong. */
  public Replay(Path file, Simulation simulation) {
    this.file = file;
    this.simulation = simulation;
    try (TextLines lines = TextFiles.lines(file)) {
      for (String line; (line = lines.next()) != null; ) {
        try {
          if (!line.isBlank()) {
            read(line);
          }
        } catch (InputException wrong) {
          throw lines.error(String.valueOf(wrong.getMessage()));
        }
      }
    }
    built = null;
    if (!hasHeader) {
      throw new InputException(file + " is empty");
    }
  }

  private void read(String line) {
    if (!hasHeader) {
      readHeader(line);
      return;
    } else if (digest != null) {
      throw new InputException("nothing may follow the line with the digest");
    }
    JsonNode json = MessageJson.parse(line);
    if (json.has("digest")) {
      var end = MessageJson.members(json, List.of("digest", "stopped"), END);
      digest = MessageJson.required(end, "digest", String.class, END);
      stopped = end.containsKey("stopped") ? time(end, "stopped", END) : stopped;
    } else if (inputs.size() == MAX_INPUTS) {
      throw new InputException("more than the limit of " + Text.of(MAX_INPUTS) + " inputs");
    } else {
      var input = MessageJson.members(json, List.of("time", "object", "type", "fields"), INPUT);
      String object = MessageJson.required(input, "object", String.class, INPUT);
      String type = MessageJson.required(input, "type", String.class, INPUT);
      Object message =
          kindsByObject
              .computeIfAbsent(object, this::kindsOf)
              .read(object, type, input.get("fields"));
      inputs.add(new Input(time(input, "time", INPUT), object, message));
    }
  }

  private void readHeader(String line) {
    if (!line.contains(InputFile.FORMAT)) {
      throw new InputException(
          "a file of inputs begins with the line {\"format\":\"%s\",\"version\":%d}"
              .formatted(InputFile.FORMAT, InputFile.VERSION));
    }
    JsonNode json = MessageJson.parse(line);
    if (json.path("version").asInt() > InputFile.VERSION) {
      throw new InputException(
          "the file has version %s, and this release reads %d"
              .formatted(json.get("version"), InputFile.VERSION));
    }
    var header = MessageJson.members(json, List.of("format", "version", "command"), HEADER);
    if (!MessageJson.required(header, "format", String.class, HEADER).equals(InputFile.FORMAT)
        || MessageJson.required(header, "version", Integer.class, HEADER) != InputFile.VERSION) {
      throw new InputException(
          "expected the format " + InputFile.FORMAT + " in version " + InputFile.VERSION);
    }
    command =
        header.containsKey("command")
            ? MessageJson.required(header, "command", String.class, HEADER)
            : null;
    hasHeader = true;
  }

  private static double time(Map<String, JsonNode> members, String name, String place) {
    double time = MessageJson.required(members, name, Double.class, place);
    if (!(time >= 0 && Double.isFinite(time))) {
      throw new InputException(
          place + "." + name + ": expected a finite time of 0 or more, not " + time);
    }
    return time;
  }

  /** Only an object tells its class, so the model is built here, and each receiver is made. */
  private MessageKinds kindsOf(String object) {
    built = built != null ? built : new Blueprint(simulation, false);
    Object made = Objects.requireNonNull(built.instantiate(built.declared(object).home).object());
    return kindsByClass.computeIfAbsent(
        made.getClass(), type -> MessageKinds.of(type, simulation.model()));
  }

  /** The simulation with these inputs, which stops where the recorded run was stopped. */
  public Simulation simulation() {
    return stoppingAt(stopped, simulation.inputs(inputs));
  }

  /** An earlier end would not do: it drops what a hold carries past it, and sizes the batches. */
  public static Simulation stoppingAt(double time, Simulation run) {
    return time >= run.until() ? run : time == 0 ? run.until(0) : run.stopWhen(time, any -> true);
  }

  /** What a reader of the replay's result should know. */
  public List<String> warnings(Result result) {
    List<String> warnings = new ArrayList<>();
    long late = inputs.stream().filter(input -> input.time() >= simulation.until()).count();
    if (late > 0) {
      warnings.add(
          "The run's end leaves out %s of %s.".formatted(Text.count((int) late, "input"), file));
    }
    if (digest != null && !digest.equalsIgnoreCase(result.digest())) {
      warnings.add(
          "The run that wrote %s had another digest, %s. The model, its options or the inputs differ.%s"
              .formatted(file, digest, command == null ? "" : " That run was: " + command));
    }
    return warnings;
  }
}
