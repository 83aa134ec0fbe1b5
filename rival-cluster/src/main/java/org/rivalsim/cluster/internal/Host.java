package org.rivalsim.cluster.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.SimulationObject;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.MessageTypes;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.model.Factories;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.parallel.internal.hosting.LaneGroup;
import org.rivalsim.parallel.internal.hosting.actors.ActorSystems;
import org.rivalsim.parallel.internal.lane.Resident;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;

/**
 * The objects of one node, from attempt to attempt. Each attempt is set up in three steps, which
 * all nodes take together: {@link #prepare}, {@link #ship} and {@link #assemble}. In a handover, an
 * object that stays on its node is not written or copied.
 *
 * <p>One thread takes the steps. {@link #received} and {@link #end} may come from any.
 */
final class Host {
  /**
   * What a node says of the objects that are to leave it.
   *
   * @param staying the units that cannot
   * @param refusal names an object of those that had to
   * @param bytes for each node, about how much of its heap the others would take
   * @param created how many of the others are created objects
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Departures(
      BitSet staying,
      @Nullable String refusal,
      long[] bytes,
      int created,
      long usedHeap,
      long maxHeap) {}

  /** About what the engine holds for an object, with its statistics, and for a request. */
  private static final int BYTES_PER_OBJECT = 500;

  private static final int BYTES_PER_REQUEST = 100;

  private final Blueprint run;
  private final Factories factories;
  private final Codec codec;
  private final ActorSystems actors;
  private volatile @Nullable Transfer transfer;
  private volatile @Nullable NodePartition partition;
  private @Nullable Assignment assignment;
  private List<Resident> kept = List.of();

  /** It outlasts a handover, so that it still knows how the objects began. */
  private @Nullable SharedStateWatch watch;

  Host(Blueprint run, Codec codec, ActorSystems actors) {
    this.run = run;
    factories = new Factories(run);
    this.codec = codec;
    this.actors = actors;
  }

  /**
   * After the lanes have handed their objects over: tries whether those can go where they should.
   */
  Departures check(Control.Check plan) {
    int workers = Objects.requireNonNull(assignment).settings().workers;
    LaneTable table = plan.table();
    List<Resident> leaving =
        handedOver().stream()
            .filter(one -> table.laneOf(one.state().address()) / workers != plan.self())
            .toList();
    BitSet staying = new BitSet();
    String refusal = null;
    for (int at = 0; at < leaving.size() && refusal == null; at++) {
      Address<?> object = leaving.get(at).state().address();
      Optional<String> obstacle =
          staying.get(table.unitOf(object))
              ? Optional.empty()
              : SavedObjects.obstacle(leaving.get(at), plan.required(), codec);
      if (obstacle.isPresent()) {
        staying.set(table.unitOf(object));
        refusal =
            plan.required()
                ? "'" + object.name() + "' cannot leave its node: " + obstacle.get()
                : null;
      }
    }
    long[] bytes = new long[plan.nodes()];
    int created = 0;
    for (Resident resident : leaving) {
      Address<?> object = resident.state().address();
      if (refusal == null && !staying.get(table.unitOf(object))) {
        bytes[table.laneOf(object) / workers] += bytesOf(resident);
        created += object.isDeclared() ? 0 : 1;
      }
    }
    return new Departures(
        staying, refusal, bytes, created, Heap.used(), Runtime.getRuntime().maxMemory());
  }

  private long bytesOf(Resident resident) {
    Graph graph = resident.state().explore(Graph.without(run.data().isOutsideState));
    resident.pending().forEach(request -> graph.explore(request.message));
    return graph.bytes() + BYTES_PER_OBJECT + (long) BYTES_PER_REQUEST * resident.pending().size();
  }

  /** Drops the last attempt, and takes objects for this one from now on. */
  void prepare(
      Assignment next, Exchange exchange, Consumer<SavedObjects> disk, Consumer<Throwable> faults) {
    boolean goesOn = next.origin() == Assignment.Origin.HANDOVER;
    kept = goesOn ? List.copyOf(handedOver()) : List.of();
    handedOver().clear();
    watch = goesOn ? watch : null;
    end(new CancellationException());
    partition = null;
    assignment = next;
    transfer = new Transfer(exchange, run, factories, codec, disk, faults);
  }

  /** Sends away what belongs elsewhere, and on the coordinator the objects of a checkpoint. */
  void ship(@Nullable Checkpoint from) {
    Transfer out = Objects.requireNonNull(transfer);
    Assignment next = Objects.requireNonNull(assignment);
    if (from != null) {
      from.objects().forEach(part -> part.byNode(next).forEach(out::restore));
      from.extension().ifPresent(more -> more.deal(out.exchange.size(), next, codec, out::extend));
    }
    sortOut(next, out.exchange.self()).forEach(out::move);
    out.awaitRead();
  }

  /** Returns the only references to the objects that leave, so that each can go as it is sent. */
  private Map<Integer, Queue<Resident>> sortOut(Assignment next, int self) {
    Map<Integer, Queue<Resident>> byNode = new TreeMap<>();
    for (Resident resident : kept) {
      int node = next.nodeOf(next.table().unitOf(resident.state().address()));
      byNode.computeIfAbsent(node, first -> new ArrayDeque<>()).add(resident);
    }
    kept = List.copyOf(Objects.requireNonNullElseGet(byNode.remove(self), ArrayDeque::new));
    return byNode;
  }

  /** Once all nodes have shipped: makes the lanes, which the caller starts. */
  NodePartition assemble() {
    Transfer in = Objects.requireNonNull(transfer);
    Assignment next = Objects.requireNonNull(assignment);
    RunPlan plan = next.plan(run);
    boolean fresh = next.origin() == Assignment.Origin.START;
    int self = in.exchange.self();
    List<List<Resident>> byLane =
        Resident.atStart(
            plan, fresh ? factories.makeAll(index -> next.nodeOf(index) == self) : List.of());
    List<Resident> added = new ArrayList<>(in.takeArrived());
    Stream.concat(kept.stream(), added.stream())
        .sorted(Comparator.comparingLong(resident -> resident.state().address().id))
        .forEach(
            resident -> byLane.get(plan.table().laneOf(resident.state().address())).add(resident));
    kept = List.of();
    if (fresh) {
      byLane.forEach(added::addAll);
    }
    List<ObjectState> states = added.stream().map(Resident::state).toList();
    if (watch == null) {
      watch = new SharedStateWatch(run.data(), states, plan.spansNodes());
    } else {
      watch.admit(states);
    }
    if (plan.spansNodes() && next.origin() != Assignment.Origin.HANDOVER) {
      requireMessagesThatTravel(states);
    }
    LaneGroup group = new LaneGroup(plan, self * plan.settings().workers, byLane, actors, watch);
    NodePartition made = new NodePartition(group, codec, in);
    partition = made;
    return made;
  }

  /** Takes a message with an attempt's stamp, on the network's thread. */
  void received(byte[] bytes) {
    Transfer current = transfer;
    NodePartition lanes = partition;
    if (current != null && current.exchange.attempt() == Exchange.attemptOf(bytes)) {
      Object message = NodePartition.decode(bytes, codec);
      if (message instanceof Transfer.Message objects) {
        current.received(objects);
      } else if (lanes != null) {
        lanes.received(message);
      }
    }
  }

  /** Ends the attempt with this cause, unless it has ended. */
  void end(RuntimeException cause) {
    Optional.ofNullable(partition).ifPresent(lanes -> lanes.end(cause));
    Optional.ofNullable(transfer).ifPresent(current -> current.end(cause));
  }

  /** What fills the heap just now. */
  Heap.Use use() {
    NodePartition last = partition;
    return last != null && last.gathersReports() ? Heap.Use.RESULTS : Heap.Use.OBJECTS;
  }

  private Queue<Resident> handedOver() {
    NodePartition last = partition;
    return last == null ? new ArrayDeque<>() : last.handedOver();
  }

  private void requireMessagesThatTravel(List<ObjectState> states) {
    MessageTypes types = new MessageTypes(codec.allowed);
    for (ObjectState state : states) {
      SimulationObject<?> object = state.object();
      Optional<String> obstacle =
          object == null ? Optional.empty() : types.obstacle(object.getClass());
      if (obstacle.isPresent()) {
        throw new SimulationException(
            "Object '%s' takes messages that cannot travel between nodes: %s"
                .formatted(state.address().name(), obstacle.get()));
      }
    }
  }
}
