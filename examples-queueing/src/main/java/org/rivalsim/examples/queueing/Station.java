package org.rivalsim.examples.queueing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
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

  /** A long line is kept in sections of this size, so that a job that reneges is soon found. */
  private static final int SECTION = 64;

  private static final long BYTES_WAITING = 85;
  private static final long BYTES_WITH_TIMER = 330;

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

  record FromOutside(Job job, int stream, long number) implements Note {}

  record Served(Job job, double arrived, boolean leaves) implements Note {}

  private record Impatient(Job job, long ticket) implements Note {}

  private record Waiting(Job job, double arrived, long ticket, @Nullable Timer patience) {}

  /** A section of the line of one priority. */
  private record Line(int priority, ArrayDeque<Waiting> jobs) {}

  private final Shared<StationSpec> spec;

  /** By priority and then by ticket. Only the last section of a priority may be empty. */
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
    recordLevels();
  }

  final void recordLevels() {
    level(JOBS, busy + waiting);
    level(BUSY, busy);
  }

  private void expect(int stream, long number) {
    String purpose = stream == 0 ? "arrivals" : "arrivals " + stream;
    Job job = spec.get().arrivals.get(stream).next(number, now(), random(purpose));
    if (job != null) {
      await(new FromOutside(job, stream, number));
    }
  }

  void await(FromOutside next) {
    send(self(), next, Math.max(0, next.born() - now()));
  }

  private void arrive(Job job) {
    StationSpec own = spec.get();
    count(ARRIVED);
    if (busy < own.servers) {
      serve(job, now());
    } else if (waiting >= own.waitingRoom) {
      count(LOST);
      return;
    } else {
      Timer patience =
          own.patience == null
              ? null
              : schedule(new Impatient(job, tickets), own.patience.draw(random("patience")));
      lineOf(job).addLast(new Waiting(job, now(), tickets++, patience));
      waiting++;
    }
    long each = own.patience == null ? BYTES_WAITING : BYTES_WITH_TIMER;
    own.budget.check(self().name(), busy + waiting, BYTES_WITH_TIMER * busy + each * waiting);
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
    serveNext();
  }

  final int busy() {
    return busy;
  }

  /** Starts the first job in line, if there is one and a server is free. */
  final boolean serveNext() {
    for (int at = 0; at < lines.size() && busy < spec.get().servers; at++) {
      Waiting first = lines.get(at).jobs().pollFirst();
      if (first != null) {
        dropIfEmpty(at);
        waiting--;
        if (first.patience() != null) {
          cancel(first.patience());
        }
        serve(first.job(), first.arrived());
        return true;
      }
    }
    return false;
  }

  private void renege(Impatient impatient) {
    int at = lastSectionUpTo(impatient.jobClass().priority(), impatient.ticket());
    Iterator<Waiting> jobs = lines.get(at).jobs().iterator();
    for (Waiting one = jobs.next(); one.ticket() != impatient.ticket(); ) {
      one = jobs.next();
    }
    jobs.remove();
    dropIfEmpty(at);
    waiting--;
    count(RENEGED);
  }

  /** The last section of the job's line, which has a place for it. */
  private ArrayDeque<Waiting> lineOf(Job job) {
    int priority = job.jobClass().priority();
    int at = lines.size() - 1;
    if (at >= 0 && lines.get(at).priority() > priority) {
      at = lastSectionUpTo(priority, Long.MAX_VALUE);
    }
    if (at < 0 || lines.get(at).priority() != priority || lines.get(at).jobs().size() >= SECTION) {
      lines.add(++at, new Line(priority, new ArrayDeque<>()));
    }
    return lines.get(at).jobs();
  }

  /** The last section that starts no later than this priority and ticket; -1 if there is none. */
  private int lastSectionUpTo(int priority, long ticket) {
    int low = 0;
    int high = lines.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      Line line = lines.get(middle);
      long first = line.jobs().isEmpty() ? Long.MAX_VALUE : line.jobs().getFirst().ticket();
      if (line.priority() < priority || (line.priority() == priority && first <= ticket)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }

  private void dropIfEmpty(int at) {
    Line line = lines.get(at);
    if (line.jobs().isEmpty()
        && at + 1 < lines.size()
        && lines.get(at + 1).priority() == line.priority()) {
      lines.remove(at);
    }
  }
}
