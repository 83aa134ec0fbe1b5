package org.rivalsim.parallel.internal.metaobject;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.rollback.ProcessedEvent;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Protocol;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Settings;
import org.rivalsim.parallel.internal.protocol.Behaviours;

/** A lane for one MetaObject, whose horizon a test moves by hand. A tick is one unit of time. */
final class OneObjectLane extends Pairing implements LaneContext {
  /** Notes each message, and passes the latest on. "echo" also comes back to it a unit later. */
  private static final class Diarist extends SimulationObject<String> {
    private final Ref<String> other;
    private String diary = "";

    Diarist(Ref<String> other) {
      this.other = other;
    }

    @Override
    protected void receive(String message) {
      diary += message + " ";
      send(other, message, 100);
      if (message.equals("echo")) {
        send(self(), "again", 1);
      }
    }
  }

  final MetaObject meta;

  /** What has left for the other object, with a minus for an anti-message. */
  final List<String> sent = new ArrayList<>();

  /** How often the MetaObject has written to its object. */
  int messagesToObject;

  long window = Protocol.UNLIMITED;
  boolean needsSpeculation = true;

  private final RunPlan plan;
  boolean hasRoom = true;
  long snapshotBytes;

  final Overrun overrun = new Overrun();
  private final Turn turn = new Turn(null, overrun);
  private final List<Request> pending = new ArrayList<>();
  private Moment horizon = Moment.at(0);

  OneObjectLane(Tuning tuning) {
    Model model =
        world -> {
          Ref<String> other = world.add("other", () -> new Diarist(null));
          world.add("diarist", () -> new Diarist(other));
        };
    plan =
        new RunPlan(Simulation.of(model).ticksPerUnit(1), Settings.of(ParallelEngine.create()), 1);
    meta = new MetaObject(plan.run().instantiate(1), 0, this, tuning);
    meta.pair(this);
  }

  /** A request from the other object, which arrives as a straggler might. */
  Request request(long arrival, String message) {
    Request request =
        new Request(meta.address, arrival, 0, 0, 0, plan.run().address(0), 0, message);
    meta.tell(new MetaObject.Receive(request));
    return request;
  }

  /** Moves EGVT, and deals all pending requests as one window. */
  void runAt(long egvt) {
    horizon = Moment.at(egvt);
    meta.tell(MetaObject.Step.ADVANCE);
    turn.open(Ticks.NEVER, 0, Integer.MAX_VALUE);
    List<Request> dealt = List.copyOf(pending);
    pending.clear();
    dealt.forEach(this::schedule);
    while (!turn.isEmpty()) {
      meta.deliver(turn);
    }
    Arrays.stream(turn.sent(), 0, turn.sends()).forEach(this::send);
    turn.takeCommitted();
    turn.close();
  }

  String diary() {
    return ((Diarist) meta.state().object()).diary.strip();
  }

  @Override
  protected void toObject(MetaObject from, Turn asked) {
    messagesToObject++;
    super.toObject(from, asked);
  }

  @Override
  public void schedule(Request request) {
    if (!turn.isInWindow(request)) {
      pending.add(request);
    } else if (!request.cancelled) {
      turn.add(request);
    }
  }

  @Override
  public void send(Signal signal) {
    sent.add(
        signal instanceof AntiMessage anti
            ? "-" + anti.request.message
            : "" + ((Request) signal).message);
  }

  @Override
  public void annihilate(Request request) {
    request.cancelled = true;
  }

  @Override
  public RunPlan plan() {
    return plan;
  }

  @Override
  public Moment horizon() {
    return horizon;
  }

  @Override
  public long window() {
    return window;
  }

  @Override
  public boolean needsSpeculation() {
    return needsSpeculation;
  }

  @Override
  public long fence() {
    return Ticks.NEVER;
  }

  @Override
  public Moment earliestPending() {
    return Moment.NEVER;
  }

  @Override
  public float nanosPerRequest() {
    return 100;
  }

  @Override
  public Behaviours behaviours() {
    return new Behaviours(plan.protocols());
  }

  @Override
  public boolean isBeyondGateway(Address<?> target) {
    return false;
  }

  @Override
  public Deadlines await(MetaObject of, Deadlines before, Moment wake, Moment due) {
    return null;
  }

  @Override
  public void publish(Request request, ProcessedEvent.Output output) {}

  @Override
  public void committedThrough(long time) {}

  @Override
  public void speculated(MetaObject of, ProcessedEvent event) {}

  @Override
  public void undone(MetaObject of, ProcessedEvent event) {}

  @Override
  public void count(MetaObject of, Count what) {}

  @Override
  public boolean hasRoomForSnapshots() {
    return hasRoom;
  }

  @Override
  public void holdsSnapshots(int moreBytes) {
    snapshotBytes += moreBytes;
  }

  @Override
  public void keepsHistory(MetaObject of) {}

  @Override
  public void promisesChanged(MetaObject of) {}

  @Override
  public void retuned(MetaObject of) {}

  @Override
  public void warn(MetaObject of, String deed) {}
}
