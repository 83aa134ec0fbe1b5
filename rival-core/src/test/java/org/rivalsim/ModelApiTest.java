package org.rivalsim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rivalsim.Script.log;

import java.util.List;
import org.junit.jupiter.api.Test;

class ModelApiTest {
  private static final Model CLOCK =
      world ->
          world.add(
              "clock",
              () ->
                  new Script(
                      self -> self.send(self.self(), "tick", 1),
                      (self, tick) -> {
                        self.count("ticks");
                        self.send(self.self(), tick, 1);
                      }));

  @Test
  void aRequestWaitsUntilTheHoldIsOver() {
    Model model =
        world -> {
          Ref<String> teller =
              world.add("teller", () -> Script.receiving((self, who) -> self.hold(4)));
          world.add(
              "door",
              () ->
                  Script.starting(
                      self -> {
                        self.send(teller, "ann", 1);
                        self.send(teller, "bob", 2);
                        self.send(teller, "cy", 20);
                      }));
        };
    assertThat(log(model)).containsExactly("1.0 teller ann", "5.0 teller bob", "20.0 teller cy");
    Result result = Simulation.of(model).run();
    assertThat(result.stopReason()).isEqualTo(StopReason.DRAINED);
    assertThat(result.endTime()).isEqualTo(24);
    assertThat(result.smallestDelay()).hasValue(1);
  }

  @Test
  void tiesGoByDepthPrioritySendTimeSenderAndOrderOfSending() {
    Model model =
        world -> {
          Ref<String> judge = world.add("judge", Script::silent);
          world.add(
              "first",
              () ->
                  new Script(
                      self -> {
                        self.send(self.self(), "early", 1);
                        self.send(self.self(), "now", 2);
                        self.send(judge, "b", 2);
                        self.send(judge, "c", 2);
                      },
                      (self, cue) -> {
                        boolean early = cue.equals("early");
                        self.send(judge, early ? "e" : "f", early ? 1 : 0, early ? 0 : -9);
                      }));
          world.add(
              "second",
              () ->
                  Script.starting(
                      self -> {
                        self.send(judge, "d", 2);
                        self.send(judge, "a", 2, -1);
                      }));
        };
    assertThat(log(model))
        .filteredOn(line -> line.contains("judge"))
        .map(line -> line.substring(line.length() - 1))
        .containsExactly("a", "b", "c", "d", "e", "f");
  }

  @Test
  void aCancelledTimerIsNoEvent() {
    Model model =
        world ->
            world.add(
                "cook",
                () ->
                    Script.starting(
                        self -> {
                          Timer burnt = self.schedule("burnt", 9);
                          self.schedule("done", 3);
                          self.emit("log", List.of(self.cancel(burnt), self.cancel(burnt)));
                        }));
    assertThat(log(model)).containsExactly("0.0 cook [true, false]", "3.0 cook done");
    assertThat(Simulation.of(model).run().events().committed()).isEqualTo(1);
  }

  @Test
  void aRefusedMessageWaitsUntilItsGuardHolds() {
    class Gate extends Script {
      boolean open;

      Gate() {
        super(
            self -> {
              self.send(self.self(), "van", 1);
              self.send(self.self(), "bus", 2);
              self.send(self.self(), "open", 5);
            },
            (self, message) -> ((Gate) self).open = true);
      }

      @Override
      protected boolean accepts(String message) {
        return open || message.equals("open");
      }
    }
    assertThat(log(world -> world.add("gate", Gate::new)))
        .containsExactly("5.0 gate open", "5.0 gate van", "5.0 gate bus");
  }

  @Test
  void aCreatedObjectStartsAfterTheLookaheadAndHearsNothingOnceEnded() {
    Model model =
        world -> {
          world.lookahead(1);
          world.add(
              "parent",
              () ->
                  Script.starting(
                      self -> {
                        Script child =
                            new Script(
                                born -> born.emit("log", "born"),
                                (born, message) -> {
                                  born.count("heard");
                                  born.end();
                                });
                        Ref<String> ref = self.create("child", child);
                        self.send(ref, "hello", 1);
                        self.send(ref, "too late", 2);
                      }));
        };
    assertThat(log(model)).containsExactly("1.0 child born", "1.0 child hello");
    assertThat(Simulation.of(model).run().statistics().counter("heard").total()).isEqualTo(1);
  }

  @Test
  void aRunLeavesOutItsEnd() {
    Simulation simulation = Simulation.of(CLOCK).until(3);
    assertThat(log(simulation)).containsExactly("1.0 clock tick", "2.0 clock tick");
    assertThat(simulation.run().stopReason()).isEqualTo(StopReason.UNTIL);
    assertThat(simulation.run().endTime()).isEqualTo(3);
  }

  @Test
  void aStopConditionEndsTheRunAtItsNextTest() {
    Result result =
        Simulation.of(CLOCK).stopWhen(10, soFar -> soFar.counter("ticks").total() >= 25).run();
    assertThat(result.stopReason()).isEqualTo(StopReason.STOPPED);
    assertThat(result.endTime()).isEqualTo(30);
    assertThat(result.events().committed()).isEqualTo(29);
  }

  @Test
  void outputIsInTimeOrderEvenWhenAHoldRunsAhead() {
    Model model =
        world -> {
          world.add(
              "slow",
              () ->
                  Script.starting(
                      self -> {
                        self.hold(5);
                        self.emit("log", "late");
                      }));
          world.add("quick", () -> Script.starting(self -> self.schedule("soon", 2)));
        };
    assertThat(log(model)).containsExactly("2.0 quick soon", "5.0 slow late");
  }

  @Test
  void aStreamDependsOnlyOnSeedNameAndPurpose() {
    Model alone = world -> world.add("a", () -> drawing(0));
    Model disturbed =
        world -> {
          world.add("b", Script::silent);
          world.add("a", () -> drawing(7));
        };
    assertThat(log(disturbed)).isEqualTo(log(alone));
    assertThat(log(Simulation.of(alone).seed(2))).isNotEqualTo(log(alone));
  }

  @Test
  void theDigestCoversTheContentOfMessages() {
    assertThat(digestOfSending("this")).isEqualTo(digestOfSending("this"));
    assertThat(digestOfSending("this")).isNotEqualTo(digestOfSending("that"));
  }

  private static Script drawing(int otherDraws) {
    return Script.starting(
        self -> {
          for (int draw = 0; draw < otherDraws; draw++) {
            self.random("other").nextLong();
          }
          self.emit("log", self.random("service").exponential(1));
        });
  }

  private static String digestOfSending(String message) {
    class Quiet extends SimulationObject<String> {
      @Override
      protected void start() {
        send(self(), message);
      }

      @Override
      protected void receive(String ignored) {}
    }
    return Simulation.of(world -> world.add("quiet", Quiet::new)).run().digest();
  }
}
