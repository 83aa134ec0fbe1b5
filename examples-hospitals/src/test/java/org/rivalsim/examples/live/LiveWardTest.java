package org.rivalsim.examples.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;

class LiveWardTest {
  @Test
  void followsTheFeedForecastsAndReplaysToTheSameDigest() {
    List<String> screen = new CopyOnWriteArrayList<>();
    ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), "hospital");
    try {
      LiveWard.follow(system, 6000, screen::add);
    } finally {
      system.terminate();
    }

    assertThat(screen).filteredOn(line -> line.contains("forecast")).hasSize(5);
    String replay =
        screen.stream().filter(line -> line.startsWith("replay")).findAny().orElseThrow();
    assertThat(screen).contains(replay.replace("replay:", "live:  ") + ", from 30 inputs");
  }
}
