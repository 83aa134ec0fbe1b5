package org.rivalsim.parallel.internal.harness;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.internal.gvt.GVTEstimator;
import org.rivalsim.internal.gvt.Poll;
import org.rivalsim.internal.gvt.Report;
import org.rivalsim.internal.gvt.Rounds;
import org.rivalsim.parallel.Admin;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Progress;
import org.rivalsim.parallel.internal.conductor.Conductor;
import org.rivalsim.parallel.internal.conductor.Keeper;
import org.rivalsim.parallel.internal.lane.Batch;
import org.rivalsim.parallel.internal.lane.Lane;
import org.rivalsim.parallel.internal.lane.News;
import org.rivalsim.parallel.internal.lane.Orders;
import org.rivalsim.parallel.internal.lane.Post;
import org.rivalsim.parallel.internal.lane.Resident;
import org.rivalsim.parallel.internal.plan.RunPlan;
import org.rivalsim.parallel.internal.plan.Settings;

/**
 * One run with the network played by a seed. Each step lets one lane work or delivers one message.
 * Only the order between two parties is kept; some links and lanes are far slower than others. A
 * broken promise is an {@link IllegalStateException}.
 */
public final class ShuffledRun {
  private static final int ESTIMATOR = -1;
  private static final int LONGEST_WINDOW = 4;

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
  private final Map<List<Integer>, Channel> channels = new HashMap<>();
  private final List<Channel> loaded = new ArrayList<>();
  private final List<Lane> lanes = new ArrayList<>();
  private final boolean[] busy;
  private final boolean[] inTurn;
  private final Rounds<News> rounds;
  private final Conductor conductor;
  private final Referee referee = new Referee();
  private long lastRoundHeard = Long.MAX_VALUE;
  private long round;
  private long nanos;
  private @Nullable Result result;

  public ShuffledRun(Simulation simulation, ParallelEngine configured, long seed) {
    Settings settings = Settings.of(configured);
    RunPlan plan = new RunPlan(simulation, settings, settings.workers);
    random = new SplittableRandom(seed);
    busy = new boolean[plan.lanes()];
    inTurn = new boolean[plan.lanes()];
    rounds = new Rounds<>(plan.lanes());
    long tempo = 1L << random.nextInt(10, 18);
    for (List<Resident> residents : Resident.instantiate(plan, lane -> true)) {
      int window = 1 + random.nextInt(LONGEST_WINDOW);
      boolean leavesTurnsOpen = random.nextBoolean();
      lanes.add(
          new Lane(
              plan,
              lanes.size(),
              residents,
              (meta, cell) -> referee.seat(meta, cell, leavesTurnsOpen),
              window,
              post(lanes.size()),
              () -> nanos += random.nextLong(tempo)));
    }
    conductor =
        new Conductor(plan, this::open, done -> result = done, System::nanoTime, Keeper.NONE);
    conductor.start();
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
      if (!step()) {
        throw new IllegalStateException("the run is stuck at " + progress());
      }
    }
    return result;
  }

  /** Holds the GVTEstimator still once it has opened this round: no report reaches it. */
  public void holdGvtAfter(long lastRound) {
    lastRoundHeard = lastRound;
  }

  public void ask(Admin.Request request, Consumer<Admin.Reply> replyTo) {
    conductor.ask(request, replyTo);
  }

  public Progress progress() {
    return conductor.standing();
  }

  private void open(GVTEstimator.Open<Orders, News> open) {
    Poll<Orders> poll = rounds.open(open.fence(), open.zones(), open.orders());
    referee.check(poll);
    round = poll.round();
    for (int number = 0; number < lanes.size(); number++) {
      int lane = number;
      enqueue(ESTIMATOR, lane, () -> tell(lane, () -> lanes.get(lane).receive(poll)));
    }
  }

  private Post post(int lane) {
    return new Post() {
      @Override
      public void send(int toLane, Batch batch) {
        enqueue(lane, toLane, () -> tell(toLane, () -> lanes.get(toLane).receive(batch)));
      }

      @Override
      public void report(Report<News> report) {
        enqueue(lane, ESTIMATOR, () -> gather(report));
      }
    };
  }

  private void gather(Report<News> report) {
    Rounds.Estimate<News> estimate = rounds.add(report);
    if (estimate != null) {
      conductor.completed(estimate);
    }
  }

  private void tell(int lane, Runnable delivery) {
    delivery.run();
    if (!busy[lane]) {
      follow(lane, Lane.Pause.YIELDED);
    }
  }

  private void follow(int number, Lane.Pause pause) {
    busy[number] = pause != Lane.Pause.IDLE;
    inTurn[number] = pause == Lane.Pause.IN_TURN;
    Lane lane = lanes.get(number);
    if (busy[number]) {
      enqueue(number, number, () -> follow(number, inTurn[number] ? lane.resume() : lane.work()));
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
