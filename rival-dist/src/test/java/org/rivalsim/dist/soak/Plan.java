package org.rivalsim.dist.soak;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * What a seed decides: the workload, the blows, and the options of each start. Moments are counted
 * in checkpoints, so they fall within the run on any machine. Timing still varies from try to try.
 */
record Plan(Workload workload, List<Blow> blows, SplittableRandom random) {
  static final int KILLS = 5;

  enum Target {
    WORKER,
    COORDINATOR,
    // These are not counted as kills. The first suspends the run, and the second drains a node.
    ALL_WITH_SIGTERM,
    WORKER_WITH_SIGTERM;

    boolean isOneWorker() {
      return this == WORKER || this == WORKER_WITH_SIGTERM;
    }
  }

  enum Moment {
    BETWEEN_CHECKPOINTS,
    WRITING_A_CHECKPOINT,
    /** While the run starts, or while it recovers or moves objects after the blow before. */
    SOON,
    WRITING_THE_RESULTS
  }

  /**
   * One signal.
   *
   * @param stride the share of its part of the run that passes first
   * @param delay the share of an interval between checkpoints, or of a start, that passes then
   * @param victim chooses among the workers
   */
  record Blow(Target target, Moment moment, double stride, double delay, int victim) {}

  static Plan of(int seed) {
    var random = new SplittableRandom(seed);
    var targets = new ArrayList<Target>();
    for (int i = 1; i < KILLS; i++) {
      targets.add(random.nextInt(8) == 0 ? Target.COORDINATOR : Target.WORKER);
    }
    targets.add(random.nextInt(KILLS), Target.COORDINATOR);
    for (Target gentle : List.of(Target.ALL_WITH_SIGTERM, Target.WORKER_WITH_SIGTERM)) {
      if (random.nextInt(3) == 0) {
        targets.add(random.nextInt(KILLS), gentle);
      }
    }
    var blows = new ArrayList<Blow>();
    for (Target target : targets) {
      boolean last = blows.size() == targets.size() - 1;
      Moment moment =
          switch (random.nextInt(6)) {
            case 0 -> Moment.WRITING_A_CHECKPOINT;
            case 1, 2 -> Moment.SOON;
            case 3 ->
                last && target == Target.COORDINATOR
                    ? Moment.WRITING_THE_RESULTS
                    : Moment.BETWEEN_CHECKPOINTS;
            default -> Moment.BETWEEN_CHECKPOINTS;
          };
      blows.add(
          new Blow(target, moment, random.nextDouble(), random.nextDouble(), random.nextInt(1024)));
    }
    Workload[] all = Workload.values();
    return new Plan(all[(seed - 1) % all.length], blows, random);
  }

  /** The options of a start that has enough workers for the blows before the coordinator's. */
  String layoutFor(List<Blow> ahead) {
    long doomed = ahead.stream().takeWhile(blow -> blow.target.isOneWorker()).count();
    String window = Double.toString(workload.window);
    int spared = random.nextInt(3) == 0 ? 1 : 0;
    return "--nodes %d%s --workers %s --placement %s --hosting %s --protocol %s"
        .formatted(
            1 + doomed + spared,
            spared > 0 ? oneOf("", " --dedicated-coordinator") : "",
            oneOf("1", "1", "2"),
            oneOf("links", "block", "hash"),
            oneOf("auto", "auto", "fused", "actors"),
            oneOf(
                "adaptive",
                "chandy-misra",
                "time-warp",
                "time-warp --cancellation lazy",
                "ltw",
                "uds --risk " + window + " --aggressiveness " + window));
  }

  private String oneOf(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
