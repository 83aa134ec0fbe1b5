package org.rivalsim.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.DoubleValue;
import com.sun.jdi.IntegerValue;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.StackFrame;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.ListeningConnector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.StepEvent;
import com.sun.jdi.event.VMDeathEvent;
import com.sun.jdi.event.VMStartEvent;
import com.sun.jdi.request.ClassPrepareRequest;
import com.sun.jdi.request.EventRequestManager;
import com.sun.jdi.request.StepRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.debug.Coroutines;
import org.rivalsim.internal.sequential.SequentialRun;
import org.rivalsim.parallel.ParallelEngine;

/** Under a debugger the original methods run. {@link Story} runs every story that way too. */
class DebuggerTest {
  private static final Path SOURCE =
      Path.of("src/test/java/org/rivalsim/process/DebuggerTest.java");

  static class Shop extends Site {
    final Resource till = resource("till", 1);
    int entered;

    @Override
    protected void start() {
      for (int i = 0; i < 3; i++) {
        double basket = 2.5 + i;
        spawn("customer " + i, () -> customer(basket));
      }
    }

    void customer(double basket) {
      entered++;
      double arrived = now();
      delay(basket); // break
      till.use(random().exponential(basket));
      observe("stay", now() - arrived);
    }

    static Simulation simulation() {
      return Simulation.of(world -> world.add("shop", Shop::new));
    }

    public static void main(String[] arguments) {
      System.out.print(simulation().run(ParallelEngine.create()).digest());
    }
  }

  @Test
  void stopsInAProcessReadsItsVariablesAndStepsOverADelay(@TempDir Path directory)
      throws Exception {
    int line = Files.readAllLines(SOURCE).indexOf("      delay(basket); // break") + 1;
    Path out = directory.resolve("out");
    ListeningConnector connector =
        Bootstrap.virtualMachineManager().listeningConnectors().stream()
            .filter(one -> one.transport().name().equals("dt_socket"))
            .findFirst()
            .orElseThrow();
    Map<String, Connector.Argument> settings = connector.defaultArguments();
    settings.get("localAddress").setValue("127.0.0.1");
    String address = connector.startListening(settings).replaceFirst(".*:", "127.0.0.1:");
    Process program = launch(address, out);
    try {
      VirtualMachine vm = connector.accept(settings);
      EventRequestManager requests = vm.eventRequestManager();
      next(vm, VMStartEvent.class);
      ClassPrepareRequest loading = requests.createClassPrepareRequest();
      loading.addClassFilter(Shop.class.getName());
      loading.enable();
      vm.resume();
      ReferenceType shop = next(vm, ClassPrepareEvent.class).referenceType();
      requests.createBreakpointRequest(shop.locationsOfLine(line).get(0)).enable();
      vm.resume();

      ThreadReference thread = next(vm, BreakpointEvent.class).thread();
      assertThat(thread.name()).isEqualTo("shop/customer 0");
      assertThat(view(thread.frame(0))).isEqualTo(new View(line, 1, 2.5));

      requests.deleteAllBreakpoints();
      StepRequest step =
          requests.createStepRequest(thread, StepRequest.STEP_LINE, StepRequest.STEP_OVER);
      step.enable();
      vm.resume();
      assertThat(next(vm, StepEvent.class).thread()).isEqualTo(thread);
      // The other two customers came in during the delay.
      assertThat(view(thread.frame(0))).isEqualTo(new View(line + 1, 3, 2.5));

      step.disable();
      vm.resume();
      next(vm, VMDeathEvent.class);
      assertThat(program.waitFor()).isZero();
      assertThat(Files.readString(out)).isEqualTo(Shop.simulation().run().digest());
    } finally {
      connector.stopListening(settings);
      program.destroyForcibly();
    }
  }

  private record View(int line, int entered, double basket) {}

  private static View view(StackFrame frame) throws Exception {
    ObjectReference self = frame.thisObject();
    return new View(
        frame.location().lineNumber(),
        ((IntegerValue) self.getValue(self.referenceType().fieldByName("entered"))).value(),
        ((DoubleValue) frame.getValue(frame.visibleVariableByName("basket"))).value());
  }

  private static Process launch(String debugger, Path out) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-agentlib:jdwp=transport=dt_socket,address=" + debugger,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Shop.class.getName())
        .redirectOutput(out.toFile())
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  private static <E extends Event> E next(VirtualMachine vm, Class<E> expected)
      throws InterruptedException {
    EventSet events = vm.eventQueue().remove();
    assertThat(events).first().isInstanceOf(expected);
    return expected.cast(events.iterator().next());
  }

  /** Runs a site both ways, beside an object that stamps each card and sends it back. */
  private static <S extends Site> S debugged(Supplier<S> site, Class<S> type) {
    Simulation simulation =
        Simulation.of(
                world -> {
                  Ref<Object> home = world.add("site", site);
                  Ref<Card> office = world.add("office", () -> new Office(home));
                  world.add("introducer", () -> new Introducer(home, office));
                })
            .until(1000)
            .keepObjects();
    Result result = simulation.run(Story.AS_UNDER_A_DEBUGGER);
    assertThat(result.digest()).isEqualTo(simulation.run().digest());
    return result.object("site", type);
  }

  static final class Card {
    int stamps;
  }

  private static final class Office extends SimulationObject<Card> {
    private final Ref<Object> home;

    Office(Ref<Object> home) {
      this.home = home;
    }

    @Override
    protected void receive(Card card) {
      card.stamps++;
      send(home, card, 500);
    }
  }

  private static final class Introducer extends SimulationObject<Object> {
    private final Ref<Object> site;
    private final Ref<Card> office;

    Introducer(Ref<Object> site, Ref<Card> office) {
      this.site = site;
      this.office = office;
    }

    @Override
    protected void start() {
      send(site, office);
    }

    @Override
    protected void receive(Object nothing) {}
  }

  static class Applicant extends Site {
    int stamps;

    @Override
    @SuppressWarnings("unchecked")
    protected void start() {
      spawn(() -> apply((Ref<Card>) inbox().take()));
    }

    void apply(Ref<Card> office) {
      Card mine = new Card();
      send(office, mine);
      // So many that the site forgets those that it no longer holds.
      for (int i = 0; i < 400; i++) {
        send(office, new Card());
        delay(1);
      }
      delay(200);
      stamps = mine.stamps;
    }
  }

  @Test
  void anEntityThatOnlyALocalVariableHoldsIsBroughtUpToDate() {
    assertThat(debugged(Applicant::new, Applicant.class).stamps).isOne();
  }

  static class Reminder extends Site {
    final List<Object> causes = new ArrayList<>();

    @Override
    protected void start() {
      schedule(spawn(() -> sleep(3, 0.25, 7L, -1.5f)), 5);
    }

    void sleep(int times, double depth, long dreams, float snore) {
      try {
        causes.add(depth + nap(times) + nap(dreams) + snore);
      } catch (Interrupt woken) {
        causes.add(woken.cause());
      }
    }

    double nap(long length) {
      delay((double) length);
      return (double) length;
    }

    @Override
    protected void receive(Object message) {
      if (message instanceof SimProcess sleeper) {
        sleeper.interrupt("wake up");
      }
    }
  }

  /** The digest of such a message covers the frames that the process has saved. */
  @Test
  void aProcessAsAMessageHasTheSameDigest() {
    assertThat(debugged(Reminder::new, Reminder.class).causes).containsExactly("wake up");
  }

  static class Unfinished extends Site {
    final Store<Integer> shelf = store("shelf", 5);
    Thread plain;
    boolean cleanedUp;

    @Override
    protected void start() {
      spawn(this::waitInFinally);
      spawn(this::waitPlainly);
    }

    void waitInFinally() {
      try {
        delay(2000);
      } finally {
        cleanedUp = true;
      }
    }

    void waitPlainly() {
      plain = Thread.currentThread();
      List.of(1, 2).forEach(shelf::put); // These cannot wait, and so record no wait for room.
      delay(2000);
    }
  }

  @Test
  void theEndOfTheRunFreesThreadsButRunsNoFinally() throws InterruptedException {
    Unfinished site = debugged(Unfinished::new, Unfinished.class);
    site.plain.join();
    assertThat(site.plain).isNotSameAs(Thread.currentThread());
    assertThat(site.cleanedUp).isFalse();
  }

  static class Crowd extends Site {
    final List<Boolean> onOwnThread = new ArrayList<>();

    @Override
    protected void start() {
      for (int i = 0; i < 5; i++) {
        spawn(
            () -> {
              delay(1);
              onOwnThread.add(Thread.currentThread().getName().equals("crowd/process"));
            });
      }
    }
  }

  @Test
  void processesBeyondTheLastThreadRunAsCopies() {
    var run =
        new SequentialRun(Simulation.of(world -> world.add("crowd", Crowd::new)).keepObjects());
    try (var threads = new Coroutines(new Semaphore(3))) {
      run.blueprint().runProcessesOn(threads);
      assertThat(run.run().object("crowd", Crowd.class).onOwnThread)
          .containsExactly(true, true, true, false, false);
    }
  }
}
