package org.rivalsim.examples.queueing.network;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.examples.queueing.HeapBudget;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.spi.Parameters;

/** Adds up the memory that a scenario needs, and refuses it as soon as that would fill the heap. */
final class Memory {
  /** With the statistics of a long run. */
  private static final long STATION = 30_000;

  private static final long TALLY = 8000;
  private static final long PERIOD = 8000;
  private static final long ROW = 32;
  private static final long FAILING_SERVER = 90;

  /** A job that is present at time 0. In a facility, its patience takes as much again. */
  private static final long FIRST_JOB = 330;

  private static final long VISIT = 190;
  private static final long EVENT = 330;
  private static final long RECORD = 330;

  private record Passage(int station, JobClass jobClass) {}

  private final Parameters sections;
  private final int stations;
  private long bytes;

  Memory(Parameters sections) {
    this.sections = sections;
    List<String> names = sections.keys();
    stations = names.size();
    names.forEach(name -> add(STATION, name, "the stations"));
  }

  /** For the jobs at a station of a facility, those that have an event pending, and records. */
  static long ofVisits(long visits, long withEvents, long records) {
    return VISIT * visits + EVENT * withEvents + RECORD * records;
  }

  void addLog(int rows, String station) {
    add(ROW * rows, station, "the stations and their logs");
  }

  /** Adds the rest, and returns what is left for jobs. */
  HeapBudget finish(List<StationPlan> plans, @Nullable Periods periods, boolean plain) {
    for (StationPlan plan : plans) {
      if (plan.failures != null && !plan.failures.together()) {
        add(
            FAILING_SERVER * plan.shifts.mostFrom(0),
            plan.name,
            "the servers that fail one by one");
      }
      if (periods != null) {
        add(PERIOD * periods.perCycle(), plan.name, "the stations and their periods");
      }
    }
    addClasses(plans, plain);
    var budget = new HeapBudget(stations, bytes);
    for (StationPlan plan : plans) {
      long each = (plain || plan.patience == null ? 1 : 2) * FIRST_JOB;
      add(each * plan.jobs, plan.name, "the stations, their jobs and their logs");
    }
    return budget;
  }

  /** Follows each class through the network, since it has tallies wherever it can come. */
  private void addClasses(List<StationPlan> plans, boolean plain) {
    Set<Passage> seen = new HashSet<>();
    Deque<Passage> open = new ArrayDeque<>();
    Consumer<Passage> reach =
        passage -> {
          if (seen.add(passage)) {
            open.add(passage);
          }
        };
    for (int station = 0; station < plans.size(); station++) {
      if (plans.get(station).jobs > 0) {
        reach.accept(new Passage(station, JobClass.DEFAULT));
      }
      for (Inflow inflow : plans.get(station).inflows) {
        for (JobClass jobClass : inflow.classes()) {
          reach.accept(new Passage(station, jobClass));
        }
      }
    }
    for (Passage at = open.poll(); at != null; at = open.poll()) {
      StationPlan plan = plans.get(at.station);
      if (!at.jobClass.equals(JobClass.DEFAULT)) {
        add((plain ? 1 : 2) * TALLY, plan.name, "the statistics of each class at each station");
      }
      for (JobClass onward : plan.classChange.outcomes(at.jobClass)) {
        plan.routes.targetsOf(onward).forEach(next -> reach.accept(new Passage(next, onward)));
      }
    }
  }

  private void add(long more, String station, String what) {
    bytes += more;
    if (!HeapBudget.fits(bytes)) {
      throw sections.error(station, what + " need more than " + HeapBudget.advice(bytes));
    }
  }
}
