package org.rivalsim.examples.queueing.network;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.examples.queueing.Distribution;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.examples.queueing.StationSpec;
import org.rivalsim.examples.queueing.input.Clock;
import org.rivalsim.spi.Parameters;

/** What a scenario says of one station. Immutable. */
final class StationPlan {
  private static final int MAX_JOBS = 1_000_000;

  /** The keys that a plain station can follow, given plain arrivals and no schedule. */
  private static final List<String> PLAIN_KEYS =
      List.of(
          "servers",
          "service",
          "service-by-class",
          "arrivals",
          "jobs",
          "waiting-room",
          "patience",
          "routing");

  private static final List<String> FURTHER_KEYS =
      List.of(
          ServiceBatch.KEY,
          "discipline",
          "preemption",
          "when-full",
          "failures",
          "baulking",
          "routing-by-class",
          "class-change",
          "join-shortest",
          "target-wait");

  static final List<String> KEYS =
      Stream.concat(PLAIN_KEYS.stream(), FURTHER_KEYS.stream()).toList();

  final String name;
  final List<Inflow> inflows;
  final int jobs;
  final Shifts shifts;
  final int waitingRoom;

  /** Null if a log gives every job its service time, or its class does. */
  final @Nullable Distribution service;

  final Map<JobClass, Distribution> serviceByClass;
  final @Nullable Distribution patience;
  final @Nullable ServiceBatch batch;
  final Discipline discipline;
  final Preemption preemption;
  final boolean blocks;
  final @Nullable Failures failures;
  final Baulking baulking;
  final Routes routes;
  final ClassChange classChange;

  /** NaN if there is none. */
  final double targetWait;

  /** Whether a {@link org.rivalsim.examples.queueing.Station} can follow this plan. */
  final boolean isPlain;

  /**
   * Whether each job draws its service time and patience as it arrives. It then has the same under
   * every roster, which narrows paired intervals. A plain station draws them when it needs them,
   * and so does any that only adds results, so that asking for more results changes none.
   */
  final boolean drawsOnArrival;

  /** The shortest service of a plan that held earlier in the run, which jobs may have drawn. */
  private final double shortestEarlier;

  /**
   * A plan that takes over from another in mid-run, and draws its random numbers as that one did.
   */
  StationPlan(StationPlan plan, Shifts shifts, StationPlan earlier) {
    this.shifts = shifts;
    drawsOnArrival = earlier.drawsOnArrival;
    shortestEarlier = earlier.shortestService();
    name = plan.name;
    inflows = plan.inflows;
    jobs = plan.jobs;
    waitingRoom = plan.waitingRoom;
    service = plan.service;
    serviceByClass = plan.serviceByClass;
    patience = plan.patience;
    batch = plan.batch;
    discipline = plan.discipline;
    preemption = plan.preemption;
    blocks = plan.blocks;
    failures = plan.failures;
    baulking = plan.baulking;
    routes = plan.routes;
    classChange = plan.classChange;
    targetWait = plan.targetWait;
    isPlain = plan.isPlain;
  }

  StationPlan(
      String name,
      Parameters section,
      List<Inflow> inflows,
      Names stations,
      Classes classes,
      Clock clock) {
    this.name = name;
    this.inflows = inflows;
    shortestEarlier = Double.POSITIVE_INFINITY;
    Parameters filled =
        section
            .withDefault("jobs", "0")
            .withDefault("waiting-room", "inf")
            .withDefault("discipline", "fifo")
            .withDefault("preemption", "none")
            .withDefault("when-full", "lose");
    jobs = filled.integer("jobs", 0, MAX_JOBS);
    shifts = Shifts.read(section, clock);
    waitingRoom = countOrUnlimited(filled, "waiting-room", 0);
    service = optionalDistribution(section, "service");
    serviceByClass =
        classes.readEach(
            section.section("service-by-class"),
            (all, key) -> Distributions.read(all.section(key)));
    patience = optionalDistribution(section, "patience");
    batch = ServiceBatch.read(section, waitingRoom, clock);
    discipline = filled.choice("discipline", Discipline.class);
    preemption = filled.choice("preemption", Preemption.class);
    blocks = filled.choice("when-full", "lose", "block").equals("block");
    failures = Failures.read(section, shifts);
    baulking = Baulking.read(section);
    routes = Routes.read(section, stations, classes);
    classChange = ClassChange.read(section, classes);
    targetWait = section.has("target-wait") ? clock.duration(section, "target-wait") : Double.NaN;
    boolean plainInflows = inflows.stream().allMatch(Inflow::isPlain);
    isPlain = plainInflows && !shifts.scheduled() && FURTHER_KEYS.stream().noneMatch(section::has);
    drawsOnArrival =
        shifts.scheduled()
            || failures != null
            || inflows.stream().anyMatch(RateInflow.class::isInstance);
    if (discipline == Discipline.PROCESSOR_SHARING) {
      refuseWithoutLine(section, "patience", patience != null);
      refuseWithoutLine(section, "baulking", baulking.applies());
      refuseWithoutLine(section, "preemption", preemption != Preemption.NONE);
      refuseWithoutLine(section, ServiceBatch.KEY, batch != null);
    }
    if (batch != null) {
      refuseInBatches(
          section, "'preemption'", preemption != Preemption.NONE, "is served to its end");
      refuseInBatches(
          section, "'service-by-class'", !serviceByClass.isEmpty(), "has one service time");
      refuseInBatches(
          section, "a log's service times", hasLoggedServices(), "has one service time");
    }
  }

  Distribution serviceOf(JobClass jobClass) {
    return Objects.requireNonNull(serviceByClass.getOrDefault(jobClass, service));
  }

  /** Whether a service, once begun, is never interrupted or slowed. */
  boolean hasFixedServices() {
    return preemption == Preemption.NONE
        && failures == null
        && discipline != Discipline.PROCESSOR_SHARING;
  }

  double shortestService() {
    if (hasLoggedServices()) {
      return 0;
    }
    return Math.min(shortestEarlier, services().mapToDouble(Distribution::minimum).min().orElse(0));
  }

  private boolean hasLoggedServices() {
    return inflows.stream().anyMatch(inflow -> inflow instanceof LogInflow log && log.hasService());
  }

  Stream<Distribution> services() {
    return Stream.concat(Stream.ofNullable(service), serviceByClass.values().stream());
  }

  /** Whether the line cannot grow without end. */
  boolean isBounded() {
    return waitingRoom != StationSpec.UNLIMITED || patience != null || baulking.applies();
  }

  static int countOrUnlimited(Parameters section, String key, int least) {
    return Double.isInfinite(section.number(key, least, Double.POSITIVE_INFINITY))
        ? StationSpec.UNLIMITED
        : section.integer(key, least, Integer.MAX_VALUE - 1);
  }

  private static @Nullable Distribution optionalDistribution(Parameters section, String key) {
    return section.has(key) ? Distributions.read(section.section(key)) : null;
  }

  private static void refuseInBatches(Parameters section, String what, boolean given, String why) {
    if (given) {
      throw section.error(ServiceBatch.KEY, "cannot be used with " + what + ": a batch " + why);
    }
  }

  private static void refuseWithoutLine(Parameters section, String key, boolean given) {
    if (given) {
      throw section.error(key, "does not apply under processor-sharing, where no job waits");
    }
  }
}
