package org.rivalsim.cli.internal.profile;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;

/** The figures rest on a clock, so these check only what holds whatever it says. */
class ProfilerTest {
  private static final class Player extends SimulationObject<String> {
    private final Ref<String> other;
    private final boolean serves;

    Player(Ref<String> other, boolean serves) {
      this.other = other;
      this.serves = serves;
    }

    @Override
    protected void start() {
      if (serves) {
        receive("ball");
      }
    }

    @Override
    protected void receive(String ball) {
      send(other, ball, 1);
    }
  }

  @Test
  void oneChainOfEventsGainsNothingFromMoreCores() {
    Model rally =
        world -> {
          Ref<String> pong = world.ref("pong");
          Ref<String> ping = world.add("ping", () -> new Player(pong, true));
          world.add("pong", () -> new Player(ping, false));
        };
    Simulation simulation = Simulation.of(rally).until(20_000);
    Profiler.Profile profile = new Profiler(simulation).run(time -> {});

    assertThat(profile.result().digest()).isEqualTo(simulation.run().digest());
    // Only the two starts can overlap.
    assertThat(profile.criticalPathSpeedUp()).isBetween(1.0, 2.0);
    assertThat(profile.predictedSpeedUp()).containsOnlyKeys(2, 4, 8, 16, 32, 64);
    assertThat(profile.predictedSpeedUp().values()).allMatch(gain -> gain < 2);
    assertThat(profile.links())
        .map(Profiler.Limit::name)
        .containsExactlyInAnyOrder("ping -> pong", "pong -> ping");
  }

  @Test
  void noPredictionBeatsTheCoresOrTheCriticalPath() {
    Model twoBalls =
        world -> {
          Ref<String> pong = world.ref("pong");
          Ref<String> ping = world.add("ping", () -> new Player(pong, true));
          world.add("pong", () -> new Player(ping, true));
        };
    Profiler.Profile profile = new Profiler(Simulation.of(twoBalls).until(100)).run(time -> {});

    assertThat(profile.criticalPathSpeedUp()).isGreaterThan(1);
    profile
        .predictedSpeedUp()
        .forEach(
            (cores, gain) ->
                assertThat(gain).isBetween(1.0, Math.min(cores, profile.criticalPathSpeedUp())));
  }
}
