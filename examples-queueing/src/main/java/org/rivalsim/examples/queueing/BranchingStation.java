package org.rivalsim.examples.queueing;

import java.util.ArrayList;
import java.util.List;
import org.rivalsim.Shared;
import org.rivalsim.Timer;

/**
 * A station whose {@link StationSpec} an experiment may replace at its branch. Until then it does
 * just what a {@link Station} does.
 */
public final class BranchingStation extends Station {
  /** Has the station act on its {@link Change}. */
  public static final Job CHANGE = new Notice();

  /**
   * The level of servers on duty beyond those before the change. One that finishes a job counts.
   */
  public static final String ADDED_SERVERS = "added servers";

  /**
   * What changes at a time.
   *
   * @param applies whether anything does; never in the run before the branch
   * @param serversBefore the number of servers until then
   * @param stretches for each stream of arrivals, its new mean gap over the old one
   */
  public record Change(double time, boolean applies, int serversBefore, List<Double> stretches) {}

  private record Notice() implements Job {
    @Override
    public JobClass jobClass() {
      return JobClass.DEFAULT;
    }

    @Override
    public double born() {
      return 0;
    }
  }

  private record Coming(FromOutside job, Timer timer) {}

  private final Shared<StationSpec> spec;
  private final Shared<Change> change;

  /** The arrivals that were drawn before the change, and come after it. */
  private final List<Coming> coming = new ArrayList<>();

  private boolean changed;

  /** The level as it was last recorded. */
  private int added = Integer.MIN_VALUE;

  /** Creates a station. */
  public BranchingStation(Shared<StationSpec> spec, Shared<Change> change) {
    super(spec);
    this.spec = spec;
    this.change = change;
  }

  @Override
  void await(FromOutside next) {
    if (now() < change.get().time && next.born() >= change.get().time) {
      coming.add(new Coming(next, schedule(next, next.born() - now())));
    } else {
      super.await(next);
    }
  }

  @Override
  protected void receive(Job job) {
    Change own = change.get();
    // The change comes before all else of its time, apart from the ends of services.
    if (own.applies && !changed && now() >= own.time && !(job instanceof Served)) {
      changed = true;
      retimeArrivals(own);
      while (serveNext()) {
        recordLevels();
      }
    }
    if (!(job instanceof Notice)) {
      super.receive(job);
    }
    if (changed && spec.get().servers != own.serversBefore) {
      int more = Math.max(busy(), spec.get().servers) - own.serversBefore;
      if (more != added) {
        added = more;
        level(ADDED_SERVERS, added);
      }
    }
  }

  /** What is left of each gap passes at the new rate. */
  private void retimeArrivals(Change own) {
    for (Coming next : coming) {
      double stretch = own.stretches.get(next.job.stream());
      if (stretch != 1 && cancel(next.timer)) {
        Job later = Job.of(next.job.jobClass(), own.time + (next.job.born() - own.time) * stretch);
        super.await(new FromOutside(later, next.job.stream(), next.job.number()));
      }
    }
  }
}
