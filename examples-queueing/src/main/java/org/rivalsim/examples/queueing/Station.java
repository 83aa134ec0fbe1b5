package org.rivalsim.examples.queueing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Ref;
import org.rivalsim.Shared;
import org.rivalsim.SimulationObject;
import org.rivalsim.Timer;

/**
 * Servers with a waiting room, by priority and then first come, first served. As service begins it
 * draws the duration and the route and sends the job ahead, so that its lookahead is its shortest
 * service and its neighbours are seldom surprised.
 */
public class Station extends SimulationObject<Job> {
  /** The tally of waits before service; with " of CLASS" appended, of one class of jobs. */
  public static final String WAIT = "wait";

  /** The tally of times from arrival to the end of service. */
  public static final String RESPONSE = "response";

  /** The level of jobs that wait or are served. */
  public static final String JOBS = "jobs";

  /** The level of busy servers. */
  public static final String BUSY = "busy";

  /** The counter of jobs that came, lost ones included. */
  public static final String ARRIVED = "arrived";

  /** The counter of jobs that were served. */
  public static final String COMPLETED = "completed";

  /** The counter of jobs that found no room. */
  public static final String LOST = "lost";

  /** The counter of jobs that ran out of patience. */
  public static final String RENEGED = "reneged";

  /** A server that comes free is free for a job that arrives at the same time. */
  private static final int BEFORE_ARRIVALS = -1;

  /** What a station sends itself about a job. */
  private interface Note extends Job {
    Job job();

    @Override
    default JobClass jobClass() {
      return job().jobClass();
    }

    @Override
    default double born() {
      return job().born();
    }
  }

  private record FromOutside(Job job, int stream, long number) implements Note {}

  private record Served(Job job, double arrived, boolean leaves) implements Note {}

  private record Impatient(Job job, long ticket) implements Note {}

  private record Waiting(Job job, double arrived, long ticket, @Nullable Timer patience) {}

  private record Line(int priority, ArrayDeque<Waiting> jobs) {}

  private final Shared<StationSpec> spec;

  /** By priority. */
  private final List<Line> lines = new ArrayList<>();

  private int busy;
  private int waiting;
  private long tickets;

  /** Creates a station. */
  public Station(Shared<StationSpec> spec) {
    this.spec = spec;
  }

  @Override
  protected void start() {
    for (int job = 0; job < spec.get().jobs; job++) {
      send(self(), Job.of(JobClass.DEFAULT, 0));
    }
    for (int stream = 0; stream < spec.get().arrivals.size(); stream++) {
      expect(stream, 0);
    }
  }

  @Override
  protected void receive(Job job) {
    if (job instanceof Served served) {
      depart(served);
    } else if (job instanceof FromOutside fresh) {
      arrive(fresh.job());
      expect(fresh.stream(), fresh.number() + 1);
    } else if (job instanceof Impatient impatient) {
      renege(impatient);
    } else {
      arrive(job);
    }
    level(JOBS, busy + waiting);
    level(BUSY, busy);
  }

  private void expect(int stream, long number) {
    String purpose = stream == 0 ? "arrivals" : "arrivals " + stream;
    Job job = spec.get().arrivals.get(stream).next(number, now(), random(purpose));
    if (job != null) {
      send(self(), new FromOutside(job, stream, number), Math.max(0, job.born() - now()));
    }
  }

  private void arrive(Job job) {
    StationSpec own = spec.get();
    count(ARRIVED);
    if (busy < own.servers) {
      serve(job, now());
    } else if (waiting == own.waitingRoom) {
      count(LOST);
    } else {
      Timer patience =
          own.patience == null
              ? null
              : schedule(new Impatient(job, tickets), own.patience.draw(random("patience")));
      lineOf(job).addLast(new Waiting(job, now(), tickets++, patience));
      waiting++;
    }
  }

  private void serve(Job job, double arrived) {
    busy++;
    observe(WAIT, now() - arrived);
    if (!job.jobClass().equals(JobClass.DEFAULT)) {
      observe(WAIT + " of " + job.jobClass().name(), now() - arrived);
    }
    double duration = spec.get().serviceOf(job.jobClass()).draw(random("service"));
    Ref<Job> next = spec.get().routing.choose(random("routing"));
    if (next != null) {
      send(next, job, duration);
    }
    send(self(), new Served(job, arrived, next == null), duration, BEFORE_ARRIVALS);
  }

  private void depart(Served served) {
    busy--;
    count(COMPLETED);
    observe(RESPONSE, now() - served.arrived());
    if (served.leaves()) {
      observe(Sink.TIME_IN_SYSTEM, Math.max(0, now() - served.born()));
    }
    for (Line line : lines) {
      Waiting first = line.jobs().pollFirst();
      if (first != null) {
        waiting--;
        if (first.patience() != null) {
          cancel(first.patience());
        }
        serve(first.job(), first.arrived());
        return;
      }
    }
  }

  private void renege(Impatient impatient) {
    lineOf(impatient).removeIf(one -> one.ticket() == impatient.ticket());
    waiting--;
    count(RENEGED);
  }

  private ArrayDeque<Waiting> lineOf(Job job) {
    int priority = job.jobClass().priority();
    int at = 0;
    while (at < lines.size() && lines.get(at).priority() < priority) {
      at++;
    }
    if (at == lines.size() || lines.get(at).priority() != priority) {
      lines.add(at, new Line(priority, new ArrayDeque<>()));
    }
    return lines.get(at).jobs();
  }
}
