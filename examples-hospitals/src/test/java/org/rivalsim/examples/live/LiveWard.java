package org.rivalsim.examples.live;

import java.time.Duration;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.stream.ActorAttributes;
import org.apache.pekko.stream.ThrottleMode;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SteppedRun;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.OutputSource;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.process.Resource;
import org.rivalsim.process.Site;

/** Follows a feed of ambulances, forecasts the next hour now and then, and replays the day. */
public final class LiveWard {
  private static final int AMBULANCES = 30;

  record Ambulance(int urgency) {}

  /** Times are in minutes. */
  static final class Ward extends Site {
    private final Resource doctors = resource("doctors", 2);

    @Override
    protected void receive(Object message) {
      if (message instanceof Ambulance ambulance) {
        spawn(() -> treat(ambulance.urgency()));
      }
    }

    void treat(int urgency) {
      double arrived = now();
      doctors.use(urgency, random().lognormal(25, 10));
      emit("stays", now() - arrived);
    }
  }

  private LiveWard() {}

  public static void main(String[] args) {
    ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), "hospital");
    try {
      follow(system, 60, System.out::println); // an hour a second
    } finally {
      system.terminate();
    }
  }

  static void follow(ActorSystem<?> system, int minutesPerSecond, Consumer<String> screen) {
    Simulation ward = Simulation.of(world -> world.add("ward", Ward::new));
    ParallelEngine engine = ParallelEngine.create().system(system).pace(minutesPerSecond);

    // The stream starts the run, and stops it when the last patient has left.
    LiveRun run =
        OutputSource.of(ward, engine::start)
            .take(AMBULANCES)
            .map(
                stay ->
                    "%4.0f  a patient left after %.0f"
                        .formatted(stay.time(), (Double) stay.value()))
            .to(Sink.foreach(screen::accept))
            .run(system)
            .toCompletableFuture()
            .join();

    // This stands for a real feed, with an ambulance every ten minutes. A forecast blocks.
    ActorRef<Ambulance> door = run.actorFor("ward");
    Source.range(1, AMBULANCES)
        .throttle(minutesPerSecond, Duration.ofSeconds(10), 1, ThrottleMode.shaping())
        .to(
            Sink.foreach(
                number -> {
                  if (number % 6 == 0) {
                    screen.accept(forecast(run));
                  }
                  door.tell(new Ambulance(number % 3));
                }))
        .withAttributes(ActorAttributes.dispatcher("pekko.actor.default-blocking-io-dispatcher"))
        .run(system);

    Result live = run.await();
    screen.accept("live:   " + live.digest() + ", from " + live.inputs().size() + " inputs");
    screen.accept("replay: " + ward.inputs(live.inputs()).run().digest());
  }

  /** Runs a copy of the ward for an hour, with an ambulance every ten minutes. */
  static String forecast(LiveRun run) {
    try (SteppedRun copy = run.fork()) {
      double now = copy.now();
      int waiting = copy.object("ward", Ward.class).doctors.waiting();
      for (int minutes = 0; minutes < 60; minutes += 10) {
        copy.send("ward", new Ambulance(2), minutes);
      }
      copy.runUntil(now + 60);
      return "%4.0f  forecast: %d wait now, and %d in an hour"
          .formatted(now, waiting, copy.object("ward", Ward.class).doctors.waiting());
    }
  }
}
