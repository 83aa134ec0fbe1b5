package org.rivalsim.cli.internal.input;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.rivalsim.Input;
import org.rivalsim.Model;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.internal.control.Receiver;

/** Sends a live run the messages that come as JSON, and records them in the same order. */
public final class Inbox {
  private static final String REQUEST = "request";

  private final LiveRun run;
  private final Model model;
  private final Consumer<Input> record;
  private final Map<Class<?>, MessageKinds> kinds = new HashMap<>();

  public Inbox(LiveRun run, Model model, Consumer<Input> record) {
    this.run = run;
    this.model = model;
    this.record = record;
  }

  /** Takes an object with {@code object}, {@code type} and perhaps {@code fields}. */
  public synchronized Input send(String json) {
    var request =
        MessageJson.members(MessageJson.parse(json), List.of("object", "type", "fields"), REQUEST);
    String object = MessageJson.required(request, "object", String.class, REQUEST);
    String type = MessageJson.required(request, "type", String.class, REQUEST);
    Object message =
        kinds
            .computeIfAbsent(Receiver.classOf(object, run), found -> MessageKinds.of(found, model))
            .read(object, type, request.get("fields"));
    Input input = new Input(run.send(object, message), object, message);
    record.accept(input);
    return input;
  }
}
