package org.rivalsim.verify.internal.harness;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SteppedRun;
import org.rivalsim.internal.gvt.estimator.GVTEstimator;
import org.rivalsim.internal.gvt.estimator.Poll;
import org.rivalsim.internal.gvt.estimator.Relay;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.internal.gvt.estimator.Rounds;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.internal.stepping.Pace;
import org.rivalsim.internal.stepping.Steps;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Progress;
import org.rivalsim.parallel.internal.control.Checkpointer;
import org.rivalsim.parallel.internal.control.Conductor;
import org.rivalsim.parallel.internal.control.OutputStage;
import org.rivalsim.parallel.internal.control.Repartition;
import org.rivalsim.parallel.internal.hosting.LocalRun;
import org.rivalsim.parallel.internal.lane.Lane;
import org.rivalsim.parallel.internal.lane.LaneReport;
import org.rivalsim.parallel.internal.lane.Post;
import org.rivalsim.parallel.internal.lane.Resident;
import org.rivalsim.parallel.internal.lane.RoundCommand;
import org.rivalsim.parallel.internal.metaobject.MetaObject;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Settings;
import org.rivalsim.parallel.internal.transport.Batch;

/**
 * One run with the network played by a seed. Each step lets one lane work or delivers one message.
 * Only the order between two parties is kept; some links and lanes are far slower than others. A
 * broken promise is an {@link IllegalStateException}.
 */
public final class ShuffledRun {
  private static final int ESTIMATOR = -1;
  private static final int RESTING = -2;

  /** Makes the short runs of the harness last long enough for the balancer to act. */
  private static final int BALANCER_TEMPO = 64;

  /** Things to do in order: one direction of a link, or a lane's own work. */
  private static final class Channel {
    final ArrayDeque<Runnable> waiting = new ArrayDeque<>();
    final boolean carriesReports;
    int slowness;

    Channel(boolean carriesReports) {
      this.carriesReports = carriesReports;
    }
  }

  private final SplittableRandom random;

  /** Every third run has the lanes believe in a slow network. */
  private final long latency;

  private final Map<List<Integer>, Channel> channels = new HashMap<>();
  private final List<Channel> loaded = new ArrayList<>();
  private final List<Lane> lanes = new ArrayList<>();
  private final boolean[] busy;
  private final int declared;
  private final Rounds<LaneReport> rounds;
  private final List<Relay<RoundCommand, LaneReport>> relays;
  private final Conductor conductor;
  private final Referee referee;
  private long lastRoundHeard = Long.MAX_VALUE;
  private long round;
  private long nanos;
  private @Nullable Result result;

  public ShuffledRun(Simulation simulation, ParallelEngine configured, long seed) {
    this(simulation, configured, seed, 1);
  }

  /** Takes how many times as slow the machine is. On a slow one, lanes keep their windows small. */
  public ShuffledRun(Simulation simulation, ParallelEngine configured, long seed, int slowness) {
    this(simulation, Settings.of(configured), seed, slowness);
  }

  ShuffledRun(Simulation simulation, Settings settings, long seed, int slowness) {
    this(new RunPlan(simulation, settings, settings.workers), null, seed, slowness);
  }

  /** Takes over the objects of a cut, if there is one. */
  ShuffledRun(RunPlan plan, @Nullable Cut from, long seed, int slowness) {
    random = new SplittableRandom(seed);
    latency = seed % 3 == 0 ? Long.MAX_VALUE : 0;
    referee = new Referee(plan.zones());
    declared = plan.run().size();
    busy = new boolean[plan.lanes()];
    rounds = new Rounds<>(LaneReport::merge);
    relays = Relay.tree(0, plan.lanes(), new Links(), LaneReport::merge);
    long tempo = (long) slowness << random.nextInt(10, 18);

    List<List<Resident>> all = from == null ? Resident.instantiate(plan) : Resident.of(plan, from);
    SharedStateWatch watch =
        from != null
            ? from.watch()
            : new SharedStateWatch(
                plan.run().data(),
                all.stream().flatMap(List::stream).map(Resident::state).toList(),
                false);
    MetaObject[] pairs = new MetaObject[plan.run().size()];
    for (List<Resident> residents : all) {
      int number = lanes.size();
      lanes.add(
          new Lane(
              plan,
              number,
              residents,
              pairs,
              referee,
              post(number),
              () -> readClock(number, tempo)));
    }
    conductor =
        new Conductor(
            plan,
            this::open,
            () -> {},
            done -> result = done,
            () -> nanos * BALANCER_TEMPO,
            this::later,
            from == null ? Checkpointer.NONE : Checkpointer.startingAt(from),
            watch,
            OutputStage.DIRECT);
    conductor.start();
  }

  /** A lane reads its clock in mid-slice too, which is where its slice may be found too long. */
  private long readClock(int lane, long tempo) {
    if (random.nextInt(16) == 0) {
      lanes.get(lane).checkOverrun();
    }
    return nanos += random.nextLong(tempo);
  }

  /** Takes one step. Returns false if there is none to take: the run is over, paused or held. */
  public boolean step() {
    boolean held = round >= lastRoundHeard;
    List<Channel> open =
        held ? loaded.stream().filter(one -> !one.carriesReports).toList() : loaded;
    if (open.isEmpty() || result != null) {
      return false;
    }
    Channel chosen;
    do {
      chosen = open.get(random.nextInt(open.size()));
    } while (random.nextInt(chosen.slowness) > 0);
    if (random.nextInt(64) == 0) {
      chosen.slowness = drawSlowness();
    }
    Runnable action = chosen.waiting.removeFirst();
    if (chosen.waiting.isEmpty()) {
      loaded.remove(chosen);
    }
    action.run();
    return true;
  }

  /** Steps to the end. */
  public Result finish() {
    while (result == null) {
      stepOrFail();
    }
    return result;
  }

  private void stepOrFail() {
    if (!step()) {
      throw new IllegalStateException("the run is stuck at " + progress());
    }
  }

  /** Holds the GVTEstimator still once it has opened this round: no report reaches it. */
  public void holdGvtAfter(long lastRound) {
    lastRoundHeard = lastRound;
  }

  public void ask(Admin.Request request, Consumer<Admin.Reply> replyTo) {
    conductor.ask(request, replyTo);
  }

  /** Steps until the reply has come, or the run has ended. */
  public Admin.Reply ask(Admin.Request request) {
    List<Admin.Reply> replies = new ArrayList<>();
    ask(request, replies::add);
    while (replies.isEmpty() && result == null) {
      stepOrFail();
    }
    return replies.isEmpty() ? LocalRun.ENDED : replies.get(0);
  }

  /** Opens a stepped run whose forks, too, have their networks played by the seed. */
  public static SteppedRun open(
      Simulation simulation,
      ParallelEngine configured,
      long seed,
      Consumer<ShuffledRun> beforeEachStep) {
    Settings settings = Settings.of(configured);
    settings.stepped = true;
    return new Steps(
        new ShuffledStepper(
            new ShuffledRun(simulation, settings, seed, 1), settings, seed, beforeEachStep));
  }

  /** A request to deal the objects out anew, at random, to some of the lanes. */
  public Admin.Request anyRepartition() {
    int used = 1 + random.nextInt(lanes.size());
    int least = random.nextBoolean() ? 0 : LaneTable.WITH_ANCESTOR;
    LaneTable table =
        LaneTable.of(declared, unit -> random.nextInt(unit < declared ? 0 : least, used));
    // As on several nodes, where a created object's bucket is chosen anew each time it is created.
    return new Repartition(least == 0 && random.nextBoolean() ? table.onNodes(0) : table);
  }

  /** The most lanes that any one lane has had a batch from. */
  public long mostSenders() {
    int[] senders = new int[lanes.size()];
    for (List<Integer> ends : channels.keySet()) {
      if (ends.get(0) >= 0 && ends.get(1) >= 0 && !ends.get(0).equals(ends.get(1))) {
        senders[ends.get(1)]++;
      }
    }
    return Arrays.stream(senders).max().orElseThrow();
  }

  public Progress progress() {
    return conductor.progress();
  }

  private void open(GVTEstimator.Open<RoundCommand, LaneReport> open) {
    Poll<RoundCommand> poll = rounds.open(open.lanes(), open.fence(), open.zones(), open.command());
    referee.check(poll);
    round = poll.round();
    poll(0, poll);
  }

  private void poll(int lane, Poll<RoundCommand> poll) {
    enqueue(
        ESTIMATOR,
        lane,
        () -> tell(lane, () -> lanes.get(lane).receive(relays.get(lane).open(poll))));
  }

  /** Polls and reports take links of their own, so they may overtake batches. */
  private final class Links implements Relay.Links<RoundCommand, LaneReport> {
    @Override
    public void poll(int lane, Poll<RoundCommand> poll) {
      ShuffledRun.this.poll(lane, poll);
    }

    @Override
    public void report(int lane, Report<LaneReport> report) {
      enqueue(ESTIMATOR, lane, () -> relays.get(lane).add(report));
    }

    @Override
    public void reportAll(Report<LaneReport> report) {
      enqueue(0, ESTIMATOR, () -> gather(report));
    }
  }

  private Post post(int lane) {
    return new Post() {
      @Override
      public void send(int toLane, Batch batch) {
        batch.signals().forEach(referee::checkGateway);
        enqueue(lane, toLane, () -> tell(toLane, () -> lanes.get(toLane).receive(batch)));
      }

      @Override
      public void report(Report<LaneReport> report) {
        relays.get(lane).add(report);
      }

      @Override
      public long latencyNanos() {
        return latency;
      }
    };
  }

  private void later(Runnable alarm) {
    nanos += Pace.STEP.toNanos() / BALANCER_TEMPO;
    enqueue(RESTING, ESTIMATOR, alarm);
  }

  private void gather(Report<LaneReport> report) {
    Rounds.Estimate<LaneReport> estimate = rounds.add(report);
    if (estimate != null) {
      conductor.completed(estimate);
    }
  }

  private void tell(int lane, Runnable delivery) {
    delivery.run();
    if (!busy[lane]) {
      follow(lane, true);
    }
  }

  private void follow(int number, boolean more) {
    busy[number] = more;
    if (more) {
      enqueue(number, number, () -> follow(number, lanes.get(number).work()));
    } else {
      enqueue(RESTING, number, lanes.get(number)::rest);
    }
  }

  private void enqueue(int from, int to, Runnable action) {
    Channel channel =
        channels.computeIfAbsent(List.of(from, to), ends -> new Channel(to == ESTIMATOR));
    if (channel.slowness == 0) {
      channel.slowness = drawSlowness();
    }
    if (channel.waiting.isEmpty()) {
      loaded.add(channel);
    }
    channel.waiting.addLast(action);
  }

  private int drawSlowness() {
    return 1 << (2 * random.nextInt(3));
  }
}
