package org.rivalsim;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** An object whose behaviour a test writes inline. It logs every message that it receives. */
class Script extends SimulationObject<String> {
  private final transient Consumer<Script> onStart;
  private final transient BiConsumer<Script, String> onMessage;

  Script(Consumer<Script> onStart, BiConsumer<Script, String> onMessage) {
    this.onStart = onStart;
    this.onMessage = onMessage;
  }

  static Script starting(Consumer<Script> onStart) {
    return new Script(onStart, (self, message) -> {});
  }

  static Script receiving(BiConsumer<Script, String> onMessage) {
    return new Script(self -> {}, onMessage);
  }

  static Script silent() {
    return starting(self -> {});
  }

  static List<String> log(Simulation simulation) {
    List<String> log = new ArrayList<>();
    simulation.output(out -> log.add(out.time() + " " + out.object() + " " + out.value())).run();
    return log;
  }

  static List<String> log(Model model) {
    return log(Simulation.of(model));
  }

  @Override
  protected void start() {
    onStart.accept(this);
  }

  @Override
  protected void receive(String message) {
    emit("log", message);
    onMessage.accept(this, message);
  }
}
