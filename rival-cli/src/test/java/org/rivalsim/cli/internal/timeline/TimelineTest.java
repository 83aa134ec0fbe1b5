package org.rivalsim.cli.internal.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.rivalsim.Engine;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.ParallelEngine;

class TimelineTest {
  private static final class Clock extends SimulationObject<String> {
    private final double period;

    Clock(double period) {
      this.period = period;
    }

    @Override
    protected void start() {
      send(self(), "tick".repeat(100));
    }

    @Override
    protected void receive(String tick) {
      hold(period);
      send(self(), tick);
    }
  }

  private static Timeline of(double period, long ticksPerUnit, Engine engine) {
    Simulation simulation =
        Simulation.of(
                world -> {
                  world.add("clock-10", () -> new Clock(period));
                  world.add("clock-9", () -> new Clock(period));
                })
            .ticksPerUnit(ticksPerUnit)
            .until(2000 * period);
    var builder = new TimelineBuilder(List.of("*"), 0, 40);
    Result result = simulation.trace(new Roster(List.of(builder))).run(engine);
    assertThat(result.digest()).isEqualTo(simulation.run().digest());
    return builder.finish(result.endTime());
  }

  @Test
  void aFullTimelineEndsAtTheSamePlaceUnderEveryEngine() {
    Timeline timeline = of(1, 1, Engine.sequential());
    assertThat(timeline.cutShort()).isTrue();
    assertThat(timeline.to()).isEqualTo(10);
    List<Timeline.Track> tracks = timeline.groups().get(0).tracks();
    assertThat(tracks).extracting(Timeline.Track::name).containsExactly("clock-9", "clock-10");
    assertThat(tracks)
        .flatExtracting(Timeline.Track::slices)
        .hasSize(40)
        .allMatch(slice -> slice.name().length() == 120);
    assertThat(of(1, 1, ParallelEngine.create().workers(2).sync(Tuning.timeWarp())))
        .isEqualTo(timeline);
  }

  @Test
  void aUnitIsASecondUnlessTheTimesWouldBeTooSmallOrTooLarge() {
    assertThat(TraceEvents.of(of(2, 1, Engine.sequential())))
        .contains("\"microsecondsPerUnit\":1000000.0", "\"ts\":2000000,\"dur\":2000000");
    assertThat(TraceEvents.of(of(2e-9, 1_000_000_000, Engine.sequential())))
        .contains("\"microsecondsPerUnit\":1.0E12", "\"ts\":2000,\"dur\":2000");
    assertThat(TraceEvents.of(of(2e12, 1, Engine.sequential())))
        .contains("\"microsecondsPerUnit\":1.0,", "\"dur\":2000000000000");
  }
}
