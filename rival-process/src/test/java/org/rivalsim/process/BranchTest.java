package org.rivalsim.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.junit.jupiter.api.Test;
import org.rivalsim.Engine;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.RandomStream;
import org.rivalsim.Ref;
import org.rivalsim.Shared;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.Tuning;
import org.rivalsim.World;
import org.rivalsim.experiment.Branch;
import org.rivalsim.experiment.Branchable;
import org.rivalsim.experiment.Comparison;
import org.rivalsim.experiment.Experiment;
import org.rivalsim.parallel.ParallelEngine;

/** Experiments that branch, against models that have the change written in. */
class BranchTest {
  private static final double T = 50;

  /** From 1 before the branch to this after it. */
  private static final int LATER = 3;

  /** A value that the model reads by the clock. */
  private static int scheduled(double now) {
    return now < T ? 1 : LATER;
  }

  private static Experiment experiment(IntFunction<Model> model) {
    return Experiment.of(values -> Simulation.of(model.apply(values.integer("n", 0, 9))).until(100))
        .vary("n", 1, LATER)
        .replications(2)
        .branchAt(T);
  }

  private static Comparison.Scenario whole(Model model) {
    return Experiment.of(values -> Simulation.of(model).until(100))
        .replications(2)
        .run()
        .scenarios()
        .get(0);
  }

  private static Comparison givesTheRunOf(Model writtenIn, IntFunction<Model> model) {
    Comparison found = experiment(model).run();
    assertThat(found.scenarios().get(0).digest()).isEqualTo(whole(model.apply(1)).digest());
    assertThat(found.scenarios().get(1).results())
        .isEqualTo(whole(writtenIn).results())
        .isNotEqualTo(found.scenarios().get(0).results());
    return found;
  }

  private static void refused(String why, IntFunction<Model> model) {
    assertThatThrownBy(experiment(model)::run)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("n=3", "cannot take effect at 50", why);
  }

  private static Model one(Supplier<SimulationObject<Object>> factory) {
    return world -> world.add("it", factory);
  }

  /** Patients come faster than one doctor sees them. */
  private static class Ward extends Site {
    final Resource doctors;

    Ward(int doctors) {
      this.doctors = resource("doctors", doctors);
    }

    double work() {
      return random("work").exponential(2);
    }

    @Override
    protected void start() {
      spawn(this::door);
    }

    void door() {
      while (true) {
        delay(random("arrivals").exponential(1));
        spawn(() -> doctors.use(work()));
      }
    }
  }

  private record Staffed(int n) implements Model {
    @Override
    public void build(World world) {
      world.add("it", () -> new Ward(n));
    }
  }

  private static final Model MORE_DOCTORS_AT_T =
      one(
          () ->
              new Ward(1) {
                @Override
                protected void start() {
                  super.start();
                  spawn(
                      () -> {
                        delay(T);
                        doctors.setCapacity(LATER);
                      });
                }
              });

  @Test
  void moreDoctorsStartOnThoseWhoWait() {
    givesTheRunOf(MORE_DOCTORS_AT_T, Staffed::new);
  }

  @Test
  void aParallelEngineBranchesAlike() {
    Experiment experiment = experiment(Staffed::new);
    assertThat(
            experiment
                .engine(ParallelEngine.create().workers(2).sync(Tuning.timeWarp()), 1)
                .run()
                .scenarios())
        .map(Comparison.Scenario::digest)
        .isEqualTo(experiment.run().scenarios().stream().map(Comparison.Scenario::digest).toList());
  }

  private static final Model LONGER_WORK_FROM_T =
      one(
          () ->
              new Ward(9) {
                @Override
                double work() {
                  return random("work").uniform(0, scheduled(now()));
                }
              });

  private record Reading(int n) implements Model {
    @Override
    public void build(World world) {
      world.add("it", Inner::new);
    }

    private final class Inner extends Ward {
      Inner() {
        super(9);
      }

      @Override
      double work() {
        return random("work").uniform(0, n);
      }
    }
  }

  @Test
  void anInnerClassReadsTheNewRecord() {
    Comparison found = givesTheRunOf(LONGER_WORK_FROM_T, Reading::new);
    assertThat(found.scenarios().get(1).digest()).isEqualTo(whole(LONGER_WORK_FROM_T).digest());
  }

  private static final class Drawing extends Ward {
    private final DoubleSupplier lambda;

    Drawing(int n) {
      super(9);
      lambda = () -> random("work").uniform(0, n);
    }

    @Override
    double work() {
      return lambda.getAsDouble();
    }
  }

  private static Ward reading(ToDoubleFunction<RandomStream> work) {
    return new Ward(9) {
      @Override
      double work() {
        return work.applyAsDouble(random("work"));
      }
    };
  }

  @Test
  void copiesInFieldsLambdasArraysAndSharedDataChangeToo() {
    givesTheRunOf(LONGER_WORK_FROM_T, n -> one(() -> new Drawing(n)));
    givesTheRunOf(
        LONGER_WORK_FROM_T,
        n -> {
          double[] limits = {0, n};
          return one(() -> reading(random -> random.uniform(limits[0], limits[1])));
        });
    givesTheRunOf(
        LONGER_WORK_FROM_T,
        n ->
            world -> {
              Shared<Map<String, Integer>> table = world.share(new HashMap<>(Map.of("most", n)));
              world.add(
                  "it",
                  () -> reading(random -> random.uniform(0, table.get().getOrDefault("most", 0))));
            });
  }

  @Test
  void aDistributionOfALibraryIsReplaced() {
    Model writtenIn =
        one(
            () ->
                new Ward(9) {
                  @Override
                  double work() {
                    return UniformContinuousDistribution.of(0, scheduled(now()))
                        .createSampler(random("work"))
                        .sample();
                  }
                });
    givesTheRunOf(
        writtenIn,
        n ->
            one(
                () ->
                    new Ward(9) {
                      private final ContinuousDistribution times =
                          UniformContinuousDistribution.of(0, n);

                      @Override
                      double work() {
                        return times.createSampler(random("work")).sample();
                      }
                    }));
  }

  private record Gap(int mean) {}

  /** Its process keeps the record, not the number, in a variable. */
  private static final class Holding extends Site {
    private final Gap gap;

    Holding(Gap gap) {
      this.gap = gap;
    }

    @Override
    protected void start() {
      Gap own = gap;
      spawn(
          () -> {
            while (true) {
              delay(random().exponential(own.mean));
              count("rounds");
            }
          });
    }
  }

  @Test
  void aWaitingProcessHasTheNewRecordInItsVariables() {
    Model writtenIn =
        one(
            () ->
                new Site() {
                  @Override
                  protected void start() {
                    spawn(
                        () -> {
                          while (true) {
                            delay(random().exponential(scheduled(now())));
                            count("rounds");
                          }
                        });
                  }
                });
    givesTheRunOf(writtenIn, n -> one(() -> new Holding(new Gap(n))));
  }

  @Test
  void aConditionIsTestedAgain() {
    Comparison found =
        experiment(
                n ->
                    one(
                        () ->
                            new Site() {
                              private final Condition open = condition("open", () -> n > 2);

                              @Override
                              protected void start() {
                                spawn(
                                    () -> {
                                      open.await();
                                      observe("opened", now());
                                    });
                              }
                            }))
            .run();
    assertThat(found.scenarios().get(1).intervals().get("opened.mean").low()).isEqualTo(T);
  }

  @Test
  void messagesThatWereSetAsideAreOfferedAgain() {
    Comparison found =
        experiment(
                n ->
                    one(
                        () ->
                            new SimulationObject<>() {
                              @Override
                              protected void start() {
                                send(self(), "job", 1);
                              }

                              @Override
                              protected boolean accepts(Object job) {
                                return n > 2;
                              }

                              @Override
                              protected void receive(Object job) {
                                observe("taken", now());
                              }
                            }))
            .run();
    assertThat(found.scenarios().get(1).intervals().get("taken.mean").low()).isEqualTo(T);
  }

  /** Draws its first gap in start(), and the others as it goes. */
  private static final class Ticker extends SimulationObject<Object> {
    private final IntSupplier mean;

    Ticker(int n) {
      mean = n == 0 ? () -> scheduled(now()) : () -> n;
    }

    @Override
    protected void start() {
      schedule("tick", random().exponential(mean.getAsInt()));
    }

    @Override
    protected void receive(Object tick) {
      count("ticks");
      schedule("tick", random().exponential(mean.getAsInt()));
    }
  }

  @Test
  void theFirstOfManyDelaysMayBeDrawnAtTheStart() {
    givesTheRunOf(one(() -> new Ticker(0)), n -> one(() -> new Ticker(n)));
  }

  /** Has a process for each worker, and more of them when it is told. */
  private static class Crew extends Site {
    private final int first;
    private final int pace;
    private int workers;

    Crew(int first, int pace) {
      this.first = first;
      this.pace = pace;
    }

    @Override
    protected void start() {
      observe("first pace", pace);
      for (; workers < first; workers++) {
        spawn(this::worker);
      }
    }

    @Override
    protected void receive(Object wanted) {
      for (; workers < (Integer) wanted; workers++) {
        spawn(this::worker);
      }
    }

    void worker() {
      while (true) {
        delay(random().exponential(1));
        count("done");
      }
    }
  }

  private record Hiring(int workers, int pace) implements Branchable {
    @Override
    public void build(World world) {
      world.add("it", () -> new Crew(workers, pace));
    }

    @Override
    public void takeOver(Model base, Branch branch) {
      branch.send("it", workers);
      branch.taken("workers");
    }
  }

  @Test
  void aModelTakesAChangeAsAMessage() {
    refused("as the run starts", n -> one(() -> new Crew(n, 1)));
    Model writtenIn =
        one(
            () ->
                new Crew(1, 1) {
                  @Override
                  protected void start() {
                    super.start();
                    schedule(LATER, T);
                  }
                });
    givesTheRunOf(writtenIn, n -> new Hiring(n, 1));
  }

  @Test
  void whatItHasNotTakenIsStillChecked() {
    Experiment both =
        Experiment.of(
                values ->
                    Simulation.of(
                            new Hiring(values.integer("workers", 0, 9), values.integer("n", 0, 9)))
                        .until(100))
            .vary("workers", 4)
            .vary("n", 3)
            .branchAt(T, Map.of("workers", 1, "n", 1));
    assertThatThrownBy(both::run).hasMessageStartingWith("n=3 cannot take effect");
  }

  @Test
  void whatShapesTheModelIsRefused() {
    refused(
        "how many objects",
        n -> world -> IntStream.range(0, n).forEach(at -> world.add("w" + at, () -> new Ward(1))));
    refused(
        "links into 'b'",
        n ->
            world -> {
              Ref<Object> a = world.add("a", () -> new Ward(1));
              Ref<Object> b = world.add("b", () -> new Ward(1));
              world.link(n > 1 ? a : b, b, 1);
            });
    refused(
        "facilities",
        n ->
            one(
                () ->
                    new Ward(1) {
                      {
                        IntStream.range(0, n).forEach(at -> resource("bed " + at, 1));
                      }
                    }));
    refused(
        "store 'shelf'",
        n ->
            one(
                () ->
                    new Ward(1) {
                      final Store<Object> shelf = store("shelf", n);

                      @Override
                      double work() {
                        return shelf.size();
                      }
                    }));
  }

  @Test
  void aFirstValueIsRefused() {
    refused(
        ".stock, which the run changes",
        n ->
            one(
                () ->
                    new Ward(1) {
                      private int stock = n;

                      @Override
                      double work() {
                        return ++stock;
                      }
                    }));
    refused(
        "first value of something",
        n ->
            one(
                () ->
                    new Ward(1) {
                      private final int[] stock = {n};

                      @Override
                      double work() {
                        return ++stock[0];
                      }
                    }));
    refused(
        "first capacity",
        n ->
            one(
                () ->
                    new Ward(n) {
                      @Override
                      double work() {
                        doctors.setCapacity(2);
                        return 1;
                      }
                    }));
  }

  @Test
  void aValueThatIsReadOnlyOnceIsRefused() {
    refused(
        "as the run starts",
        n ->
            one(
                () ->
                    new Ward(1) {
                      @Override
                      protected void start() {
                        schedule("close", 60.0 + n);
                      }

                      @Override
                      protected void receive(Object close) {
                        observe("n", n);
                      }
                    }));
    refused(
        "through the loop",
        n ->
            one(
                () ->
                    new Ward(1) {
                      @Override
                      void door() {
                        double gap = 1.0 / n;
                        while (true) {
                          delay(gap);
                        }
                      }
                    }));
    refused(
        "keeps a copy",
        n ->
            one(
                () ->
                    new Ward(1) {
                      private double mean;

                      @Override
                      double work() {
                        if (mean == 0) {
                          mean = 1.0 / n;
                        }
                        return mean;
                      }
                    }));
    refused(
        "as the run starts",
        n ->
            one(
                () ->
                    new Ward(n) {
                      @Override
                      protected void start() {
                        for (int at = 0; at < doctors.capacity(); at++) {
                          spawn(this::door);
                        }
                      }
                    }));
  }

  private static final class Machine extends SimulationObject<Object> {
    private final int pace;

    Machine(int pace) {
      this.pace = pace;
    }

    @Override
    protected void receive(Object job) {
      observe("pace", pace);
    }
  }

  private static final class Visitor extends SimulationObject<Object> {
    private final int stay;

    Visitor(int stay) {
      this.stay = stay;
    }

    @Override
    protected void start() {
      schedule("leave", 0.5);
    }

    @Override
    protected void receive(Object leave) {
      observe("stay", stay);
      end();
    }
  }

  @Test
  void aCopyThatRecurringCodeMakesOnceIsRefused() {
    refused(
        "the field 'means' keeps a copy",
        n ->
            one(
                () ->
                    new Ward(1) {
                      private final double[] means = new double[1];

                      @Override
                      double work() {
                        if (means[0] == 0) {
                          means[0] = n;
                        }
                        return means[0];
                      }
                    }));
    refused(
        "the field 'means' keeps a copy",
        n ->
            one(
                () ->
                    new Ward(1) {
                      private final Map<String, Integer> means = new HashMap<>();

                      @Override
                      double work() {
                        means.putIfAbsent("all", n);
                        return means.get("all");
                      }
                    }));
    refused(
        "makes a resource",
        n ->
            one(
                () ->
                    new Ward(1) {
                      private final Map<String, Resource> desks = new HashMap<>();

                      @Override
                      double work() {
                        return desks.computeIfAbsent("desk", name -> resource(name, n)).capacity();
                      }
                    }));
    refused(
        "created during the run keeps a copy",
        n ->
            one(
                () ->
                    new Ward(1) {
                      private Ref<Object> machine;

                      @Override
                      double work() {
                        machine = machine != null ? machine : create("machine", new Machine(n));
                        send(machine, "job", 1);
                        return 1;
                      }
                    }));
    refused(
        "lasting processes",
        n ->
            one(
                () ->
                    new Ward(1) {
                      private boolean open;

                      @Override
                      double work() {
                        for (int at = 0; !open && at < n; at++) {
                          spawn(this::door);
                        }
                        open = true;
                        return 1;
                      }
                    }));
  }

  @Test
  void aCopyThatAProcessKeepsIsRefused() {
    refused(
        "passes a copy on to itself",
        n ->
            one(
                () ->
                    new Site() {
                      @Override
                      protected void start() {
                        spawn(() -> arrive(n));
                      }

                      void arrive(double gap) {
                        delay(gap);
                        spawn(() -> arrive(gap));
                      }
                    }));
    refused(
        "inside the condition",
        n ->
            one(
                () ->
                    new Ward(1) {
                      @Override
                      protected void start() {
                        super.start();
                        int most = 20 * n;
                        spawn(() -> condition("full", () -> doctors.waiting() > most).await());
                      }
                    }));
  }

  @Test
  void aListThatTheRunReordersIsRefusedEvenIfItLooksTheSame() {
    refused(
        "first value of something",
        n ->
            one(
                () ->
                    new Ward(1) {
                      private final List<Integer> turns = new ArrayList<>(List.of(n, 1));

                      @Override
                      double work() {
                        Collections.rotate(turns, 1);
                        return turns.get(0);
                      }
                    }));
  }

  @Test
  void objectsThatEndAndBatchesGetTheNewValue() {
    givesTheRunOf(
        one(
            () ->
                new Ward(1) {
                  @Override
                  double work() {
                    for (int at = 0; at < scheduled(now()); at++) {
                      create("visitor", new Visitor(scheduled(now())));
                    }
                    return 1;
                  }
                }),
        n ->
            one(
                () ->
                    new Ward(1) {
                      @Override
                      double work() {
                        for (int at = 0; at < n; at++) {
                          create("visitor", new Visitor(n));
                        }
                        return 1;
                      }
                    }));
  }

  private enum Opening {
    EARLY {
      @Override
      void apply(Resource doctors) {}
    },
    LATE {
      @Override
      void apply(Resource doctors) {
        doctors.setCapacity(0);
      }
    };

    abstract void apply(Resource doctors);
  }

  @Test
  void whatOnlyTheStartDoesWithAValueIsRefused() {
    refused(
        "as the run starts",
        n ->
            one(
                () ->
                    new Ward(1) {
                      private final Opening opening = n == 1 ? Opening.EARLY : Opening.LATE;

                      @Override
                      protected void start() {
                        opening.apply(doctors);
                      }
                    }));
    refused(
        "as the run starts",
        n ->
            one(
                () ->
                    new SimulationObject<>() {
                      @Override
                      protected void start() {
                        schedule("tick", n);
                        schedule("end", 60.0 * n);
                      }

                      @Override
                      protected void receive(Object message) {
                        schedule("tick", n);
                      }
                    }));
    refused(
        "makes a resource",
        n ->
            one(
                () ->
                    new Ward(1) {
                      @Override
                      protected void start() {
                        resource("nurses", n);
                      }
                    }));
  }

  @Test
  void whatTakesEffectLateGetsAWarning() {
    Comparison found =
        experiment(
                n ->
                    one(
                        () ->
                            new Ward(1) {

                              @Override
                              double work() {
                                doctors.setCapacity(n);
                                return 1;
                              }

                              @Override
                              protected void finish() {
                                observe("for each", 1.0 / n);
                              }
                            }))
            .run();
    assertThat(found.scenarios().get(1).warnings())
        .anyMatch(text -> text.contains("the capacity of a resource follows it only when"))
        .anyMatch(text -> text.contains("finish() reads a parameter"));
  }

  private record Time(double mean) {
    double draw(RandomStream random) {
      return random.exponential(mean);
    }
  }

  @Test
  void oneOfTwoDistributionsIsRefusedIfOnlyTheOtherIsReadAgain() {
    refused(
        "'lifetime'",
        n ->
            one(
                () ->
                    new SimulationObject<>() {
                      private final Time lifetime = new Time(n);
                      private final Time gap = new Time(1);

                      @Override
                      protected void start() {
                        schedule("tick", lifetime.draw(random()));
                      }

                      @Override
                      protected void receive(Object message) {
                        schedule("tick", gap.draw(random()));
                      }
                    }));
  }

  @Test
  void theTermsOfTheRunAreRefused() {
    Map<String, BiFunction<Simulation, Integer, Simulation>> terms =
        Map.of(
            "seed",
            (run, n) -> run.seed(n),
            "until",
            (run, n) -> run.until(100 + n),
            "warmup",
            (run, n) -> run.warmup(n));
    terms.forEach(
        (name, term) ->
            assertThatThrownBy(
                    Experiment.of(
                                values ->
                                    term.apply(
                                        Simulation.of(new Staffed(1)).until(100),
                                        values.integer("n", 0, 9)))
                            .vary("n", 1, 3)
                            .branchAt(T)
                        ::run)
                .hasMessageContainingAll("n=3", "'" + name + "'"));
    assertThatThrownBy(experiment(Staffed::new).branchAt(100)::run)
        .hasMessageContaining("before the end");
  }

  @Test
  void eachReplicationRunsOnceUpToTheBranch() {
    List<Double> times = Collections.synchronizedList(new ArrayList<>());
    IntFunction<Model> model =
        n ->
            one(
                () ->
                    new Site() {
                      @Override
                      protected void start() {
                        spawn(this::report);
                      }

                      void report() {
                        while (true) {
                          delay(40);
                          emit("n", n);
                        }
                      }
                    });
    Experiment.of(
            values ->
                Simulation.of(model.apply(values.integer("n", 0, 9)))
                    .until(100)
                    .output(output -> times.add(output.time())))
        .vary("n", 1, 2, 3)
        .replications(5)
        .engine(Engine.sequential(), 3)
        .branchAt(T)
        .run();
    assertThat(Collections.frequency(times, 40.0)).isEqualTo(5);
    assertThat(Collections.frequency(times, 80.0)).isEqualTo(15);
  }

  @Test
  void aChangeThatChangesNothingGetsAWarning() {
    Comparison found =
        experiment(
                n ->
                    one(
                        () ->
                            new Ward(1) {
                              @Override
                              double work() {
                                return now() < 10 ? n : 1;
                              }
                            }))
            .run();
    assertThat(found.warnings())
        .singleElement()
        .asString()
        .contains("n=3 are exactly those of n=1");
  }
}
