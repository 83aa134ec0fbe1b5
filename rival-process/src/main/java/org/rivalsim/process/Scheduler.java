package org.rivalsim.process;

import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.Tuning;
import org.rivalsim.internal.debug.Coroutines;
import org.rivalsim.internal.debug.Debugger;
import org.rivalsim.internal.object.Actions;
import org.rivalsim.internal.object.Hooks;
import org.rivalsim.internal.object.Layered;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.object.Tracer;
import org.rivalsim.process.internal.Diagnosis;
import org.rivalsim.process.internal.WaitError;

/**
 * Runs the processes of one site, and is part of its state.
 *
 * <p>Whatever a request makes ready runs within that request, first come, first served, so between
 * requests every process waits.
 */
final class Scheduler implements Layered.Layer {
  /**
   * With what its processes may add, this ends a request in which they wake each other for ever.
   */
  private static final int MAX_STEPS = 4_000_000;

  private static final int MAX_STEPS_A_PROCESS = 20;

  /** Beyond this a snapshot costs more than speculation gains, and may double the heap. */
  private static final int MOST_PROCESSES_TO_SPECULATE = 20_000;

  private static final Hooks.Calls CALLS = Hooks.calls();

  /** The conditions for which someone waits. */
  final List<Condition> watched = new ArrayList<>();

  final Agenda agenda = new Agenda();

  private final ProcessTable processes = new ProcessTable();
  private final ArrayDeque<ProcessState> ready = new ArrayDeque<>();
  private final ArrayDeque<Facility> due = new ArrayDeque<>();
  private final Map<String, Meter> meters = new LinkedHashMap<>();
  private @Nullable Site site;
  private @Nullable Store<Object> inbox;
  private @Nullable ProcessState running;
  private boolean started;
  private boolean finishing;
  private boolean crowded;
  private long tick;
  private double now;
  private long serials;

  /** Thrown again at the end of the step, in case the model has caught it. */
  private @Nullable String failure;

  @SuppressWarnings("NullAway.Init") // Set as each request begins.
  private transient ObjectState state;

  void serve(Site owner) {
    site = owner;
  }

  // What the engine calls.

  @Override
  public void start() {
    beginRequest();
    started = true;
    requireNoOwnCopy();
    if (threads() == null) {
      Debugger.explainMissedBreakpoints();
    }
    meters.values().forEach(Meter::start);
    if (isTraced()) {
      ready.forEach(early -> early.traceSpawn(activities())); // Those that a constructor spawned.
    }
    try {
      site().start();
      runUntilAllWait();
      endRequest();
    } catch (WaitError explained) {
      throw new SimulationException(explained.getMessage());
    }
  }

  @Override
  public void receive(Object message) {
    beginRequest();
    try {
      if (message == Agenda.Wake.PROCESSES) {
        wakeThoseDue();
      } else {
        deliver(message);
        runUntilAllWait();
      }
      endRequest();
    } catch (WaitError explained) {
      throw new SimulationException(explained.getMessage());
    }
  }

  @Override
  public boolean waitsOnATest() {
    return !watched.isEmpty();
  }

  @Override
  public void change(Runnable change) {
    beginRequest();
    try {
      change.run();
      runUntilAllWait();
      endRequest();
    } catch (WaitError explained) {
      throw new SimulationException(explained.getMessage());
    }
  }

  private void wakeThoseDue() {
    agenda.timerFired();
    while (agenda.ringNext(tick)) {
      runUntilAllWait();
    }
  }

  private void deliver(Object message) {
    if (message instanceof Arrival arrival) {
      ProcessState process = add(null, arrival.process(), site());
      if (isTraced()) {
        activities().arrived(process, arrival.process());
      }
    } else {
      site().receive(message);
    }
  }

  @Override
  public boolean accepts(Object message) {
    return message instanceof Arrival || site().accepts(message);
  }

  @Override
  public Object shown(Object message) {
    if (message instanceof Arrival) {
      return "a process arrives";
    }
    return message == Agenda.Wake.PROCESSES ? agenda.describeNext() : message;
  }

  @Override
  public void finish() {
    beginRequest();
    finishing = true;
    String waits = agenda.isEmpty() ? processes.describeStuck().orElse(null) : null;
    if (waits != null) {
      state.warnIfDrained(
          "Nothing was left to happen, but processes still wait at '%s': %s."
              .formatted(siteName(), waits));
    }
    site().finish();
    meters.values().forEach(Meter::finish);
    if (isTraced()) {
      activities().finished();
    }
  }

  /** A model cannot reach the frames of its processes, so its own copy would lose them. */
  private void requireNoOwnCopy() {
    for (Class<?> at = site().getClass(); at != Site.class; at = at.getSuperclass()) {
      for (Method method : at.getDeclaredMethods()) {
        if (method.getName().equals("copy") && method.getParameterCount() == 0) {
          throw new SimulationException(
              at.getName() + " overrides copy(), which cannot copy its processes. Remove it.");
        }
      }
    }
  }

  private void beginRequest() {
    ObjectState current = Objects.requireNonNull(CALLS.stateOf(site()));
    if (state != current) {
      state = current;
    }
    tick = current.lvt();
    now = current.now();
  }

  private void endRequest() {
    if (state.lvt() != tick) {
      throw new WaitError("hold() in a site " + WaitError.WHY_NOT_HOLD);
    }
    agenda.updateTimer(state);
    if (!crowded && processes.size() > MOST_PROCESSES_TO_SPECULATE) {
      crowded = true;
      actions().retune(Tuning.chandyMisra());
    }
  }

  private void runUntilAllWait() {
    long steps = 0;
    for (ProcessState next = next(); next != null; next = next()) {
      if (++steps > MAX_STEPS + (long) MAX_STEPS_A_PROCESS * processes.peak()) {
        throw new WaitError(
            "processes have run %d times while no time passed, last %s. Give one of them a delay."
                .formatted(steps, next.describeWait()));
      }
      running = next;
      boolean ended = next.step();
      if (ended) {
        processes.remove(next);
      }
      if (isTraced()) {
        activities().stepped(next, ended);
      }
      running = null;
    }
  }

  /** A process whose condition is true goes first, so that it finds it true. */
  private @Nullable ProcessState next() {
    if (failure != null) {
      throw new WaitError(failure);
    }
    serveDue();
    for (int i = 0; i < watched.size(); i++) {
      ProcessState admitted = watched.get(i).admitOne();
      if (admitted != null) {
        if (ready.peekLast() == admitted) {
          return ready.removeLast();
        }
        i--; // It waits for more, and the next in this line may not.
      }
    }
    return ready.poll();
  }

  // What sites, processes and facilities call.

  SimProcess spawn(@Nullable String name, Runnable body) {
    ProcessState process = add(name, body, null);
    if (isTraced()) {
      process.traceSpawn(activities());
    }
    return process;
  }

  private ProcessState add(@Nullable String name, Object body, @Nullable Site argument) {
    if (finishing) {
      throw Checks.misuse("a process that is spawned in finish() would never run");
    }
    ProcessState process = new ProcessState(this, processes.nextSlot(), name, body, argument);
    processes.add(process);
    ready.add(process);
    return process;
  }

  /** The process that has called a method that waits. Every such method begins with this. */
  ProcessState waiter(String method) {
    ProcessState process = waiterIfAny();
    if (process == null) {
      throw cannotWait(method);
    }
    return process;
  }

  /** The same for a method that may not need to wait; null if the caller cannot. */
  @Nullable ProcessState waiterIfAny() {
    return running != null && running.mayWait() ? running : null;
  }

  WaitError cannotWait(String what) {
    WaitError error = Diagnosis.cannotWait(what);
    if (failure == null) {
      failure = error.getMessage();
    }
    return error;
  }

  boolean isRunning(ProcessState process) {
    return running == process;
  }

  void makeReady(ProcessState process) {
    ready.add(process);
  }

  /** Serves a facility once the operation in progress, which may be its own, is complete. */
  void serveSoon(Facility facility) {
    if (!facility.due) {
      facility.due = true;
      due.add(facility);
    }
  }

  void serveDue() {
    for (Facility next = due.poll(); next != null; next = due.poll()) {
      next.due = false;
      next.serve();
    }
  }

  void set(Agenda.Alarm alarm, double delay) {
    agenda.set(alarm, delay, state);
  }

  boolean isDue(Agenda.Alarm alarm) {
    return alarm.isDue(tick);
  }

  Meter meter(Meter.Kind kind, String name) {
    Meter meter = meters.get(name);
    if (meter == null) {
      meter = new Meter(this, kind, name);
      meters.put(name, meter);
      if (started) {
        meter.start();
      }
    } else if (meter.kind != kind) {
      throw Checks.refusal("this site already has a " + meter + ": choose another name");
    }
    return meter;
  }

  Store<Object> inbox() {
    if (inbox == null) {
      inbox = new Store<>(this, "inbox", Integer.MAX_VALUE);
    }
    return inbox;
  }

  long nextSerial() {
    return serials++;
  }

  double now() {
    return now;
  }

  boolean hasStarted() {
    return started;
  }

  ClassLoader loader() {
    return site().getClass().getClassLoader();
  }

  boolean isTraced() {
    return started && Tracer.isRecording(state);
  }

  Activities activities() {
    return new Activities(state, running);
  }

  @Nullable Coroutines threads() {
    return Layered.Layer.threadsOf(state);
  }

  String siteName() {
    return state.address().name();
  }

  double warmup() {
    return state.warmup();
  }

  Actions actions() {
    return state.actions();
  }

  private Site site() {
    return Objects.requireNonNull(site);
  }
}
