package org.rivalsim.examples.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Shared;
import org.rivalsim.Simulation;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.stats.Interval;
import org.rivalsim.stats.Replications;
import org.rivalsim.verify.Verifier;

/** M/M/1 at half load, whose mean wait is exactly 0.5. */
class TutorialTest {
  @Test
  void theFirstModelRunsAndThenRunsInParallel() {
    Mm1.main(new String[0]);
    Simulation simulation = Simulation.of(new Mm1()).until(100_000).warmup(100);
    Result parallel = simulation.run(ParallelEngine.create());
    assertThat(parallel.digest()).isEqualTo(simulation.run().digest());
    assertThat(parallel.statistics().tally("wait").mean()).isCloseTo(0.5, within(0.03));
  }

  @Test
  void replicationsGiveAnInterval() {
    Simulation simulation = Simulation.of(new Mm1()).until(10_000).warmup(100);
    Replications twenty = Replications.run(simulation, 20);
    Interval wait = twenty.intervals().get("wait.mean");
    assertThat(wait.contains(0.5)).isTrue();
    assertThat(twenty.runs()).map(Result::digest).doesNotHaveDuplicates();
    assertThat(Replications.run(simulation, 20).digest()).isEqualTo(twenty.digest());
  }

  /** With true coverage of 95%, 200 trials give 180 to 198 more than 99 times in 100. */
  @Test
  void intervalsCoverTheTrueMeanNineteenTimesInTwenty() {
    Simulation once = Simulation.of(new Mm1()).until(10_000).warmup(100);
    Simulation brief = once.until(1_000);
    long byBatches =
        LongStream.rangeClosed(1, 200)
            .filter(
                seed -> once.seed(seed).run().statistics().tally("wait").interval().contains(0.5))
            .count();
    long byReplications =
        LongStream.rangeClosed(1, 200)
            .filter(
                seed ->
                    Replications.run(brief.seed(seed), 10)
                        .intervals()
                        .get("wait.mean")
                        .contains(0.5))
            .count();
    System.out.println(
        "covered of 200: " + byBatches + " by batches, " + byReplications + " by replications");
    assertThat(byBatches).isBetween(180L, 198L);
    assertThat(byReplications).isBetween(180L, 198L);
  }

  @Test
  void thePartsMakeANetwork() {
    Model shop =
        world -> {
          Ref<Job> exit = world.add("exit", Sink::new);
          Shared<StationSpec> spec =
              world.share(
                  StationSpec.serving(Distribution.exponential(0.5)).routing(Routing.to(exit)));
          Ref<Job> till = world.add("till", () -> new Station(spec));
          Shared<Arrivals> arrivals =
              world.share(Arrivals.every(Distribution.exponential(1), JobClass.DEFAULT));
          world.add("door", () -> new Source(arrivals, till));
        };
    Simulation simulation = Simulation.of(shop).until(50_000);
    assertThat(simulation.run().statistics().tally(Sink.TIME_IN_SYSTEM).mean())
        .isCloseTo(1, within(0.04));
    Verifier.assertDeterministic(simulation.until(100));
  }
}
