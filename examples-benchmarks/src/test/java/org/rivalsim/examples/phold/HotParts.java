package org.rivalsim.examples.phold;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.rivalsim.Engine;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.ParallelEngine;

/**
 * The cost of one event on one thread, in the hold model. The engines differ by their hot parts:
 * the sequential event list; the agenda and requestQ; those with history and snapshots. The delays
 * show whether an event list collapses.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 2, time = 1)
@Fork(1)
@State(Scope.Benchmark)
public class HotParts {
  private static final int OBJECTS = 4096;
  private static final int EVENTS_EACH = 256;

  /** How delays are drawn. */
  public enum Delays {
    EVEN,
    TIED,
    BIMODAL,
    SKEWED
  }

  @Param public Delays delays;

  @Param({"sequential", "chandy-misra", "time-warp"})
  public String protocol;

  private Simulation simulation;
  private Engine engine;

  @Setup
  public void build() {
    SplittableRandom random = new SplittableRandom(1);
    double[] delayTable = random.doubles(OBJECTS + EVENTS_EACH).map(this::delay).toArray();
    // With lookahead everything is safe; without, everything is speculative.
    double lookahead = protocol.equals("chandy-misra") ? 1e9 : 0;
    simulation =
        Simulation.of(
            world -> {
              world.lookahead(lookahead);
              for (int index = 0; index < OBJECTS; index++) {
                int first = index;
                world.add("o" + index, () -> new Holder(delayTable, first));
              }
            });
    engine =
        protocol.equals("sequential")
            ? Engine.sequential()
            : ParallelEngine.create()
                .workers(1)
                .hosting(Hosting.FUSED)
                .sync(Tuning.unchanged().protocol(protocol));
  }

  @Benchmark
  @OperationsPerInvocation(OBJECTS * EVENTS_EACH)
  public Result event() {
    return simulation.run(engine);
  }

  private double delay(double uniform) {
    return switch (delays) {
      case EVEN -> uniform;
      case TIED -> 1;
      case BIMODAL -> uniform < 0.1 ? 10_000 + uniform : uniform / 1000;
      case SKEWED -> Math.pow(10, 10 * uniform - 6);
    };
  }

  private static final class Holder extends SimulationObject<String> {
    private final transient double[] delays;
    private final int end;
    private int next;

    Holder(double[] delays, int first) {
      this.delays = delays;
      next = first;
      end = first + EVENTS_EACH;
    }

    @Override
    protected void start() {
      receive("again");
    }

    @Override
    protected void receive(String again) {
      if (next < end) {
        send(self(), again, delays[next++]);
      }
    }
  }
}
