package org.rivalsim.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.rivalsim.EventCounts;
import org.rivalsim.Input;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.internal.stepping.Steps;
import org.rivalsim.verify.internal.harness.GeneratedEntities;
import org.rivalsim.verify.internal.harness.GeneratedModel;
import org.rivalsim.verify.internal.harness.ShuffledRun;
import org.rivalsim.verify.internal.harness.Verdict;

/**
 * Generated models under generated schedules, against the sequential engine. Replay a failure with
 * {@code -Drival.firstSeed=N -Drival.seeds=1}.
 */
class HarnessTest {
  private static final long FIRST_SEED = Long.getLong("rival.firstSeed", 0);
  private static final long SEEDS = Long.getLong("rival.seeds", 3000);
  private static final int PAIRS = Tunings.ALL.size() * Tunings.ALL.size();
  private static final int MOST_STEPS = 5_000_000;

  private final Set<Long> swapsAcknowledged = new HashSet<>();
  private long migrations;
  private int liveInputs;
  private EventCounts total = EventCounts.NONE;

  @Test
  @Timeout(value = 60, unit = TimeUnit.MINUTES)
  void everyScheduleGivesTheSequentialAnswer() {
    for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      check(seed);
    }
    if (SEEDS >= 2000) {
      assertThat(swapsAcknowledged).as("ordered pairs of protocols swapped live").hasSize(PAIRS);
      assertThat(
              List.of(total.rolledBack(), total.antiMessages(), total.nullMessages(), migrations))
          .allMatch(count -> count > SEEDS);
    }
  }

  @Test
  @Timeout(value = 60, unit = TimeUnit.MINUTES)
  void stepsForksAndInputsGiveTheSequentialAnswer() {
    int inputs = 0;
    int forks = 0;
    for (long seed = FIRST_SEED; seed < FIRST_SEED + (SEEDS + 5) / 6; seed++) {
      try {
        SteppingScript script = checkStepping(seed);
        inputs += script.inputs;
        forks += script.forks;
        checkLiveInput(seed);
      } catch (RuntimeException | AssertionError fault) {
        throw new AssertionError("seed " + seed + " fails: " + fault.getMessage(), fault);
      }
    }
    if (SEEDS >= 2000) {
      assertThat(List.of(inputs, forks, liveInputs)).allMatch(count -> count > SEEDS / 20);
    }
  }

  private static SteppingScript checkStepping(long seed) {
    Simulation simulation = GeneratedModel.anyKind(seed);
    SplittableRandom random = new SplittableRandom(seed * 7 + 2);
    ParallelEngine engine = engine(Tunings.any(random), random);
    Consumer<ShuffledRun> steer =
        run ->
            meddle(run, random).stream()
                .filter(request -> !(request instanceof Admin.Resume))
                .forEach(run::ask);
    var script =
        new SteppingScript(simulation, seed, fed -> ShuffledRun.open(fed, engine, seed, steer));
    assertThat(script.seen).isEqualTo(new SteppingScript(simulation, seed, Simulation::open).seen);
    return script;
  }

  /** Forks a run while it goes, paced or not, and sends it messages that the forks are to get. */
  private void checkLiveInput(long seed) {
    Simulation simulation = GeneratedModel.anyKind(seed);
    SplittableRandom random = new SplittableRandom(seed * 7 + 3);
    ParallelEngine engine = engine(Tunings.any(random), random);
    ParallelEngine paced = random.nextInt(3) > 0 ? engine : engine.pace(random.nextInt(10, 100));
    List<Input> inputs = new ArrayList<>();
    Verdict live =
        Verdict.of(
            simulation,
            traced -> {
              ShuffledRun run = new ShuffledRun(traced, paced, seed);
              while (run.step()) {
                if (inputs.size() < 5
                    && random.nextInt(60) == 0
                    && run.ask(new Admin.Fork()) instanceof Admin.Forked forked) {
                  Cut cut = ((Steps) forked.run()).cut();
                  Optional<Object> message =
                      cut.pending().stream()
                          .map(request -> request.message)
                          .filter(one -> !(one instanceof Payload))
                          .findFirst();
                  assertThat(Verdict.of(simulation, unused -> forked.run().finish()).ending())
                      .isEqualTo(Verdict.of(simulation.inputs(inputs), Simulation::run).ending());
                  String object = cut.run().address(random.nextInt(cut.run().size())).name();
                  if (message.isPresent()
                      && run.ask(new Admin.Send(object, message.get()))
                          instanceof Admin.Sent sent) {
                    inputs.add(sent.input());
                  }
                }
              }
              return run.finish();
            });
    liveInputs += inputs.size();
    Simulation replay = simulation.inputs(inputs);
    assertThat(live).isEqualTo(Verdict.of(replay, Simulation::run));
    assertThat(live)
        .isEqualTo(Verdict.of(replay, traced -> new ShuffledRun(traced, engine, seed).finish()));
  }

  @Test
  void aNullMessageThatMeetsANewFenceCommitsNothingBeyondIt() {
    check(8298);
    check(55852);
  }

  @Test
  void antiMessagesCatchUpWithAnEcho() {
    check(63493);
  }

  private void check(long seed) {
    Simulation simulation = GeneratedModel.anyKind(seed);
    Verdict expected = Verdict.of(simulation, Simulation::run);
    try {
      if (simulation.model() instanceof GeneratedEntities) {
        assertThat(expected.ending()).as("its own checks of identity").doesNotContain("Object '");
      }
      assertThat(Verdict.of(simulation, traced -> shuffled(traced, seed))).isEqualTo(expected);
    } catch (RuntimeException | AssertionError fault) {
      throw new AssertionError("seed " + seed + " fails: " + fault.getMessage(), fault);
    }
  }

  private Result shuffled(Simulation simulation, long seed) {
    SplittableRandom random = new SplittableRandom(seed * 7 + 1);
    long pair = seed % PAIRS;
    Tuning before = Tunings.ALL.get((int) pair / Tunings.ALL.size());
    Tuning after = Tunings.ALL.get((int) pair % Tunings.ALL.size());
    ShuffledRun run =
        new ShuffledRun(simulation, engine(before, random), seed, seed % 4 == 0 ? 256 : 1);
    int swapAt = random.nextInt(300);
    int meddling = random.nextBoolean() ? 100 : Integer.MAX_VALUE;
    int[] unanswered = {0};
    for (int step = 0; run.step(); step++) {
      if (step == MOST_STEPS) {
        throw new AssertionError("no end in sight at " + run.progress());
      }
      if (step == swapAt) {
        run.ask(
            new Admin.Retune(Selector.all(), Tunings.cancellingSomehow(after, random)),
            reply -> swapsAcknowledged.add(pair));
      }
      if (unanswered[0] == 0 && random.nextInt(meddling) == 0) {
        for (Admin.Request request : meddle(run, random)) {
          unanswered[0]++;
          run.ask(request, reply -> unanswered[0]--);
        }
      }
    }
    Result result = run.finish();
    assertThat(run.progress().events()).isEqualTo(result.events());
    total = total.plus(result.events());
    migrations += result.engineCounts().get("migrations");
    return result;
  }

  private static ParallelEngine engine(Tuning tuning, SplittableRandom random) {
    ParallelEngine engine =
        ParallelEngine.create()
            .workers(1 + random.nextInt(5))
            .sync(Tunings.cancellingSomehow(tuning, random));
    for (int groups = random.nextBoolean() ? 0 : random.nextInt(6); groups > 0; groups--) {
      engine = engine.group(anyName(random), Tunings.any(random));
    }
    if (random.nextInt(4) == 0) {
      engine =
          engine.retuneAt(random.nextInt(12), Selector.glob(anyName(random)), Tunings.any(random));
    }
    if (random.nextBoolean()) {
      engine = engine.placement(Placement.hash());
    }
    return random.nextInt(4) == 0 ? engine.memoryBudget(1 + random.nextInt(20_000)) : engine;
  }

  private static List<Admin.Request> meddle(ShuffledRun run, SplittableRandom random) {
    Admin.Request retune = new Admin.Retune(Selector.glob(anyName(random)), Tunings.any(random));
    return switch (random.nextInt(10)) {
      case 0 -> List.of(new Admin.Pause(), retune, new Admin.Resume());
      case 1 -> List.of(new Admin.Inspect(Selector.all()));
      case 2 -> List.of(new Admin.Retune(Selector.cluster("east"), Tunings.any(random)));
      case 3, 4 -> List.of(run.anyRepartition());
      case 5 -> List.of(new Admin.Pause(), run.anyRepartition(), new Admin.Resume());
      case 6 -> List.of(new Admin.Move(Selector.glob(anyName(random)), random.nextInt(3)));
      case 7 ->
          List.of(
              new Admin.Rehost(
                  Selector.glob(anyName(random)),
                  List.of(Hosting.values()).get(random.nextInt(3))));
      default -> List.of(retune);
    };
  }

  private static String anyName(SplittableRandom random) {
    return random.nextInt(8) == 0 ? "child" : "o-" + random.nextInt(9);
  }
}
