package org.rivalsim.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.rivalsim.Output;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.SteppedRun;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.internal.stepping.Steps;
import org.rivalsim.verify.internal.harness.Verdict;

/**
 * Steps, reads, feeds and forks a run as a seed says. The run and each fork must end as the
 * sequential engine does when it has their inputs from the start.
 */
final class SteppingScript {
  /** All that was seen on the way, which no engine may change. */
  final List<String> seen = new ArrayList<>();

  int inputs;
  int forks;

  private final Simulation simulation;
  private final SplittableRandom random;

  /** The model's own messages, as they have come by. */
  private final List<Object> messages = new ArrayList<>();

  SteppingScript(Simulation simulation, long seed, Function<Simulation, SteppedRun> engine) {
    this.simulation = simulation;
    random = new SplittableRandom(seed * 13 + 5);
    List<Output> output = new ArrayList<>();
    play(engine.apply(simulation.output(output::add)), output);
  }

  private void play(SteppedRun run, List<Output> output) {
    Verdict verdict =
        Verdict.of(
            simulation,
            unused -> {
              for (int left = random.nextInt(12); left > 0 && !hasEnded(run); left--) {
                act(run, output);
              }
              return run.finish();
            });
    assertThat(new Verdict(verdict.ending(), output))
        .isEqualTo(Verdict.of(simulation.inputs(run.inputs()), Simulation::run));
    seen.add(verdict.ending());
    run.close();
  }

  private boolean hasEnded(SteppedRun run) {
    return run.now() >= simulation.until() || run.toString().contains("digest");
  }

  private void act(SteppedRun run, List<Output> output) {
    Cut cut = ((Steps) run).cut();
    List<Request> pending = cut.pending().stream().sorted().toList();
    pending.stream()
        .map(request -> request.message)
        .filter(message -> !(message instanceof Payload))
        .findFirst()
        .ifPresent(messages::add);
    ObjectState object = cut.states().get(random.nextInt(cut.run().size()));
    seen.add(run.now() + ": " + pending.size() + " requests, " + output.size() + " records");
    switch (random.nextInt(8)) {
      case 0 -> seen.add(run.statistics().toMap().toString());
      case 1 -> {
        if (object.object() != null) {
          run.object(object.address().name(), SimulationObject.class);
        }
      }
      case 2, 3 -> send(run, object.address().name());
      case 4 -> {
        if (forks++ < 3) {
          List<Output> own = new ArrayList<>(output);
          play(run.fork(own::add), own);
        }
      }
      case 5 -> {
        double before = run.now();
        seen.add("found " + run.runUntil(later -> later.now() > before));
      }
      default -> run.runUntil(Math.ceil(2 * run.now()) / 2 + random.nextInt(8) / 2.0);
    }
  }

  private void send(SteppedRun run, String object) {
    double delay = random.nextInt(4) == 0 ? random.nextInt(3) : 0;
    if (!messages.isEmpty() && run.now() + delay < simulation.until()) {
      run.send(object, messages.get(random.nextInt(messages.size())), delay);
      inputs++;
    }
  }
}
