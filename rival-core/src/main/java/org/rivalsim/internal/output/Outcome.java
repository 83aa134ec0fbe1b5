package org.rivalsim.internal.output;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Engine;
import org.rivalsim.Event;
import org.rivalsim.Output;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.StopReason;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.object.Forks;
import org.rivalsim.internal.state.Since;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.stats.LoggedRecorder;
import org.rivalsim.internal.stats.Lookups;
import org.rivalsim.internal.stats.StatisticsCollector;
import org.rivalsim.internal.stepping.InputLog;
import org.rivalsim.stats.Statistics;
import org.slf4j.LoggerFactory;

/**
 * Turns committed work, in whatever order an engine finds it, into ordered output and a result.
 *
 * <p>An engine {@link #add}s committed emissions and {@link #release}s them as time passes. At each
 * {@link #nextStopCheck} with requests still pending it asks {@link #shouldStop}. At the end it
 * finds the {@link #ending}, lets each object finish, adds what they emit and takes the {@link
 * #result}. One thread uses an outcome at a time.
 */
public final class Outcome {
  private static final int MOST_WARNINGS = 20;
  private static final int MOST_NAMES_CHECKED = 100_000;

  /** Why and at which tick a run ended. */
  public record Ending(StopReason reason, long time) {}

  private final transient Blueprint run;
  private final PriorityQueue<Emission> unreleased = new PriorityQueue<>();

  /** The share of the created objects that have ended. */
  private final Totals departed;

  @Since(3)
  private @Nullable InputLog inputs;

  /** Null unless the run keeps, or has kept, what a later end needs. */
  @Since(3)
  private @Nullable Remainder remainder;

  private transient @Nullable Lookups lookups;

  public Outcome(Blueprint run) {
    this(run, new Totals(new StatisticsCollector(run.period())));
  }

  private Outcome(Blueprint run, Totals departed) {
    this.run = run;
    this.departed = departed;
  }

  /** A copy for a fork, which has sinks of its own. */
  public Outcome copy(Blueprint forked) {
    Outcome copy = new Outcome(forked, departed.copy());
    unreleased.stream()
        .filter(
            one ->
                one.value() instanceof ObjectReport
                    || (one.value() instanceof Output && forked.hasOutput()))
        .forEach(copy.unreleased::add);
    copy.inputs = inputs().copy();
    copy.departed.cutShort |= remainder != null && remainder.reaches(run.until());
    return copy;
  }

  /** Only the thread that leads the run may use the log. */
  public InputLog inputs() {
    inputs = inputs != null ? inputs : new InputLog();
    return inputs;
  }

  public boolean hasUnreleased() {
    return !unreleased.isEmpty();
  }

  public void add(Collection<Emission> committed) {
    for (Emission emission : committed) {
      // A fork of an extensible run still has its recorders, whose chunks it has no use for.
      Object value = emission.value();
      if (!(run.isExtensible()
          ? remainder().takes(value)
          : value instanceof LoggedRecorder.Chunk)) {
        unreleased.add(emission);
      }
    }
  }

  public Remainder remainder() {
    remainder = remainder != null ? remainder : new Remainder();
    return remainder;
  }

  /**
   * Fits an outcome that was saved under an earlier end to its run's. Returns the messages that now
   * lie within the run.
   */
  public List<Remainder.Message> extend(StatisticsReplay replay) {
    departed.statistics = replay.departed;
    departed.cutShort = false; // The remainder knows how far the objects have reached.
    List<Emission> waiting = List.copyOf(unreleased);
    unreleased.clear();
    for (Emission one : waiting) {
      Object value = one.value() instanceof ObjectReport ended ? replay.extend(ended) : one.value();
      unreleased.add(new Emission(one.time(), one.depth(), one.object(), one.serial(), value));
    }
    return remainder().takeBefore(run.until());
  }

  /** The latest tick of what has been added and not released; -1 if there is nothing. */
  public long latestUnreleased() {
    return unreleased.stream().mapToLong(Emission::time).max().orElse(-1);
  }

  /** Hands the sinks all that lies before a time. Nothing before it may be added afterwards. */
  public void release(long before) {
    while (!unreleased.isEmpty() && unreleased.peek().time() < before) {
      Object value = unreleased.remove().value();
      try {
        if (value instanceof ObjectReport report) {
          departed.add(report, report.lvt());
          if (remainder != null) {
            remainder.ended(report);
          }
        } else if (value instanceof Output output) {
          run.simulation().output().orElseThrow().accept(output);
        } else {
          run.simulation().trace().orElseThrow().accept((Event) value);
        }
      } catch (SimulationException explained) {
        throw explained;
      } catch (RuntimeException thrown) {
        Object why = thrown instanceof UncheckedIOException ? thrown.getMessage() : thrown;
        throw new SimulationException("Writing the output failed: " + why, thrown);
      }
    }
  }

  /** The first tick after the given one at which the stop condition is tested, or NEVER. */
  public long nextStopCheck(long after) {
    Simulation.StopCondition condition = run.simulation().stopCondition().orElse(null);
    if (condition == null) {
      return Ticks.NEVER;
    }
    long every = Math.max(1, run.ticks().of(condition.every()));
    long next = Ticks.plus(after - after % every, every);
    return next < run.until() ? next : Ticks.NEVER;
  }

  /** What has been recorded, given that exactly the requests before this tick are handled. */
  public Statistics statisticsAt(long time, Collection<ObjectReport> reports) {
    // Lookups of its own, so that a look at the statistics leaves no warning in the result.
    Lookups asked = new Lookups(name -> run.find(name).isPresent()).inMidRun();
    release(time);
    return total(reports, time).statistics.build(time, asked);
  }

  /** Tests the stop condition, given that exactly the requests before this tick are handled. */
  public boolean shouldStop(long time, Collection<ObjectReport> reports) {
    release(time);
    boolean stops = stopsOn(total(reports, time).statistics, time);
    if (!stops && remainder != null) {
      remainder.checked(time, reports);
    }
    return stops;
  }

  boolean stopsOn(StatisticsCollector statistics, long time) {
    Statistics soFar = statistics.build(time, lookups());
    try {
      Predicate<Statistics> test = run.simulation().stopCondition().orElseThrow().test();
      boolean stops = lookups().quietly(() -> test.test(soFar));
      if (!stops && run.until() == Ticks.NEVER) {
        lookups().endlessRunGoesOn();
      }
      return stops;
    } catch (RuntimeException thrown) {
      throw new SimulationException("The stop condition threw " + thrown, thrown);
    }
  }

  /** Releases all output, and says how a run ends that has no request left. */
  public Ending ending(Collection<ObjectReport> reports) {
    release(Ticks.NEVER);
    boolean cutShort = departed.cutShort || run.until() == 0;
    cutShort |= remainder != null && remainder.reaches(run.until());
    cutShort |= inputs().anyPastTheEnd() && run.until() != Ticks.NEVER;
    long last = departed.lvt;
    for (ObjectReport report : reports) {
      cutShort |= report.cutShort();
      last = Math.max(last, report.lvt());
    }
    if (cutShort && run.until() == Ticks.NEVER) {
      String who =
          reports.stream()
              .filter(ObjectReport::cutShort)
              .min(Comparator.comparingLong(report -> report.address().id))
              .map(report -> "Object '" + report.address().name() + "'")
              .orElse("A created object");
      throw new SimulationException(
          "%s used a delay that passes the last time, %s, and the run got there. Give it an end, or fewer ticks per unit"
              .formatted(who, run.ticks().text(Ticks.LAST)));
    }
    return cutShort
        ? new Ending(StopReason.UNTIL, run.until())
        : new Ending(StopReason.DRAINED, last);
  }

  /** Releases all output, for a run that is stopped at a tick with requests left. */
  public Ending stoppedAt(long time) {
    release(Ticks.NEVER);
    return new Ending(StopReason.STOPPED, time);
  }

  /** The result, from the reports of all objects after they have finished. */
  public Result result(
      Ending ending,
      Collection<ObjectReport> reports,
      Effort effort,
      List<String> engineWarnings,
      @Nullable String engineChoice) {
    release(Ticks.NEVER);
    Totals all = total(reports, ending.time());
    long digest = StableHash.mix(StableHash.combine(all.digest, all.statistics.digest()));
    Statistics statistics = all.statistics.build(ending.time(), lookups());
    List<String> warnings = new ArrayList<>(run.warnings());
    warnings.addAll(engineWarnings);
    Set<String> topics = new HashSet<>();
    for (String warning : all.warnings().toList()) {
      if (topics.size() < MOST_WARNINGS && topics.add(Forks.topicOf(warning))) {
        warnings.add(warning);
        LoggerFactory.getLogger(Engine.class).warn("{}", warning);
      }
    }
    reports.stream()
        .filter(
            report -> ending.reason() == StopReason.DRAINED && report.warningIfDrained() != null)
        .sorted(Comparator.comparingLong(report -> report.address().id))
        .flatMap(report -> Objects.requireNonNull(report.warningIfDrained()).lines())
        .limit(MOST_WARNINGS)
        .forEach(warnings::add);
    Map<String, Object> objects = new LinkedHashMap<>();
    reports.stream()
        .filter(report -> report.object() != null)
        .forEach(report -> objects.put(report.address().name(), report.object()));
    return new RunResult(
        run,
        ending,
        digest,
        statistics,
        all.events,
        all.smallestDelay,
        effort,
        warnings,
        objects,
        inputs().all(),
        engineChoice);
  }

  private Lookups lookups() {
    if (lookups == null) {
      lookups = new Lookups(declaredNames(run));
    }
    return lookups;
  }

  /** By their hashes, so that a result keeps neither the run nor all its names. */
  private static Predicate<String> declaredNames(Blueprint run) {
    if (run.size() > MOST_NAMES_CHECKED) {
      return name -> true;
    }
    int[] hashes =
        IntStream.range(0, run.size()).map(at -> run.address(at).name().hashCode()).toArray();
    return name -> IntStream.of(hashes).anyMatch(hash -> hash == name.hashCode());
  }

  private Totals total(Collection<ObjectReport> reports, long endTime) {
    // Sums of doubles depend on their order, which must not depend on placement.
    List<ObjectReport> ordered = new ArrayList<>(reports);
    ordered.sort(Comparator.comparingLong(report -> report.address().id));
    Totals totals = departed.copy();
    ordered.forEach(report -> totals.add(report, endTime));
    return totals;
  }

  private static final class Totals {
    StatisticsCollector statistics;
    long digest;
    long events;
    long lvt;
    long smallestDelay = Ticks.NEVER;
    boolean cutShort;

    @Since(2)
    @Nullable TreeSet<String> warnings;

    /** For each suspicion, whether a second object has raised it. */
    @Since(3)
    @Nullable TreeMap<String, Boolean> suspicions;

    Stream<String> warnings() {
      Map<String, Boolean> raised = suspicions == null ? Map.of() : suspicions;
      return Stream.concat(
          raised.keySet().stream().filter(one -> raised.getOrDefault(one, false)),
          warnings == null ? Stream.empty() : warnings.stream());
    }

    Totals(StatisticsCollector statistics) {
      this.statistics = statistics;
    }

    void add(ObjectReport report, long endTime) {
      digest += StableHash.mix(report.digest()); // mix(0) is 0: a vacant object adds nothing.
      events += report.events();
      lvt = Math.max(lvt, report.lvt());
      smallestDelay = Math.min(smallestDelay, report.smallestDelay());
      cutShort |= report.cutShort();
      if (report.warning() != null) {
        warnings = warnings == null ? new TreeSet<>() : warnings;
        warnings.add(report.warning());
      }
      for (String suspicion : Objects.requireNonNullElse(report.suspicions(), List.<String>of())) {
        suspicions = suspicions == null ? new TreeMap<>() : suspicions;
        suspicions.put(suspicion, suspicions.containsKey(suspicion));
      }
      if (report.recorder() != null) {
        Address<?> address = report.address();
        statistics.add(address.isDeclared() ? address.name() : null, report.recorder(), endTime);
      }
    }

    Totals copy() {
      Totals copy = new Totals(statistics.copy());
      copy.digest = digest;
      copy.events = events;
      copy.lvt = lvt;
      copy.smallestDelay = smallestDelay;
      copy.cutShort = cutShort;
      copy.warnings = warnings == null ? null : new TreeSet<>(warnings);
      copy.suspicions = suspicions == null ? null : new TreeMap<>(suspicions);
      return copy;
    }
  }
}
