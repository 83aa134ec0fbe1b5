package org.rivalsim.cli.internal.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.StopReason;
import org.rivalsim.cli.internal.output.OutDirectory;
import org.rivalsim.cli.internal.output.Text;
import org.slf4j.LoggerFactory;

/**
 * Writes a run's inputs under {@code --out}, as JSON Lines that {@link Replay} reads: a header, a
 * line for each input as it comes, and a last line once the run has its result.
 */
public final class InputFile {
  public static final String NAME = "inputs.jsonl";
  static final String FORMAT = "rival-inputs";
  static final int VERSION = 1;

  private final OutDirectory directory;
  private final List<String> command;
  private boolean begun;
  private boolean finished;

  /** Takes the command as it was typed, for whoever replays the file. */
  public InputFile(OutDirectory directory, List<String> command) {
    this.directory = directory;
    this.command = command;
    directory.file(NAME); // Refuses to replace the file that is replayed now, not after the run.
  }

  /** Begins the file with the inputs that the run has at its start. */
  public synchronized void begin(List<Input> known) {
    replace(known.stream().map(InputFile::lineOf));
    begun = true;
  }

  /** The run has taken the input, so a disk that fails is no reason to refuse it. */
  public synchronized void add(Input input) {
    if (finished) {
      return; // The run ended before its reply got here, and its result has the input.
    }
    try {
      if (!begun) {
        begin(List.of());
      }
      Files.writeString(directory.file(NAME), lineOf(input), StandardOpenOption.APPEND);
    } catch (IOException | UncheckedIOException | InputException failed) {
      LoggerFactory.getLogger(InputFile.class)
          .warn("An input is missing from {} until the run ends: {}", NAME, failed.getMessage());
    }
  }

  /** Writes the whole file again, if the run had inputs or was open to them, or was stopped. */
  public synchronized void finish(Result result) {
    finished = true;
    boolean stopped = result.stopReason() == StopReason.STOPPED;
    if (begun || stopped || !result.inputs().isEmpty()) {
      ObjectNode last = JsonNodeFactory.instance.objectNode().put("digest", result.digest());
      if (stopped) {
        last.put("stopped", result.endTime());
      }
      replace(
          Stream.concat(result.inputs().stream().map(InputFile::lineOf), Stream.of(line(last))));
    }
  }

  private void replace(Stream<String> lines) {
    ObjectNode header = JsonNodeFactory.instance.objectNode();
    header.put("format", FORMAT).put("version", VERSION).put("command", Text.command(command));
    Path file = directory.file(NAME);
    Path partial =
        directory.write(NAME + ".partial", lines.collect(Collectors.joining("", line(header), "")));
    try {
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException failed) {
      throw OutDirectory.unwritable(file, failed);
    }
  }

  private static String lineOf(Input input) {
    return line(
        JsonNodeFactory.instance
            .objectNode()
            .put("time", input.time())
            .put("object", input.object())
            .put("type", MessageKinds.typeOf(input.message()))
            .set("fields", MessageJson.fieldsOf(input.message())));
  }

  private static String line(JsonNode json) {
    return MessageJson.text(json) + "\n";
  }
}
