package org.rivalsim.cluster.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.codec.Unpacker;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.gvt.estimator.Poll;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.internal.object.Failure;
import org.rivalsim.parallel.internal.hosting.LaneGroup;
import org.rivalsim.parallel.internal.hosting.Sockets;
import org.rivalsim.parallel.internal.lane.Answer;
import org.rivalsim.parallel.internal.lane.ControlCommand;
import org.rivalsim.parallel.internal.lane.LaneReport;
import org.rivalsim.parallel.internal.lane.Post;
import org.rivalsim.parallel.internal.lane.Resident;
import org.rivalsim.parallel.internal.lane.RoundCommand;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.transport.Batch;

/**
 * One node's lanes in one attempt, joined to those of the other nodes. Node k has the lanes from k
 * times the workers of a node. It passes each poll to its lanes and answers with one report.
 */
final class NodePartition {
  private static final int COORDINATOR = 0;
  private static final int BATCHES = 0;
  private static final int VALUE = 1;

  private record Batches(List<Signals.Addressed> all) {}

  private record Reported(Report<LaneReport> report, int node, Exchange.Volume sent) {}

  final RunPlan plan;
  final LaneGroup group;
  private final Codec codec;
  private final Exchange exchange;
  private final int self;
  private final int workers;
  private final Signals signals = new Signals();
  private final Transfer transfer;
  private final Queue<Resident> handedOver = new ConcurrentLinkedQueue<>();
  private final Map<Integer, Exchange.Volume> sentByWorkers = new ConcurrentHashMap<>();
  private volatile Consumer<Report<LaneReport>> estimator = report -> {};
  private volatile long committed;

  /** That of the open round. */
  private volatile @Nullable ControlCommand command;

  NodePartition(LaneGroup group, Codec codec, Transfer transfer) {
    this.group = group;
    this.codec = codec;
    this.transfer = transfer;
    plan = group.plan;
    exchange = transfer.exchange;
    self = exchange.self();
    workers = plan.settings().workers;
  }

  /** Starts the lanes. Reports of all nodes go to the estimator. */
  void start(Consumer<Report<LaneReport>> reports) {
    estimator = reports;
    group.start(
        new LaneGroup.Links() {
          @Override
          public Post postOf(int lane) {
            return new LanePost(lane);
          }

          @Override
          public @Nullable Sockets sockets() {
            return exchange.sockets();
          }

          @Override
          public void report(Report<LaneReport> report) {
            reports.accept(report);
          }
        });
  }

  /** Starts the lanes, which last until {@link #end}. */
  void startAsWorker(Consumer<Throwable> faults) {
    var unused =
        group
            .result()
            .whenComplete(
                (never, fault) -> {
                  if (!(fault instanceof java.util.concurrent.CancellationException)) {
                    faults.accept(fault);
                  }
                });
    start(
        report ->
            send(
                COORDINATOR,
                new Reported(
                    report.withNews(portable(withSharedState(report.news()))),
                    self,
                    exchange.volume())));
  }

  void end(RuntimeException cause) {
    group.result().completeExceptionally(cause);
  }

  void pollAllNodes(Poll<RoundCommand> poll) {
    for (int node = 1; node < plan.lanes() / workers; node++) {
      exchange.carry(node, encode(poll.forLanes(node * workers, (node + 1) * workers), codec));
    }
    pollOwnLanes(poll);
  }

  /** The objects that the lanes have given up in their last round, if that was a handover. */
  Queue<Resident> handedOver() {
    return handedOver;
  }

  /** Whether the open round brings the reports of all objects to the coordinator. */
  boolean gathersReports() {
    return command instanceof ControlCommand.Finish || command instanceof ControlCommand.Census;
  }

  /** On the coordinator: what all nodes have sent. */
  Exchange.Volume volume() {
    return sentByWorkers.values().stream().reduce(exchange.volume(), Exchange.Volume::plus);
  }

  static Object decode(byte[] bytes, Codec codec) {
    return codec.read(
        bytes,
        in ->
            in.integer() == BATCHES
                ? new Batches(
                    Signals.read(new Unpacker(in, bytes, bytes.length - Exchange.STAMP_BYTES)))
                : in.value(Object.class));
  }

  @SuppressWarnings("unchecked") // Only polls with a RoundCommand are sent.
  void received(Object message) {
    if (message instanceof Batches batches) {
      for (Signals.Addressed addressed : batches.all) {
        signals.connect(addressed.batch(), committed);
        group.deliver(addressed.lane(), addressed.batch());
      }
    } else if (message instanceof Reported reported) {
      sentByWorkers.put(reported.node, reported.sent);
      estimator.accept(reported.report);
    } else {
      pollOwnLanes((Poll<RoundCommand>) message);
    }
  }

  private void pollOwnLanes(Poll<RoundCommand> poll) {
    committed = poll.clocks().stream().mapToLong(zone -> zone.output().time()).min().orElse(0);
    command = poll.command().control();

    group.poll(poll);
  }

  private void send(int node, Object message) {
    try {
      exchange.carry(node, encode(message, codec));
    } catch (CodecException refused) {
      throw new SimulationException(
          "A record of the output or state cannot travel to the coordinating node: "
              + refused.getMessage());
    }
  }

  static byte[] encode(Object message, Codec codec) {
    return codec.write(
        out -> {
          out.number(VALUE);
          out.value(message);
        });
  }

  /** Of a failed request, only its place in the order matters, and its message may not travel. */
  private static LaneReport portable(LaneReport news) {
    Failure failure = news.failure();
    if (failure == null) {
      return news;
    }
    Request place = failure.request().carrying("");
    return news.with(news.answers(), new Failure(place, failure.exception()));
  }

  /** Saved objects are live, so their lane writes them. They travel ahead of its report. */
  private LaneReport withoutSavedObjects(LaneReport lane) {
    if (lane.answers().isEmpty() || !(lane.answers().get(0) instanceof Answer.Saved)) {
      return lane;
    }
    List<Resident> objects =
        lane.answers().stream().map(one -> ((Answer.Saved) one).resident()).toList();
    if (command instanceof ControlCommand.HandOver) {
      handedOver.addAll(objects);
    } else {
      transfer.save(objects);
    }
    return lane.with(List.of(), lane.failure());
  }

  private LaneReport withSharedState(LaneReport news) {
    group.watch.lookIfDue();
    boolean reportsSharedState =
        command instanceof ControlCommand.Save
            || command instanceof ControlCommand.HandOver
            || command instanceof ControlCommand.Finish;
    if (!reportsSharedState) {
      return news;
    }
    List<Answer> answers = new ArrayList<>(news.answers());
    answers.add(new Answer.SharedState(group.watch.findings()));
    return news.with(answers, news.failure());
  }

  /** One lane's way out. Only that lane's thread uses it. */
  private final class LanePost implements Post {
    private final Map<Integer, List<Signals.Addressed>> waiting = new HashMap<>();
    private final int lane;
    private long waitingSince;

    LanePost(int lane) {
      this.lane = lane;
    }

    @Override
    public void send(int toLane, Batch batch) {
      if (toLane / workers == self) {
        group.deliver(toLane, batch);
        return;
      }
      if (waiting.isEmpty()) {
        waitingSince = System.nanoTime();
      }
      waiting
          .computeIfAbsent(toLane / workers, node -> new ArrayList<>())
          .add(new Signals.Addressed(toLane, batch));
    }

    @Override
    public void flushAfter(long nanos) {
      if (!waiting.isEmpty() && System.nanoTime() - waitingSince >= nanos) {
        flush();
      }
    }

    @Override
    public long latencyNanos() {
      return exchange.latencyNanos();
    }

    @Override
    public boolean canBeBornApart(Class<?> creator, Class<?> child, Payload birth) {
      return transfer.canBeBornApart(creator, child, birth);
    }

    @Override
    public void awaitLinks() {
      transfer.awaitLinks();
    }

    @Override
    public void report(Report<LaneReport> report) {
      flush(); // The next poll makes lanes wait for every batch that this report counts.
      group.gather(lane, report.withNews(withoutSavedObjects(report.news())));
    }

    private void flush() {
      waiting.forEach(
          (node, batches) -> exchange.carry(node, Signals.write(batches, BATCHES, codec)));
      waiting.clear();
    }
  }
}
