package org.rivalsim.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rivalsim.process.Story.failureOf;
import static org.rivalsim.process.Story.logOf;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rivalsim.Ref;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.StopReason;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.verify.Verifier;
import org.rivalsim.verify.internal.harness.ShuffledEngine;

/** How processes meet each other, other sites and the end of the run. */
class SiteTest {
  static class Bell extends Story {
    final Signal bell = signal("bell");

    @Override
    protected void run() {
      for (String name : List.of("a", "b", "c")) {
        spawn(() -> log(name + " " + bell.await(name.equals("b") ? 1.5 : 9)));
      }
      Wait rung = bell.next();
      at(1, bell::fireOne);
      at(2, bell::fire);
      delay(3);
      log(rung.await(0) + " " + bell.await(1));
    }
  }

  @Test
  void aSignalWakesThoseWhoWaitAndIsNotRemembered() {
    assertThat(logOf(Bell::new))
        .containsExactly("a true at 1", "b false at 1.5", "c true at 2", "true false at 4");
  }

  static class Nursery extends Site {
    @Override
    protected void start() {
      spawn(() -> nap(1));
      spawn(() -> nap(2));
      spawn(() -> nap(2));
    }

    void nap(double length) {
      delay(length);
    }
  }

  @Test
  void aTraceSaysWhoseTimeIsUpAndWhere() {
    List<String> trace = new ArrayList<>();
    Simulation.of(world -> world.add("nursery", Nursery::new))
        .trace(event -> trace.add(event.message().toString().replaceAll("\\d+", "N")))
        .run();
    assertThat(trace)
        .containsExactly(
            "time is up for nap() at SiteTest.java:N",
            "time is up for nap() at SiteTest.java:N and others");
  }

  static class Stock extends Story {
    int stock;
    final Condition inStock = condition("in stock", () -> stock > 0);

    @Override
    protected void run() {
      for (int i = 0; i < 3; i++) {
        spawn(this::buy);
      }
      schedule("delivery", 5);
      delay(1);
      stock += 2;
      spawn(() -> log("a latecomer finds " + stock));
    }

    @Override
    protected void receive(Object message) {
      stock += message.equals("delivery") ? 1 : 0;
    }

    void buy() {
      inStock.await();
      log("bought one of " + stock--);
    }
  }

  @Test
  void aConditionIsTrueWhenItsWaiterGoesOn() {
    assertThat(logOf(Stock::new))
        .containsExactly(
            "bought one of 2 at 1",
            "bought one of 1 at 1",
            "a latecomer finds 0 at 1",
            "bought one of 1 at 5");
  }

  static class Joining extends Story {
    @Override
    protected void run() {
      SimProcess quick = spawn(() -> delay(1));
      SimProcess slow = spawn(() -> delay(5));
      log(slow.join(2) + " " + quick.isAlive() + " " + quick.interrupt("late"));
      quick.join();
      allOf(slow.ending(), at(7, () -> {}).ending());
      log("all");
    }
  }

  @Test
  void aProcessCanBeJoinedBeforeAndAfterItsEnd() {
    assertThat(logOf(Joining::new)).containsExactly("false false false at 2", "all at 7");
  }

  static class Deadline extends Story {
    @Override
    protected void run() {
      Wait deadline = timeout(5);
      while (anyOf(deadline, timeout(2)) != deadline) {
        log("lap");
      }
      log("over");
    }
  }

  @Test
  void aTimeoutKeepsItsTimeWhenItIsWaitedForAgain() {
    assertThat(logOf(Deadline::new)).containsExactly("lap at 2", "lap at 4", "over at 5");
  }

  static class Ties extends Story {
    @Override
    protected void run() {
      spawn(
          () -> {
            delay(0.1);
            delay(0.2);
            log("began last");
          });
      at(0.3, () -> log("began second"));
      delay(0.3);
      log("began first");
      delay(0);
      log("gave way");
    }
  }

  @Test
  void delaysThatEndTogetherEndInTheOrderInWhichTheyBegan() {
    assertThat(logOf(Ties::new))
        .containsExactly(
            "began first at 0.3", "began second at 0.3", "began last at 0.3", "gave way at 0.3");
  }

  @Test
  void aCrowdMayWakeAtOnceAndAnAbandonedDelayDoesNotProlongTheRun() {
    class Morning extends Story {
      @Override
      protected void run() {
        for (int i = 0; i < 20_000; i++) {
          at(7, () -> count("awake"));
        }
        SimProcess sleeper = spawn(() -> signal("never").await());
        anyOf(timeout(8), timeout(500), timeout(Double.MAX_VALUE), sleeper.ending());
      }
    }
    Result result = Story.alone(() -> new Morning()).run();
    assertThat(result.statistics().counter("awake").total()).isEqualTo(20_000);
    assertThat(result.endTime()).isEqualTo(8);
  }

  @Test
  void aCrowdedSiteStopsSpeculating() {
    class Crowded extends Story {
      @Override
      protected void run() {
        for (int i = 0; i <= 20_000; i++) {
          spawn(() -> delay(100));
        }
        for (int i = 0; i < 100; i++) {
          delay(1);
        }
      }
    }
    Simulation nudged = Simulation.of(Story.withNudges(() -> new Crowded(), 100));
    ParallelEngine timeWarp =
        ParallelEngine.create()
            .workers(2)
            .sync(Tuning.timeWarp())
            .group("story", Tuning.timeWarp());
    Result result = nudged.run(new ShuffledEngine(timeWarp, 1));
    assertThat(result.digest()).isEqualTo(nudged.run().digest());
    assertThat(result.groups().get("story").rolledBack()).isZero();
  }

  static class Nagged extends Story {
    @Override
    protected void run() {
      SimProcess sleeper = spawn(this::sleep);
      sleeper.interrupt("before it began");
      delay(1);
      List<String> shared = new ArrayList<>();
      sleeper.interrupt(shared);
      sleeper.interrupt(null);
      delay(1);
      shared.add("changed since");
    }

    void sleep() {
      for (int i = 0; i < 3; i++) {
        try {
          delay(Double.POSITIVE_INFINITY);
        } catch (Interrupt interrupt) {
          if (i == 1) {
            at(3, () -> log(interrupt.cause()));
          } else {
            log(interrupt.cause());
          }
        }
      }
    }
  }

  @Test
  void everyInterruptArrivesInOrderWithItsOwnCause() {
    assertThat(logOf(Nagged::new))
        .containsExactly("before it began at 0", "null at 1", "[changed since] at 3");
  }

  @Test
  void anInterruptThatIsNotCaughtFailsTheRun() {
    class Careless extends Story {
      @Override
      protected void run() {
        spawn(() -> delay(5)).interrupt("fire");
      }
    }
    assertThat(failureOf(() -> new Careless()))
        .hasCauseInstanceOf(Interrupt.class)
        .hasMessageMatching(
            ".*Interrupt: fire, which a process at SiteTest.java:\\d+ did not catch");
  }

  @Test
  void anInterruptThatIsNotCaughtNamesTheProcessAndItsWait() {
    class Careless extends Story {
      final boolean named;

      Careless(boolean named) {
        this.named = named;
      }

      @Override
      protected void run() {
        SimProcess baker = named ? spawn("Ann", this::bake) : spawn(() -> bake());
        delay(1);
        baker.interrupt("fire");
      }

      void bake() {
        knead();
      }

      void knead() {
        delay(5);
      }
    }
    int wait = new Throwable().getStackTrace()[0].getLineNumber() - 3;
    assertThat(failureOf(() -> new Careless(false)))
        .hasMessageContaining("the process bake() at SiteTest.java:" + wait);
    assertThat(failureOf(() -> new Careless(true)))
        .hasMessageContaining("the process 'Ann' at SiteTest.java:" + wait);
  }

  static class Deadlock extends Story {
    final Resource fork = resource("fork", 1);
    final Resource knife = resource("knife", 1);

    @Override
    protected void run() {
      spawn(() -> eat(fork, knife));
      spawn("Ada", () -> eat(knife, fork));
      for (int i = 0; i < 3; i++) {
        spawn(() -> anyOf(fork.claim(), signal("bell").next()));
      }
    }

    void eat(Resource first, Resource second) {
      first.acquire();
      delay(1);
      second.acquire();
    }
  }

  @Test
  void aRunThatDrainsSaysWhoWaitsForWhat() {
    Simulation deadlock = Story.alone(Deadlock::new);
    Result result = deadlock.run();
    assertThat(result.stopReason()).isEqualTo(StopReason.DRAINED);
    assertThat(result.warnings()).hasSize(1);
    assertThat(result.warnings().get(0).replaceAll(":\\d+", ":N"))
        .contains(
            "'story'",
            "eat() at SiteTest.java:N for resource 'knife'",
            "Ada at SiteTest.java:N for resource 'fork'",
            "3 of a process at SiteTest.java:N for resource 'fork' or signal 'bell'");
    assertThat(deadlock.run(ParallelEngine.create()).warnings()).isEqualTo(result.warnings());
    assertThat(deadlock.until(0.5).run().warnings()).isEmpty();
    assertThat(Story.alone(Joining::new).run().warnings()).isEmpty();
  }

  @Test
  void processesThatWakeEachOtherForEverAreStopped() {
    class Restless extends Site {
      @Override
      protected void start() {
        spawn(this::start);
      }
    }
    assertThat(Story.failureOfCopies(() -> new Restless()))
        .hasMessageContaining("while no time passed");
  }

  static final class Parcel {
    final List<String> route = new ArrayList<>();
  }

  static class Depot extends Site {
    final Ref<Object> next;
    final Resource dock = resource("dock", 1);

    Depot(Ref<Object> next) {
      this.next = next;
    }

    @Override
    protected void start() {
      spawn(() -> handle(new Parcel()));
      spawn(
          () -> {
            while (true) {
              emit("news", self().name() + " heard " + inbox().take());
            }
          });
    }

    void handle(Parcel parcel) {
      Claim claim = dock.acquire();
      delay(random().exponential(1));
      claim.close();
      parcel.route.add(self().name());
      if (parcel.route.size() < 20) {
        spawnAt(next, 0.1, (Depot there) -> there.handle(parcel));
      } else {
        send(next, String.join("", parcel.route));
      }
    }
  }

  @Test
  void anEntityTravelsAndGoesOnAtAnotherSite() {
    Simulation ring =
        Simulation.of(
            world -> {
              for (String names : List.of("ab", "bc", "ca")) {
                Ref<Object> next = world.ref(names.substring(1));
                world.add(names.substring(0, 1), () -> new Depot(next));
              }
            });
    List<Object> news = new ArrayList<>();
    ring.output(output -> news.add(output.value())).run();
    assertThat(news).hasSize(3).contains("c heard " + "abc".repeat(6) + "ab");
    Verifier.assertDeterministic(ring, 10);
  }

  @Test
  void aTravellerCannotTakeItsSiteAlong() {
    class Clinging extends Story {
      @Override
      protected void run() {
        spawnAt(create("other", new Joining()), 1, (Joining there) -> delay(1));
      }
    }
    assertThat(failureOf(() -> new Clinging())).hasMessageContainingAll("SiteTest.java", "there.");
  }

  @Test
  void aSiteCannotCopyItself() {
    class Hasty extends Joining {
      @Override
      protected Hasty copy() {
        return new Hasty();
      }
    }
    assertThat(failureOf(() -> new Hasty())).hasMessageContaining("overrides copy()");
  }

  static class Parent extends Story {
    @Override
    protected void run() {
      delay(1);
      create("child", new Joining());
      delay(9);
    }
  }

  @Test
  void aSiteCanBeCreatedDuringTheRun() {
    assertThat(logOf(Parent::new)).containsExactly("false false false at 3", "all at 7");
  }
}
