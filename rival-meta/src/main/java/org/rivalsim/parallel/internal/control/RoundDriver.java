package org.rivalsim.parallel.internal.control;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.clusters.ZoneGraph;
import org.rivalsim.internal.gvt.estimator.GVTEstimator;
import org.rivalsim.internal.gvt.estimator.Report;
import org.rivalsim.internal.gvt.estimator.Rounds;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.internal.object.Failure;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.Emission;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.internal.lane.Answer;
import org.rivalsim.parallel.internal.lane.ControlCommand;
import org.rivalsim.parallel.internal.lane.LaneReport;
import org.rivalsim.parallel.internal.lane.RoundCommand;
import org.rivalsim.parallel.internal.placement.LaneTable;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.placement.Zones;
import org.slf4j.LoggerFactory;

/**
 * The moves from which the {@link Conductor} builds a run, each made of GVT rounds and followed by
 * what is passed as {@code then}. Every round releases output; a committed failure takes over.
 */
final class RoundDriver {
  private final RunPlan plan;
  private final Outcome outcome;
  private final OutputStage output;

  /** The latest tick of any output so far, and the tick before which all has been released. */
  private long latestOutput;

  private long released;
  private final Consumer<GVTEstimator.Open<RoundCommand, LaneReport>> estimator;
  private final LongSupplier clock;
  private final SharedStateWatch watch;

  /** No request at or after this tick is handled until the fence is moved. */
  long fence;

  /** How many lanes are polled, from lane 0 on. */
  private int lanes;

  private final Set<String> warned = new HashSet<>();
  private final List<String> warnings = new ArrayList<>();
  private LaneTable table;
  private Zones zones;
  private ZoneGraph graph;
  private @Nullable Consumer<Report<LaneReport>> continuation;
  private @Nullable Failure failure;
  private long began;
  private volatile RunProgress progress;

  RoundDriver(
      RunPlan plan,
      Outcome outcome,
      Consumer<GVTEstimator.Open<RoundCommand, LaneReport>> estimator,
      LongSupplier clock,
      SharedStateWatch watch,
      OutputStage output) {
    this.output = output;
    this.watch = watch;
    this.plan = plan;
    this.outcome = outcome;
    this.estimator = estimator;
    this.clock = clock;
    zones = plan.zones();
    table = plan.table();
    lanes = plan.choosesLanes() ? table.lanesInUse() : plan.lanes();

    latestOutput = outcome.latestUnreleased();
    graph = zones.graph(lanes);
    progress = RunProgress.atStart(plan);
  }

  RunProgress progress() {
    return progress;
  }

  Zones zones() {
    return zones;
  }

  void showPaused(boolean paused) {
    progress = progress.withPause(paused);
  }

  boolean isBetweenRounds() {
    return continuation == null;
  }

  void round(RoundCommand command, Consumer<Report<LaneReport>> then) {
    continuation = then;
    estimator.accept(new GVTEstimator.Open<>(lanes, fence, graph, command));
  }

  /** Has the lanes carry out a command, and gathers the answers of one kind. */
  <A extends Answer> void command(ControlCommand command, Class<A> kind, Consumer<List<A>> then) {
    round(RoundCommand.of(command), report -> then.accept(answers(report, kind)));
  }

  static <A extends Answer> List<A> answers(Report<LaneReport> report, Class<A> kind) {
    return report.news().answers().stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** Goes on until everything before the fence is committed and nothing is in transit. */
  void reachFence(Runnable then) {
    untilQuiet(RoundCommand.NONE, then);
  }

  private void untilQuiet(RoundCommand command, Runnable then) {
    round(
        command,
        report -> {
          if (report.isQuietAt(fence)) {
            then.run();
          } else {
            untilQuiet(command, then);
          }
        });
  }

  /** Brings the fence as near as committed work allows, reaches it, and undoes all beyond it. */
  void halt(Runnable then) {
    round(
        RoundCommand.FREEZE,
        report -> {
          long earliest = Math.max(report.gvt(), report.news().latestCommitted() + 1);
          fence = Math.min(fence, earliest < plan.run().until() ? earliest : Ticks.NEVER);
          reachFence(
              () ->
                  round(RoundCommand.of(new ControlCommand.Rewind()), rewound -> reachFence(then)));
        });
  }

  /** Changes the clusters. The run must be quiet at the fence, with nothing done beyond it. */
  void rezone(Zones changed, Runnable then) {
    zones = changed;
    int before = lanes;
    use(plan.lanes()); // Those out of use must know too.
    round(
        new RoundCommand(true, new ControlCommand.Rezone(changed)),
        report -> untilQuiet(RoundCommand.FREEZE, () -> goOnWith(before, then)));
  }

  /**
   * Moves objects between lanes. The run must be quiet at the fence, with nothing done beyond it.
   */
  void migrate(LaneTable changed, Runnable then) {
    // Frozen lanes send no null message, which could miss an object that is on its way.
    use(Math.max(lanes, changed.lanesInUse()));
    untilQuiet(
        RoundCommand.FREEZE,
        () -> {
          table = changed;
          round(
              new RoundCommand(true, new ControlCommand.Migrate(changed)),
              report ->
                  untilQuiet(RoundCommand.FREEZE, () -> goOnWith(changed.lanesInUse(), then)));
        });
  }

  /**
   * Adds inputs at or after the fence, and hears why objects have refused some. The run must be
   * quiet there, with nothing done beyond it.
   */
  void inject(List<Request> inputs, Consumer<List<String>> then) {
    untilQuiet(
        RoundCommand.FREEZE,
        () ->
            round(
                new RoundCommand(true, new ControlCommand.Inject(inputs)),
                report ->
                    then.accept(
                        answers(report, Answer.Changed.class).stream()
                            .map(refused -> String.valueOf(refused.refusal()))
                            .sorted()
                            .toList())));
  }

  /** The first round on other lanes starts its clocks at the fence, which must not move before. */
  private void goOnWith(int count, Runnable then) {
    use(count);
    round(RoundCommand.FREEZE, report -> then.run());
  }

  private void use(int count) {
    lanes = count;
    graph = zones.graph(count);
  }

  LaneTable table() {
    return table;
  }

  int lanes() {
    return lanes;
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  void completed(Rounds.Estimate<LaneReport> estimate) {
    watch.lookIfDue();
    Report<LaneReport> report = estimate.report();
    if (report.round() == 1) {
      began = clock.getAsLong(); // Every lane has answered, so start-up is over.
    }
    LaneReport news = report.news();
    add(news.emissions());
    news.warnings().forEach(this::warn);
    failure = Failure.earlier(failure, news.failure());
    long reached = Math.min(report.gvt(), Math.min(fence, plan.run().until()));
    long shown = reached == Ticks.NEVER ? progress.time() : Math.max(progress.time(), reached);
    progress = progress.after(estimate, shown, wallNanos(), zones);
    Consumer<Report<LaneReport>> then = Objects.requireNonNull(continuation);
    continuation = null;
    if (failure == null) {
      release(Math.min(report.settledTime(), fence));
      then.accept(report);
    } else {
      failOnceFirst(failure, report);
    }
  }

  private void add(List<Emission> emissions) {
    if (!emissions.isEmpty()) {
      for (Emission emission : emissions) {
        latestOutput = Math.max(latestOutput, emission.time());
      }
      output.submit(emissions.size(), () -> outcome.add(emissions));
    }
  }

  private void release(long before) {
    if (released <= latestOutput && before > released) {
      released = before;
      output.submit(0, () -> outcome.release(before));
    }
    output.flushIfDue();
  }

  void warn(String warning) {
    if (keepWarning(warning)) {
      LoggerFactory.getLogger(ParallelEngine.class).warn("{}", warning);
    }
  }

  /** Returns whether it is new. Lanes say the same of different objects, which is said once. */
  boolean keepWarning(String warning) {
    return warned.add(warning.replaceFirst("^Object '.*?' ", "")) && warnings.add(warning);
  }

  /** Returns the warnings of all nodes, or throws. Other nodes add theirs to their reports. */
  List<String> judgeSharedState(Report<LaneReport> report) {
    List<SharedStateWatch.Findings> nodes = new ArrayList<>(List.of(watch.findings()));
    answers(report, Answer.SharedState.class).forEach(node -> nodes.add(node.findings()));
    return SharedStateWatch.judge(nodes);
  }

  Effort effort() {
    RunProgress now = progress;
    Map<String, Long> counts =
        Map.of(
            "gvtRounds",
            now.round(),
            "migrations",
            now.migrations(),
            "actorPairs",
            (long) now.actors());
    return new Effort(wallNanos(), now.events(), now.groups(), new TreeMap<>(counts));
  }

  private long wallNanos() {
    return clock.getAsLong() - began;
  }

  /** Another object may yet fail earlier, and the sequential engine would report that one. */
  private void failOnceFirst(Failure earliest, Report<LaneReport> report) {
    long time = earliest.request().arrival;
    fence = Math.min(fence, time + 1);
    release(Math.min(report.settledTime(), time));
    if (report.settledTime() > time) {
      // Shared state that has changed is the likelier cause.
      output.runAfterAll(() -> SharedStateWatch.judge(List.of(watch.findings())));
      throw earliest.exception();
    }
    round(RoundCommand.NONE, next -> {});
  }
}
