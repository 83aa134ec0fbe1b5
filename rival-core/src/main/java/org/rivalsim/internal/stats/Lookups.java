package org.rivalsim.internal.stats;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Result;
import org.rivalsim.spi.Spelling;
import org.rivalsim.stats.Statistics;
import org.slf4j.LoggerFactory;

/**
 * What was asked of one run's statistics, and the warnings that follow from it. Thread-safe.
 *
 * <p>A name that nothing recorded may be that of something that never happened. So it gets a
 * warning only if it looks like a slip for a recorded name, or if its reader is left with nothing.
 */
public final class Lookups {
  private static final int MOST_MISSES = 200;
  private static final int MOST_WARNINGS = 20;
  private static final int MOST_TESTED = 1000;

  /** In a run without an end, a stop condition misses this often before the log tells of it. */
  private static final int CHECKS_FOR_A_SLIP = 10;

  private static final int CHECKS_FOR_ANY_NAME = 1000;

  /** How a name was asked for. */
  enum Asked {
    TALLY("tally", TallySeries.class),
    LEVEL("level", LevelSeries.class),
    COUNTER("counter", CounterSeries.class),
    HISTOGRAM("histogram", HistogramSeries.class),
    SERIES("series of", Series.class),
    OBJECT("object", Series.class);

    private final String words;
    private final Class<? extends Series> kind;

    Asked(String words, Class<? extends Series> kind) {
      this.words = words;
      this.kind = kind;
    }
  }

  /**
   * @param undefined whether the reader got NaN or nothing, and not a 0 that may be right
   */
  private record Miss(Asked as, String name, boolean undefined) {}

  private final Predicate<String> isDeclared;

  /** The first of each {@linkplain Typos#family family}. */
  private final Map<Miss, Miss> misses = new LinkedHashMap<>();

  private final Map<String, String> readAsNaN = new LinkedHashMap<>();
  private final Map<String, Supplier<BatchMeans>> reported = new LinkedHashMap<>();
  private final AtomicInteger quiet = new AtomicInteger();
  private final AtomicInteger reporting = new AtomicInteger();
  private Set<String> logged = ConcurrentHashMap.newKeySet();
  private Set<String> inOtherRuns = Set.of();
  private Map<String, Series> totals = Map.of();
  private Set<String> objects = Set.of();
  private List<String> seriesGlobs = List.of();
  private int checks;
  private boolean isMidRun;

  public Lookups(Predicate<String> isDeclared) {
    this.isDeclared = isDeclared;
  }

  /** Lookups into a run that has yet to finish. */
  public Lookups inMidRun() {
    isMidRun = true;
    return this;
  }

  /** Lookups of which nobody hears. */
  static Lookups unheard() {
    Lookups lookups = new Lookups(name -> true);
    lookups.quiet.set(1);
    return lookups;
  }

  public static Lookups of(Statistics statistics) {
    return statistics instanceof Summary summary ? summary.lookups() : unheard();
  }

  /** Among replications, a name that any of them recorded is no slip, and a slip is logged once. */
  public static void share(List<Result> runs, Coverage all) {
    Set<String> names = all.plainNames();
    Set<String> logged = ConcurrentHashMap.newKeySet();
    for (Result run : runs) {
      Lookups own = of(run.statistics());
      synchronized (own) {
        own.inOtherRuns = names;
        own.logged = logged;
      }
    }
  }

  /** Names are judged by the latest statistics, since a stop condition may ask too early. */
  synchronized void judgeBy(Map<String, Series> totals, Set<String> objects, Period period) {
    this.totals = totals;
    this.objects = objects;
    seriesGlobs = period.seriesNames() == null ? List.of() : period.seriesNames();
  }

  /** For a caller that will show the {@link #warnings}, so that the log need not. */
  public <T> T quietly(Supplier<T> reader) {
    return within(quiet, reader);
  }

  /**
   * Notes the statistics from which the model's results are made. A model may test for NaN and
   * leave the figure out, so a NaN that it reads counts only if one is in what it gives.
   */
  public <T> T reporting(Supplier<T> model) {
    T given = within(reporting, model);
    List<String> read;
    synchronized (this) {
      read = List.copyOf(readAsNaN.values());
      readAsNaN.clear();
    }
    if (!read.isEmpty()
        && Values.anyLeaf(given, (path, leaf) -> String.valueOf(leaf).contains("NaN"))) {
      read.forEach(name -> missed(Asked.TALLY, name, true));
    }
    return given;
  }

  synchronized void gaveNaN(String name) {
    if (reporting.get() == 0) {
      missed(Asked.TALLY, name, true);
    } else if (readAsNaN.size() < MOST_MISSES && !totals.containsKey(name)) {
      readAsNaN.putIfAbsent(Typos.family(name), name);
    }
  }

  private static <T> T within(AtomicInteger depth, Supplier<T> reader) {
    depth.incrementAndGet();
    try {
      return reader.get();
    } finally {
      depth.decrementAndGet();
    }
  }

  void found(@Nullable String object, String name, Supplier<BatchMeans> batches) {
    if (reporting.get() > 0) {
      synchronized (this) {
        if (reported.size() < MOST_TESTED) {
          reported.putIfAbsent(object == null ? name : object + "/" + name, batches);
        }
      }
    }
  }

  synchronized void missed(Asked as, String name, boolean undefined) {
    if ((as != Asked.OBJECT && totals.containsKey(name)) || misses.size() >= MOST_MISSES) {
      return;
    }
    var miss = new Miss(as, name, undefined);
    if (misses.putIfAbsent(new Miss(as, Typos.family(name), undefined), miss) == null
        && quiet.get() == 0) {
      warning(miss).ifPresent(this::log);
    }
  }

  /** A mistyped condition never stops a run without an end, whose warnings nobody would see. */
  public synchronized void endlessRunGoesOn() {
    checks++;
    if (checks == CHECKS_FOR_A_SLIP || checks == CHECKS_FOR_ANY_NAME) {
      misses.values().stream()
          .map(miss -> new Miss(miss.as, miss.name, checks == CHECKS_FOR_ANY_NAME))
          .flatMap(miss -> warning(miss).stream())
          .forEach(warning -> log("The stop condition may never hold. " + warning));
    }
  }

  private void log(String warning) {
    if (logged.size() < MOST_WARNINGS && logged.add(warning)) {
      LoggerFactory.getLogger(Statistics.class).warn("{}", warning);
    }
  }

  /** Those about the names that were asked for so far. */
  public synchronized List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (String glob : seriesGlobs) {
      if (totals.keySet().stream().noneMatch(name -> Glob.matches(glob, name))) {
        warnings.add(RunWarnings.noStatistic(Asked.SERIES.words, glob, totals.keySet()));
      }
    }
    misses.values().forEach(miss -> warning(miss).ifPresent(warnings::add));
    return warnings.stream().distinct().limit(MOST_WARNINGS).toList();
  }

  private Optional<String> warning(Miss miss) {
    String name = miss.name;
    if (miss.as == Asked.OBJECT) {
      return objects.contains(name) || isDeclared.test(name)
          ? Optional.empty()
          : Optional.of(
              "The statistics of '%s' are empty: no declared object has such a name. %s"
                  .formatted(name, Spelling.suggest(name, objects)));
    } else if (totals.isEmpty() || totals.containsKey(name) || inOtherRuns.contains(name)) {
      return Optional.empty();
    }
    List<String> sameKind =
        totals.keySet().stream().filter(one -> miss.as.kind.isInstance(totals.get(one))).toList();
    boolean slip = Typos.isSlip(name, sameKind);
    if (isMidRun && miss.undefined && !slip) {
      return Optional.of(
          "The %s '%s' is empty so far. What objects record as they finish, such as a utilization, is only in the result."
              .formatted(miss.as.words, name));
    }
    Collection<String> offered = slip ? sameKind : totals.keySet();
    return slip || miss.undefined
        ? Optional.of(RunWarnings.noStatistic(miss.as.words, name, offered))
        : Optional.empty();
  }

  /** The statistics behind the model's results whose batches trend or are correlated. */
  public synchronized List<String> dependent() {
    return reported.entrySet().stream()
        .filter(one -> one.getValue().get().areDependent(reported.size()))
        .map(Map.Entry::getKey)
        .toList();
  }
}
