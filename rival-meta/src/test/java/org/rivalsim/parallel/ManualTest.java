package org.rivalsim.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rivalsim.Model;
import org.rivalsim.Output;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.StopReason;
import org.rivalsim.Tuning;

/** The code that the manual quotes on the API, protocols and retuning. */
class ManualTest {
  record Customer(double arrived) {}

  static final class Door extends SimulationObject<String> {
    private final Ref<Customer> teller;

    Door(Ref<Customer> teller) {
      this.teller = teller;
    }

    @Override
    protected void start() {
      receive("next");
    }

    @Override
    protected void receive(String cue) {
      send(teller, new Customer(now()));
      schedule(cue, random().exponential(5.0));
    }
  }

  static final class Teller extends SimulationObject<Customer> {
    private int served; // saved and restored by the engine

    @Override
    protected void receive(Customer customer) {
      hold(random().exponential(4.0)); // busy: later customers wait their turn
      observe("time in bank", now() - customer.arrived());
      emit("served", ++served);
    }
  }

  record Cautious(long aggressiveness) implements Protocol {
    @Override
    public long risk() {
      return 0;
    }
  }

  private final Model bank =
      world -> {
        Ref<Customer> teller = world.add("teller", Teller::new);
        world.add("door", () -> new Door(teller));
      };

  @Test
  void theBankRunsOnEitherEngine() {
    Simulation simulation = Simulation.of(bank).until(10_000).seed(7);
    Result sequential = simulation.run();
    Result parallel = simulation.run(ParallelEngine.create().workers(2));
    assertThat(parallel.digest()).isEqualTo(sequential.digest());

    List<Output> records = new ArrayList<>();
    simulation.output(records::add).run();
    assertThat(records).hasSize((int) sequential.statistics().tally("time in bank").count());
  }

  @Test
  void groupsAndAProtocolOfOnesOwn() {
    ParallelEngine engine =
        ParallelEngine.create()
            .protocol("cautious", (tuning, scale) -> new Cautious(scale.ticks(10)))
            .sync(Tuning.unchanged().protocol("cautious"))
            .group("door", Tuning.chandyMisra())
            .retuneAt(500, Selector.object("teller"), Tuning.uds(5, 20));
    Simulation simulation = Simulation.of(bank).until(1000);
    assertThat(simulation.run(engine).digest()).isEqualTo(simulation.run().digest());
  }

  @Test
  void aLiveRunIsSteered() {
    try (LiveRun run = ParallelEngine.create().start(Simulation.of(bank))) {
      run.retune(Selector.glob("tell*"), Tuning.timeWarp());
      double pausedAt = run.pause();
      ObjectStatus teller = run.inspect(Selector.object("teller")).get(0);
      run.resume();
      run.stop();
      Result result = run.await();

      assertThat(teller.tuning().protocol()).contains("time-warp");
      assertThat(result.endTime()).isGreaterThanOrEqualTo(pausedAt);
      assertThat(result.stopReason()).isEqualTo(StopReason.STOPPED);
    }
  }
}
