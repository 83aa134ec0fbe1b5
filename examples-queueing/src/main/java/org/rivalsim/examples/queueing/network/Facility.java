package org.rivalsim.examples.queueing.network;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.rivalsim.RandomStream;
import org.rivalsim.Shared;
import org.rivalsim.SimulationException;
import org.rivalsim.SimulationObject;
import org.rivalsim.Timer;
import org.rivalsim.examples.queueing.JobClass;

/**
 * The simulation object of one station, or of several that need each other's state at once.
 *
 * <p>One timer stands for the next end of a service, shift or repair at any of them. Before it
 * handles a message, the facility settles all of those that are due. So a server that comes free is
 * free for a job that arrives at the same time.
 */
class Facility extends SimulationObject<Facility.Event> {
  /** Moves of one job in no time, beyond the number of stations, that are taken for a circle. */
  private static final int MAX_MOVES = 10_000;

  sealed interface Event {}

  record FromOutside(int station, int stream, long number, Batch batch) implements Event {}

  record Arrival(int station, Customer job) implements Event {}

  /** A job of a log's row that is spread over time. {@code service} is NaN if the row has none. */
  record Spread(int station, Customer job, double service) implements Event {}

  record Impatient(int station, int priority, long ticket) implements Event {}

  record Wake(double time) implements Event {}

  /** The plans of some stations have changed, at the branch of an experiment. */
  record Replan() implements Event {}

  private record Departure(Node from, Visit visit) {}

  private final Shared<Layout> layout;
  private final int namesake;
  private final List<Node> nodes = new ArrayList<>();

  /** When each station is next due, with the time as rank and the station as ticket. */
  private final TreeSet<Place> agenda = new TreeSet<>();

  private final Blocking blocking = new Blocking(this);
  private final ArrayDeque<Departure> departures = new ArrayDeque<>();
  private final List<Node> mayBeDeadlocked = new ArrayList<>();
  private @Nullable Timer timer;
  private double timerTime = Double.POSITIVE_INFINITY;

  /** What is due until this time is due now. */
  private double horizon;

  Facility(Shared<Layout> layout, int namesake) {
    this.layout = layout;
    this.namesake = namesake;
  }

  @Override
  protected void start() {
    for (int station : layout().grouping().members(namesake)) {
      var node = new Node(this, station);
      nodes.add(node);
      for (int job = 0; job < node.plan().jobs; job++) {
        node.arrive(node.newJob(JobClass.DEFAULT, 0), Double.NaN, false);
      }
      for (int stream = 0; stream < node.plan().inflows.size(); stream++) {
        expect(node, stream, 0);
      }
    }
    horizon = layout().resolution().coinciding(0);
    settle();
    setTimer();
  }

  @Override
  protected void receive(Event event) {
    // The timer's own time counts too, since ticks may be coarser than usual.
    horizon =
        layout()
            .resolution()
            .coinciding(event instanceof Wake wake ? Math.max(now(), wake.time) : now());
    if (event instanceof Wake) {
      timer = null;
      timerTime = Double.POSITIVE_INFINITY;
    }
    settle();
    if (event instanceof FromOutside fresh) {
      admit(fresh);
    } else if (event instanceof Arrival arrival) {
      node(arrival.station).arrive(arrival.job, Double.NaN, false);
    } else if (event instanceof Spread spread) {
      node(spread.station).addComing(-1);
      node(spread.station).arrive(spread.job, spread.service, false);
    } else if (event instanceof Impatient impatient) {
      node(impatient.station).renege(impatient.priority, impatient.ticket);
    } else if (event instanceof Replan) {
      replan();
    }
    settle();
    setTimer();
  }

  @Override
  protected void finish() {
    nodes.forEach(Node::finish);
  }

  /** Only a {@link BranchingFacility} has new plans. */
  void replan() {}

  private void admit(FromOutside fresh) {
    Node node = node(fresh.station);
    Batch batch = fresh.batch;
    double spread = node.plan().inflows.get(fresh.stream).spread();
    for (int job = 0; job < batch.size(); job++) {
      if (spread == 0) {
        node.arrive(node.newJob(batch.jobClass(), batch.time()), batch.service(), false);
        settle();
      } else {
        double delay = arrivalStream(node, fresh.stream).uniform(0, spread);
        Customer later = node.newJob(batch.jobClass(), batch.time() + delay);
        send(self(), new Spread(node.index, later, batch.service()), delay);
        node.addComing(1);
      }
    }
    expect(node, fresh.stream, fresh.number + 1);
  }

  void expect(Node node, int stream, long number) {
    await(
        node,
        stream,
        number,
        node.plan().inflows.get(stream).next(number, now(), arrivalStream(node, stream)));
  }

  final void await(Node node, int stream, long number, @Nullable Batch batch) {
    if (batch != null) {
      var fresh = new FromOutside(node.index, stream, number, batch);
      send(self(), fresh, Math.max(0, batch.time() - now()));
    }
  }

  static RandomStream arrivalStream(Node node, int stream) {
    return node.streams.of(stream == 0 ? "arrivals" : "arrivals " + stream);
  }

  /** All services that are due end before any of their jobs looks for room or for a short line. */
  private void settle() {
    do {
      while (!agenda.isEmpty() && agenda.first().rank() <= horizon) {
        node((int) agenda.first().ticket()).advance();
      }
      blocking.moveOn();
      for (Departure next = departures.poll(); next != null; next = departures.poll()) {
        Node target = ShortestQueue.choose(this, next.from, next.visit);
        next.from.meter.left(next.visit, target.index);
        target.arrive(next.visit.onward, Double.NaN, false);
      }
    } while (blocking.hasWork() || (!agenda.isEmpty() && agenda.first().rank() <= horizon));
    mayBeDeadlocked.forEach(node -> Deadlock.check(this, node));
    mayBeDeadlocked.clear();
  }

  private void setTimer() {
    double next = agenda.isEmpty() ? Double.POSITIVE_INFINITY : agenda.first().rank();
    if (next != timerTime) {
      if (timer != null) {
        cancel(timer);
      }
      timer = agenda.isEmpty() ? null : schedule(new Wake(next), next - now());
      timerTime = next;
    }
  }

  // What the stations call.

  Layout layout() {
    return layout.get();
  }

  /** A station of this facility, brought up to the present if it has been empty. */
  Node node(int station) {
    Node node = nodes.get(layout().grouping().position(station));
    node.catchUpIfEmpty();
    return node;
  }

  boolean holds(int station) {
    return layout().grouping().namesake(station) == namesake;
  }

  double time() {
    return now();
  }

  double horizon() {
    return horizon;
  }

  Blocking blocking() {
    return blocking;
  }

  /** Notes that a station has changed, and when it is next due; infinity is never. */
  void changed(Node node, double wasDue, double due) {
    if (due != wasDue) {
      agenda.remove(new Place(0, wasDue, node.index));
      if (Double.isFinite(due)) {
        agenda.add(new Place(0, due, node.index));
      }
    }
    blocking.mayHaveRoom(node);
    if (!node.blocked().isEmpty() && layout().grouping().mayDeadlock(node.index)) {
      mayBeDeadlocked.add(node);
    }
  }

  /** Takes a finished job to a station of this facility, which may lose it. */
  void handOver(Node from, Visit visit) {
    departures.add(new Departure(from, visit));
  }

  /** The job of a finished visit. Moves within a facility are no messages, so it counts them. */
  Customer moved(Visit visit) {
    Customer job = visit.onward;
    int moves = visit.arrived == now() ? job.moves() + 1 : 0;
    if (moves > MAX_MOVES + nodes.size()) {
      throw new SimulationException(
          "a job goes round in a circle of stations whose services take no time");
    }
    return job.afterMoves(moves);
  }

  void sendJob(int station, Customer job, double delay) {
    send(layout().homes().get(station), new Arrival(station, job.afterMoves(0)), delay);
  }

  Timer startPatience(int station, Visit visit, double patience) {
    return schedule(new Impatient(station, visit.priority(), visit.ticket), patience);
  }

  void endPatience(Timer patience) {
    cancel(patience);
  }

  RandomStream stream(String purpose) {
    return random(purpose);
  }

  void recordValue(String tally, double value) {
    observe(tally, value);
  }

  void recordLevel(String name, double value) {
    level(name, value);
  }

  void recordCount(String counter) {
    count(counter);
  }

  void recordVisit(VisitRecord visit) {
    emit(VisitRecord.CHANNEL, visit);
  }
}
